import json
import pickle
from fractions import Fraction

import pytest

import rotcert


def test_a_system_may_come_from_anywhere(example, tmp_path):
    text = (
        "[parameters]\nE = 0.5\n[base]\nkind = 'substitution'\nrules = { a = 'ab', b = 'ba' }\n"
        "values = { a = -1, b = 1 }\n[fibre]\nkind = 'schroedinger'\nenergy = 'E'\npotential = 'w'"
    )
    tables = {
        "name": 'a "name"\n',
        "parameters": {"Ω": Fraction(1, 2)},
        "fibre": {"kind": "schroedinger", "energy": "Ω", "potential": "w"},
        "base": {"kind": "substitution", "rules": {0: "01", 1: "10"}, "values": {0: -1.0, 1: 1}},
    }
    for system in (example("thue-morse"), rotcert.System.from_toml(text), rotcert.System.from_dict(tables)):
        assert rotcert.certify(system).ids.exact == "7/12"
    assert rotcert.System.from_dict(tables).name == 'a "name"\n'
    laws = {"kind": "iid", "laws": [{"uniform": (0, 1)}, {"values": [0.1, 0.3]}]}
    assert (
        rotcert.certify(
            rotcert.System.from_dict({"base": laws, "fibre": {"kind": "formula", "map": "x + w1*w2"}})
        ).exact
        == "1/10"
    )
    assert (
        rotcert.certify(rotcert.System.from_map("t + formula", period="2*pi", variable="t", formula="pi")).exact
        == "1/2"
    )


def test_certify(example):
    # The reference is from floating point, good to 1e-41.
    result = rotcert.certify(example("arnold"), width=1e-30)
    assert result.stop == "done" and result.exact is None and 0 < result.width <= Fraction(1, 10**30)
    assert abs(result.lower - Fraction("0.2927398244")) < 1e-9
    assert Fraction(json.loads(result.report("json"))["upper"]) == result.upper
    assert str(result).startswith("system") and "rotation number in" in repr(result)
    assert result._repr_markdown_().startswith("**Theorem.** Let") and "\\begin" not in result._repr_markdown_()
    assert rotcert.certify(example("three-lifts"), lift="standard").exact == "1/2"
    assert rotcert.certify(example("three-lifts"), lift=(0, -5), accelerate=2).exact == "-9"
    assert rotcert.certify(example("almost-mathieu"), steps=1e1, cells=100, threads=1).method == "direct"


def test_interval_plateau_and_solve(example):
    folded = rotcert.interval(example("arnold").with_parameters(k=2))
    assert (folded.least.exact, folded.greatest.exact, folded.filled) == ("0", "1/3", True)
    plateau = rotcert.plateau(example("thue-morse"), "E", 0, width=1e-3)
    assert plateau and plateau.value.exact == "1/2"
    assert Fraction(plateau.between[1]) < 2**0.5 - 1 < Fraction(plateau.differs[1])
    solved = rotcert.solve(example("arnold"), vary="b", value=0, between=(-0.5, 0.5), width=1e-20)
    assert "1/(4*pi)" in solved.right and "-1/(4*pi)" in solved.left and (solved.taken, solved.locked) == ("yes", True)
    assert "sqrt(2) - 1" in rotcert.solve(example("thue-morse"), "E", ids="1/2").right
    tongues = rotcert.solve(example("arnold"), "b", [0, 1], along={"k": (0.5, 1, 2)}, time_limit=86400)
    assert [(row.value, row.along) for row in tongues.rows] == [("0", "0.5"), ("0", "1"), ("1", "0.5"), ("1", "1")]
    assert "1 + 1/(2*pi)" in tongues.rows[3].right


def test_no_plateau_is_false(shift, tmp_path):
    result = rotcert.plateau(shift, "b", "golden", certificate=tmp_path / "none.json")
    assert not result and result.between is None and not (tmp_path / "none.json").exists()
    assert result._repr_markdown_() is None


def test_orbits(shift, example):
    fifths = shift.with_parameters(b="2/5")
    counted = rotcert.count(fifths, steps=5, code=True)
    assert (counted.binary, counted.visits, counted.code) == ((2, 2), (2, 2), "00101") and 0.4 in counted.classical
    assert rotcert.estimate(fifths, steps=1000).value == pytest.approx(0.4)
    assert rotcert.count(example("two-maps"), symbols=[1, 2, 2]).stop == "done"
    compared = rotcert.crosscheck(shift.with_parameters(b=0.1), algorithm="binary", steps=20)
    assert not compared and compared.first_difference == 10 and compared.notes == []


def test_certificates(example, tmp_path):
    file = tmp_path / "gap.json"
    result = rotcert.certify(example("thue-morse"), certificate=file)
    assert "5/12" in rotcert.check(file) and "5/12" in rotcert.check(result, threads=1)
    assert result.write_certificate(file) in result.report("latex")
    file.write_text(file.read_text().replace('"E":"0.5"', '"E":"1"').replace('"E": "0.5"', '"E": "1"'))
    with pytest.raises(rotcert.CertificateError, match="NOT VERIFIED"):
        rotcert.check(str(file))
    with pytest.raises(rotcert.InputError, match="missing.json"):
        rotcert.check(tmp_path / "missing.json")
    with pytest.raises(rotcert.InputError, match="cannot write"):
        rotcert.certify(example("thue-morse"), certificate=tmp_path / "no" / "folder.json")


def test_errors(shift):
    with pytest.raises(rotcert.HypothesisError, match="'monotone' is false at x = ") as caught:
        rotcert.certify(rotcert.System.from_map("x + sin(2*pi*x)"))
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (copy.hypothesis, copy.refuted) == ("monotone", True) and isinstance(copy, ValueError)
    with pytest.raises(rotcert.InputError, match="^kind: unknown kind 'arnld'"):
        rotcert.certify(rotcert.System.from_dict({"fibre": {"kind": "arnld"}}))
    quarter = shift.with_parameters(b=0.25)
    for cause, options in [
        ("unknown choice", {"method": "fast"}),
        ("unknown choice", {"lift": "other"}),
        ("whole number", {"steps": 1.5}),
        ("whole number", {"threads": -1}),
        ("positive", {"width": 0}),
        ("negative", {"time_limit": -1}),
        ("unknown hypothesis", {"assume": "all"}),
    ]:
        with pytest.raises(rotcert.InputError, match=cause):
            rotcert.certify(quarter, **options)
    with pytest.raises(rotcert.InputError, match="cannot read"):
        rotcert.System.from_file("caf\udce9.toml")
    with pytest.raises(TypeError, match="from_file"):
        rotcert.certify("examples/arnold.toml")


def test_an_assumption_is_named():
    system = rotcert.System.from_dict(
        {
            "base": {"kind": "rotation", "angle": "golden"},
            "fibre": {"kind": "arnold", "alpha": "0.6*sin(2*pi*w) + 0.8*cos(2*pi*w)", "beta": 0.3},
        }
    )
    assert rotcert.certify(system, width=0.1, assume="monotone").assumptions == ["monotone"]
