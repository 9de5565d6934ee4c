"""Systems, from files, text, formulas and dictionaries."""

import json
import os
from collections.abc import Mapping

from . import _native
from ._errors import InputError
from ._numbers import Number, formula_of, is_many

Path = str | os.PathLike[str]


def _toml_of(value: object, key: str) -> str:
    """On one line. Every number is in quotes, and so stays exact."""
    if isinstance(value, Mapping):
        return "{ " + ", ".join(_pairs_of(value)) + " }"
    if is_many(value):
        return "[" + ", ".join(_toml_of(item, key) for item in value) + "]"
    return json.dumps(formula_of(value, key), ensure_ascii=False).replace("\x7f", "\\u007f")


def _pairs_of(table: Mapping[str, object]) -> list[str]:
    return [f"{_toml_of(key, 'a key')} = {_toml_of(value, key)}" for key, value in table.items() if value is not None]


class System:
    """A randomly forced circle map, as it was typed. It is immutable.

    Its formulas are read, and its hypotheses proved, by each command that uses it.
    """

    def __init__(self, native: _native.System, has_lines: bool = True) -> None:
        """Use one of the methods whose names start with `from_`."""
        if not isinstance(native, _native.System):
            raise TypeError("make a System with System.from_file, from_toml, from_map or from_dict")
        self._native = native
        self._has_lines = has_lines

    @staticmethod
    def from_file(file: Path) -> "System":
        """Reads a system file."""
        return System(_native.System.from_file(os.fspath(file)))

    @staticmethod
    def from_toml(text: str) -> "System":
        """Reads the text of a system file."""
        return System(_native.System.from_toml(text))

    @staticmethod
    def from_map(formula: str, /, period: Number = 1, variable: str | None = None, **parameters: Number) -> "System":
        """One unforced map, read on [0, period). Its variable is x, or else its only name without a value."""
        native = _native.System.from_map(formula_of(formula, "map"), formula_of(period, "period"))
        return System(native if variable is None else native.with_variable(variable)).with_parameters(**parameters)

    @staticmethod
    def from_dict(tables: Mapping[str, object]) -> "System":
        """Takes a dictionary shaped like a system file: `fibre`, and perhaps `base`, `parameters` and `name`."""
        try:
            return System(_native.System.from_toml("\n".join(_pairs_of(tables))), has_lines=False)
        except InputError as error:
            raise without_line(error) from None

    def with_parameters(self, /, **parameters: Number) -> "System":
        """The same system with these parameters set."""
        native = self._native
        for name, value in parameters.items():
            native = native.with_parameter(name, formula_of(value, name))
        return System(native, self._has_lines)

    @property
    def name(self) -> str:
        """As the file gives it; it may be empty."""
        return self._native.name

    def __repr__(self) -> str:
        return f"<rotcert.System {self.name!r}>" if self.name else "<rotcert.System>"


def without_line(error: InputError) -> InputError:
    """The lines of a text that was made from a dictionary mean nothing to its author."""
    place, _, cause = str(error).partition(": ")
    if place.startswith("line "):
        error.args = (cause,)
    return error
