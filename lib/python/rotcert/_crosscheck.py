"""The command crosscheck, in its four forms."""

import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any, overload

from . import _native
from ._commands import Numbers, orbit_of
from ._errors import InputError
from ._job import Assume, Job, Lift, Progress, choice_of
from ._numbers import Number, formula_of, formulas_of, is_many, optional_formula, unwrapped
from ._system import Path, System
from ._verdicts import CheckedTable, CodeComparison, Crosschecked


def _claimed(value: object) -> str:
    """A whole number is exact, where the same digits as text would have the tolerance 1."""
    formula = formula_of(value, "value")
    return f"{formula}/1" if isinstance(unwrapped(value), numbers.Rational) and "/" not in formula else formula


def _shape_and_items(values: object) -> tuple[tuple[int, ...], list[object]]:
    if not is_many(values):
        return (), [values]
    parts = [_shape_and_items(value) for value in values]
    if len({shape for shape, _ in parts}) != 1:
        raise InputError("an array is empty, or its rows differ in length")
    return (len(parts), *parts[0][0]), [item for _, items in parts for item in items]


def _claims_of(values: object, tolerance: object, parameters: Mapping[str, object]) -> "list[_native._Claim]":
    """Each is one number, or has the one shape that all the arrays share."""
    columns = [_shape_and_items(column) for column in (values, tolerance, *parameters.values())]
    shapes = [shape for shape, _ in columns if shape]
    if len(set(shapes)) > 1:
        raise InputError(f"the arrays must have one shape, but have {', '.join(map(str, shapes))}")
    size = max(len(items) for _, items in columns)
    return [
        (
            [(name, formula_of(number, name)) for name, number in zip(parameters, settings)],
            _claimed(value),
            optional_formula(margin, "tolerance"),
        )
        for value, margin, *settings in zip(*(items if shape else items * size for shape, items in columns))
    ]


@overload
def crosscheck(
    system: System,
    value: "Numbers | Iterable[Any]",
    *,
    parameters: Mapping[str, Numbers],
    tolerance: Numbers | None = None,
    method: str = "auto",
    assume: Assume = (),
    lift: Lift = "given",
    accelerate: int = 1,
    threads: int = 0,
    time_limit: Number | None = None,
    memory: Number | None = None,
    progress: Progress = None,
) -> CheckedTable:
    ...


@overload
def crosscheck(
    system: System,
    *,
    table: Path,
    tolerance: Number | None = None,
    ignore: Assume = (),
    method: str = "auto",
    assume: Assume = (),
    lift: Lift = "given",
    accelerate: int = 1,
    threads: int = 0,
    time_limit: Number | None = None,
    memory: Number | None = None,
    progress: Progress = None,
) -> CheckedTable:
    ...


@overload
def crosscheck(
    system: System,
    value: Numbers,
    *,
    tolerance: Numbers | None = None,
    method: str = "auto",
    assume: Assume = (),
    lift: Lift = "given",
    accelerate: int = 1,
    threads: int = 0,
    time_limit: Number | None = None,
    memory: Number | None = None,
    progress: Progress = None,
) -> Crosschecked | CheckedTable:
    ...


@overload
def crosscheck(
    system: System,
    *,
    algorithm: str,
    steps: int | None = None,
    w0: Numbers = (),
    x0: Number = 0,
    z: Number = 0,
    seed: int | None = None,
    symbols: Numbers = (),
    assume: Assume = (),
    lift: Lift = "given",
    accelerate: int = 1,
    threads: int = 0,
    time_limit: Number | None = None,
    memory: Number | None = None,
    progress: Progress = None,
) -> CodeComparison:
    ...


def crosscheck(
    system: System,
    value: "Numbers | Iterable[Any] | None" = None,
    *,
    tolerance: Numbers | None = None,
    parameters: Mapping[str, Numbers] | None = None,
    table: Path | None = None,
    ignore: Assume = (),
    method: str = "auto",
    algorithm: str | None = None,
    steps: int | None = None,
    w0: Numbers = (),
    x0: Number = 0,
    z: Number = 0,
    seed: int | None = None,
    symbols: Numbers = (),
    assume: Assume = (),
    lift: Lift = "given",
    accelerate: int = 1,
    threads: int = 0,
    time_limit: Number | None = None,
    memory: Number | None = None,
    progress: Progress = None,
) -> Crosschecked | CheckedTable | CodeComparison:
    """Confirms or refutes a result of your own. Give just one of these:

    - `value`, which is confirmed if the rotation number is proved to be within `tolerance` of it. By default that is
      one unit in its last digit, so give one for a float that was computed. For a fraction or a formula it is 0.
    - An array as `value`, with `parameters` such as {"b": array}. All arrays have one shape, and any may be one
      number. The time limit is for each value.
    - `table`, a CSV file, of which the columns in `ignore` are left out.
    - `algorithm`, which is run in doubles beside the certified orbit. That is given as for `count`.
    """
    job = Job(system, method, assume, lift, accelerate, threads, time_limit, memory, progress)
    if [value is None, table is None, algorithm is None].count(False) != 1:
        raise InputError("crosscheck needs just one of value, table and algorithm")
    ignored = [ignore] if isinstance(ignore, str) else list(ignore)
    has_orbit = (steps, seed) != (None, None) or formulas_of([w0, x0, z, symbols], "orbit") != ["0", "0"]
    for is_stray, fault in (
        (has_orbit and algorithm is None, "an orbit goes with algorithm"),
        (
            algorithm is not None and (tolerance is not None or method != "auto"),
            "tolerance and method go with value or table",
        ),
        (bool(ignored) and table is None, "ignore goes with table"),
        (parameters is not None and value is None, "parameters go with value"),
    ):
        if is_stray:
            raise InputError(fault)
    if algorithm is not None:
        options = (
            orbit_of(steps, w0, x0, z, seed, symbols, accelerate),
            choice_of(_native.Algorithm, algorithm, "algorithm"),
        )
        return CodeComparison(job.run(lambda typed, call: _native.compare_codes(typed, call, *options)))
    if table is not None:
        reading = (os.fspath(table), optional_formula(tolerance, "tolerance"), ignored)
        return CheckedTable(job.run(lambda typed, call: _native.crosscheck_table(typed, call, *reading)))
    claims = _claims_of(value, tolerance, {} if parameters is None else parameters)
    if parameters is not None or is_many(value) or is_many(tolerance):
        return CheckedTable(job.run(lambda typed, call: _native.crosscheck_claims(typed, call, claims)))
    return Crosschecked(job.run(lambda typed, call: _native.crosscheck(typed, call, *claims[0][1:])))
