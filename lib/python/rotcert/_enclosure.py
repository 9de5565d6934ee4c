"""An interval that is proved to contain a value."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from . import _native
from ._numbers import float_above, float_below, formula_of, plain_fraction, unwrapped

Json = Mapping[str, Any]


class Enclosure:
    """A closed interval that is proved to contain a value. `x in enclosure` is decided exactly."""

    def __init__(self, lower: str, upper: str, exact: str | None = None) -> None:
        self._decimals = (lower, upper)
        self._exact = exact

    @property
    def lower(self) -> Fraction:
        """At most the value."""
        return Fraction(Decimal(self._decimals[0]))

    @property
    def upper(self) -> Fraction:
        """At least the value."""
        return Fraction(Decimal(self._decimals[1]))

    @property
    def width(self) -> Fraction:
        """upper - lower."""
        return self.upper - self.lower

    @property
    def exact(self) -> str | None:
        """A formula that is proved to equal the value, if there is one."""
        return self._exact

    @property
    def floats(self) -> tuple[float, float]:
        """The two ends, rounded outward."""
        return float_below(self.lower), float_above(self.upper)

    def __contains__(self, value: object) -> bool:
        """Raises InputError for a formula that cannot be told apart from an end."""
        formula = formula_of(value, "value")
        number = unwrapped(value)
        fraction = number if isinstance(number, Fraction) else plain_fraction(formula)
        if fraction is None:
            return _native.Enclosure(*self._decimals).contains(formula)
        return self.lower <= fraction <= self.upper

    def __repr__(self) -> str:
        return "[{}, {}]".format(*self._decimals) + ("" if self._exact is None else f", exactly {self._exact}")


def enclosure_in(json: Json | None) -> Enclosure | None:
    if json is None or json.get("lower") is None:
        return None
    return Enclosure(json["lower"], json["upper"], json.get("exact"))


def enclosure_from(native: _native.Enclosure | None, exact: str | None = None) -> Enclosure | None:
    return None if native is None else Enclosure(native.lower, native.upper, exact)
