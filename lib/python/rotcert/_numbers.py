"""Python's numbers as exact formulas, and fractions as floats."""

import math
import numbers
import sys
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsFloat, TypeGuard

from ._errors import InputError

Number = str | SupportsFloat
"""A formula, an integer, a Fraction, a Decimal or a float; numpy's too."""


def unwrapped(value: object) -> object:
    """The number inside an array with no axes."""
    array: Any = value
    return array[()] if getattr(value, "ndim", None) == 0 and not isinstance(value, (str, numbers.Number)) else value


def formula_of(value: object, what: str) -> str:
    """The exact formula that `value` means. `what` names it in errors."""
    value = unwrapped(value)
    if isinstance(value, str):
        return value
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        # Decimal has no limit on the digits that it prints.
        above, below = (f"{Decimal(int(part)):f}" for part in (value.numerator, value.denominator))
        return above if below == "1" else f"{above}/{below}"
    if isinstance(value, Decimal):
        decimal = value
    elif isinstance(value, float):
        decimal = Decimal(float.__repr__(value))
    elif "numpy" in sys.modules and isinstance(value, sys.modules["numpy"].floating):
        # Unlike str, this does not heed the options for printing.
        decimal = Decimal(sys.modules["numpy"].format_float_scientific(value, unique=True))
    else:
        raise TypeError(f"{what}: expected a number or a formula, but found {type(value).__name__}")
    if not decimal.is_finite():
        raise InputError(f"{what}: a finite number is needed, but found {value}")
    return str(decimal).lower()


def optional_formula(value: object, what: str) -> str | None:
    return None if value is None else formula_of(value, what)


def plain_fraction(formula: str) -> Fraction | None:
    """The value of a decimal or a quotient of integers, unless it is vast."""
    is_plain = len(formula) < 4000 and set(formula) <= set("0123456789+-./e")
    try:
        return Fraction(formula) if is_plain and len(formula.partition("e")[2]) < 6 else None
    except (ValueError, ZeroDivisionError):
        return None


def whole_number(value: object, what: str, least: int = 1, bits: int = 64) -> int:
    """1e6 will do."""
    fraction = plain_fraction(formula_of(value, what))
    if fraction is None or fraction.denominator != 1 or not least <= fraction < 2**bits:
        raise InputError(f"{what}: expected a whole number from {least} to 2^{bits} - 1, but found {value!r}")
    return fraction.numerator


def optional_whole_number(value: object, what: str, least: int = 1, bits: int = 64) -> int | None:
    return None if value is None else whole_number(value, what, least, bits)


def is_many(value: object) -> TypeGuard[Iterable[object]]:
    return isinstance(unwrapped(value), Iterable) and not isinstance(unwrapped(value), (str, bytes))


def formulas_of(values: object, what: str) -> list[str]:
    """Of one number or of many, which may be nested; the last axis runs fastest."""
    if is_many(values):
        return [formula for value in values for formula in formulas_of(value, what)]
    return [formula_of(values, what)]


def float_below(value: Fraction) -> float:
    """The greatest float that is at most `value`, which is not vast."""
    nearest = float(value)
    return nearest if Fraction(nearest) <= value else math.nextafter(nearest, -math.inf)


def float_above(value: Fraction) -> float:
    """The least float that is at least `value`, which is not vast."""
    nearest = float(value)
    return nearest if Fraction(nearest) >= value else math.nextafter(nearest, math.inf)
