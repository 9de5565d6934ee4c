import math
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import rotcert


@pytest.mark.parametrize(
    "given, meant",
    [
        (0.1, "1/10"),
        ("0.1", "1/10"),
        (Fraction(-1, 3), "-1/3"),
        (Decimal("1E+2"), "100"),
        (7, "7"),
        (-0.0, "0"),
        (1e-7, "1/10000000"),
        (1 / 3, "3333333333333333/10000000000000000"),
        (np.float32(0.1), "1/10"),
        (np.float64(0.3), "3/10"),
        (np.int8(-3), "-3"),
        (np.array(0.25), "1/4"),
        (np.longdouble("0.7"), "7/10"),
        (Fraction(0.1), "3602879701896397/36028797018963968"),
        (Decimal("0.1000000000000000000001"), f"{10**21 + 1}/{10**22}"),
    ],
)
def test_each_kind_of_number_is_exact(shift, given, meant):
    assert rotcert.certify(shift.with_parameters(b=given)).exact == meant


def test_numpys_print_options_change_nothing(shift):
    with np.printoptions(legacy="1.13", precision=2):
        assert rotcert.certify(shift.with_parameters(b=np.float32(0.1234567))).exact == "1234567/10000000"


@pytest.mark.parametrize("bad", [math.nan, math.inf, -math.inf, Decimal("NaN"), Decimal("sNaN"), np.float32("inf")])
def test_nan_and_infinity_are_refused(shift, bad):
    quarter = shift.with_parameters(b=0.25)
    for call in (
        lambda: shift.with_parameters(b=bad),
        lambda: rotcert.certify(quarter, width=bad),
        lambda: rotcert.certify(quarter, time_limit=bad),
        lambda: bad in rotcert.certify(quarter),
        lambda: rotcert.crosscheck(quarter, [0.25, bad]),
        lambda: rotcert.System.from_dict({"parameters": {"b": bad}}),
    ):
        with pytest.raises(rotcert.InputError, match="finite"):
            call()


@pytest.mark.parametrize("bad", [True, None, 1j, b"1", [1]])
def test_what_is_no_number_is_refused(shift, bad):
    with pytest.raises(TypeError, match="b: expected a number"):
        shift.with_parameters(b=bad)


def test_floats_are_the_nearest_ones_outside():
    generator = random.Random(18)
    for _ in range(500):
        decimal = f"{generator.randrange(-10**25, 10**25)}e{generator.choice([-400, -30, -25, -20])}"
        enclosure = rotcert.Enclosure(decimal, decimal)
        low, high = enclosure.floats
        assert Fraction(low) <= enclosure.lower <= Fraction(high) and high == math.nextafter(low, math.inf)
    assert rotcert.Enclosure("0.25", "0.5").floats == (0.25, 0.5)


def test_membership_is_exact(shift):
    result = rotcert.certify(shift.with_parameters(b="sqrt(2)"), width="1e-60")
    tiny = Fraction(1, 10**5000)
    assert "sqrt(2)" in result and result.lower in result and result.upper in result
    assert math.sqrt(2) not in result and "sqrt(2) + 1e-50" not in result
    assert result.lower - tiny not in result and result.upper + tiny not in result
    tenth = rotcert.certify(shift.with_parameters(b=0.1))
    assert 0.1 in tenth and Decimal("0.10") in tenth and Fraction(0.1) not in tenth
    with pytest.raises(rotcert.InputError, match="told apart"):
        "(sin(1)^2 + cos(1)^2)/10" in tenth
