"""The Python names of release 1.1, and a program that uses some. Add to it, but change nothing in it."""

import inspect
from fractions import Fraction

import rotcert

ARGUMENTS = {
    "certify": (
        "system width method steps cells certificate assume lift accelerate threads time_limit memory progress "
    ),
    "check": "certificate threads",
    "count": (
        "system steps w0 x0 z seed symbols width code assume lift accelerate threads time_limit memory progress "
    ),
    "crosscheck": (
        "system value tolerance parameters table ignore method algorithm steps w0 x0 z seed symbols assume "
        "lift accelerate threads time_limit memory progress "
    ),
    "estimate": (
        "system steps w0 x0 z seed symbols algorithm samples bits assume lift accelerate threads time_limit "
        "memory progress "
    ),
    "interval": "system width method certificate assume lift accelerate threads time_limit memory progress",
    "plateau": "system vary at width method certificate assume lift accelerate threads time_limit memory progress",
    "solve": (
        "system vary value ids between width method certificate along output retry plot assume lift "
        "accelerate threads time_limit memory progress "
    ),
    "sweep": (
        "system vary width interval method output retry plot assume lift accelerate threads time_limit memory "
        "progress "
    ),
}
MEMBERS = {
    "System": "from_dict from_file from_map from_toml name with_parameters",
    "Enclosure": "exact floats lower upper width",
    "Certified": (
        "assumptions continuous exact floats ids lower method monotone notes report stop upper width "
        "write_certificate "
    ),
    "CheckedTable": "assumptions notes report rows stop verdicts",
    "CodeComparison": "assumptions first_difference notes report stop verdict",
    "Counted": "assumptions binary classical code notes report stop visits",
    "Crosschecked": "assumptions correct_places enclosure hints notes report stop verdict",
    "Estimate": "assumptions notes report stop value",
    "Plateau": "assumptions between differs notes report stop value write_certificate",
    "RotationInterval": "assumptions filled greatest least notes report stop write_certificate",
    "Solved": "assumptions between connected left locked notes report right stop taken write_certificate",
    "Swept": "assumptions ids lower notes parameters plot report rows stop upper",
    "Tongues": "assumptions notes report rows stop",
    "CertificateError": "",
    "HypothesisError": "hypothesis refuted",
    "InputError": "",
    "StoppedError": "",
}


def test_functions_keep_their_arguments_in_order():
    for name, arguments in ARGUMENTS.items():
        present = [key for key in inspect.signature(getattr(rotcert, name)).parameters if key in arguments.split()]
        assert present == arguments.split()


def test_classes_keep_their_members():
    for name, members in MEMBERS.items():
        kind = getattr(rotcert, name)
        fields = {field for base in kind.__mro__ for field in getattr(base, "__annotations__", {})}
        assert set(members.split()) <= fields | set(dir(kind))


def test_a_program():
    system = rotcert.System.from_map("x + b + k/(2*pi)*sin(2*pi*x)", b=0.5, k=1)
    result = rotcert.certify(system, width="1e-20")
    assert result.exact == "1/2" and result.lower <= Fraction(1, 2) <= result.upper
    assert rotcert.interval(system.with_parameters(b=0.3, k=2)).greatest.exact == "1/3"
    assert "1/(2*pi)" in rotcert.solve(system, vary="b", value=0, between=(-0.5, 0.5)).right
