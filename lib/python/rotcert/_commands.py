"""The commands. The package's docstring has the keywords that they share."""

import os
import warnings
from collections.abc import Iterable, Mapping
from typing import TypeVar, overload

from . import _native
from ._errors import InputError
from ._job import Assume, Job, Lift, Progress, check_writable, choice_of
from ._numbers import Number, formula_of, formulas_of, is_many, optional_formula, optional_whole_number, whole_number
from ._report import Theorem
from ._results import Certified, Counted, Estimate, Plateau, RotationInterval, Solved
from ._sheets import Swept, Tongues, axes_of
from ._system import Path, System

Numbers = Number | Iterable[Number]
Vary = str | Iterable[str] | Mapping[str, tuple[Number, Number, int]]

_Theorem = TypeVar("_Theorem", bound=Theorem)


def _saved(result: _Theorem, certificate: Path | None) -> _Theorem:
    if certificate is not None and result:
        result.write_certificate(certificate)
    return result


def _check_plot(plot: Path | None, output: Path | None) -> None:
    if plot is None:
        return
    check_writable(plot, "plot")
    if os.path.splitext(plot)[1].lower() not in (".svg", ".pdf", ".png"):
        raise InputError("plot: the file's name must end in .svg, .pdf or .png")
    if output is not None and os.path.realpath(plot) == os.path.realpath(output):
        raise InputError("plot and output name one file")


def _draw(native: _native.Swept | _native.Tongues, plot: Path | None) -> None:
    """A failure must not lose the rows."""
    try:
        if plot is not None:
            native.plot(plot)
    except InputError as error:
        warnings.warn(str(error), stacklevel=3)


def orbit_of(
    steps: int | None, w0: Numbers, x0: Number, z: Number, seed: int | None, symbols: Numbers, accelerate: int
) -> _native.Orbit:
    listed = formulas_of(symbols, "symbols")
    length = optional_whole_number(steps, "steps") or len(listed) // whole_number(accelerate, "accelerate")
    if length == 0:
        raise InputError("an orbit needs steps")
    return _native.Orbit(
        length,
        formulas_of(w0, "w0"),
        formula_of(x0, "x0"),
        formula_of(z, "z"),
        optional_whole_number(seed, "seed", least=0),
        listed,
    )


def certify(
    system: System,
    *,
    width: Number | None = None,
    method: str = "auto",
    steps: int | None = None,
    cells: int | None = None,
    certificate: Path | None = None,
    assume: Assume = (),
    lift: Lift = "given",
    accelerate: int = 1,
    threads: int = 0,
    time_limit: Number | None = None,
    memory: Number | None = None,
    progress: Progress = None,
) -> Certified:
    """Proves an enclosure of the mean rotation number.

    Without a `width` it does a few seconds' worth of work. `method` is auto, direct, tower, chain, orbit,
    conjugacy or corrector. `steps` and `cells` are the direct method's. `certificate` is a file to write.
    """
    job = Job(system, method, assume, lift, accelerate, threads, time_limit, memory, progress)
    options = (
        optional_formula(width, "width"),
        optional_whole_number(steps, "steps"),
        optional_whole_number(cells, "cells"),
    )
    check_writable(certificate, "certificate")
    return _saved(Certified(job.run(lambda typed, call: _native.certify(typed, call, *options))), certificate)


def interval(
    system: System,
    *,
    width: Number | None = None,
    method: str = "auto",
    certificate: Path | None = None,
    assume: Assume = (),
    lift: Lift = "given",
    accelerate: int = 1,
    threads: int = 0,
    time_limit: Number | None = None,
    memory: Number | None = None,
    progress: Progress = None,
) -> RotationInterval:
    """Encloses both ends of the rotation interval, each to `width`. The maps need not be monotone."""
    job = Job(system, method, assume, lift, accelerate, threads, time_limit, memory, progress)
    goal = optional_formula(width, "width")
    check_writable(certificate, "certificate")
    return _saved(RotationInterval(job.run(lambda typed, call: _native.interval(typed, call, goal))), certificate)


def count(
    system: System,
    *,
    steps: int | None = None,
    w0: Numbers = (),
    x0: Number = 0,
    z: Number = 0,
    seed: int | None = None,
    symbols: Numbers = (),
    width: Number | None = None,
    code: bool = False,
    assume: Assume = (),
    lift: Lift = "given",
    accelerate: int = 1,
    threads: int = 0,
    time_limit: Number | None = None,
    memory: Number | None = None,
    progress: Progress = None,
) -> Counted:
    """Proves the binary and visit counts along one orbit, and encloses its average displacement to `width`.

    The orbit starts at the base point `w0` and at `x0`, and its visits are to `z`. On a random base give a `seed`
    or the `symbols`. With `code`, the result has the binary word.
    """
    job = Job(system, "auto", assume, lift, accelerate, threads, time_limit, memory, progress)
    options = (orbit_of(steps, w0, x0, z, seed, symbols, accelerate), optional_formula(width, "width"), code)
    return Counted(job.run(lambda typed, call: _native.count(typed, call, *options)))


def estimate(
    system: System,
    *,
    steps: int | None = None,
    w0: Numbers = (),
    x0: Number = 0,
    z: Number = 0,
    seed: int | None = None,
    symbols: Numbers = (),
    algorithm: str = "classical",
    samples: int | None = None,
    bits: int | None = None,
    assume: Assume = (),
    lift: Lift = "given",
    accelerate: int = 1,
    threads: int = 0,
    time_limit: Number | None = None,
    memory: Number | None = None,
    progress: Progress = None,
) -> Estimate:
    """Runs the classical, binary or visit algorithm in floating point. Nothing is certified.

    The orbit is given as for `count`. `samples` averages that many orbits, and `bits` sets the precision.
    """
    job = Job(system, "auto", assume, lift, accelerate, threads, time_limit, memory, progress)
    options = (
        orbit_of(steps, w0, x0, z, seed, symbols, accelerate),
        choice_of(_native.Algorithm, algorithm, "algorithm"),
        optional_whole_number(samples, "samples"),
        optional_whole_number(bits, "bits", bits=32),
    )
    return Estimate(job.run(lambda typed, call: _native.estimate(typed, call, *options)))


def sweep(
    system: System,
    vary: Vary,
    *,
    width: Number = "1e-6",
    interval: bool = False,
    method: str = "auto",
    output: Path | None = None,
    retry: bool = False,
    plot: Path | None = None,
    assume: Assume = (),
    lift: Lift = "given",
    accelerate: int = 1,
    threads: int = 0,
    time_limit: Number | None = None,
    memory: Number | None = None,
    progress: Progress = None,
) -> Swept:
    """Certifies each point of a grid of one or two parameters, such as vary={"a": (0, 1, 101)} or "a=0:1:101".

    The time limit is for each point, and is 10 seconds by default. With `interval` each point gets both ends of
    its rotation interval. `output` is a CSV file from which the same call resumes, and `retry` repeats its rows
    that stopped short. `plot` is a file for gnuplot; the result's own `plot` draws with matplotlib.
    """
    job = Job(system, method, assume, lift, accelerate, threads, time_limit, memory, progress)
    axes = axes_of(vary, "vary")
    options = ([_native.Axis(*axis) for axis in axes], formula_of(width, "width"), output, retry, interval)
    _check_plot(plot, output)
    native = job.run(lambda typed, call: _native.sweep(typed, call, *options))
    _draw(native, plot)
    return Swept(native, axes)


def plateau(
    system: System,
    vary: str,
    at: Number,
    *,
    width: Number | None = None,
    method: str = "auto",
    certificate: Path | None = None,
    assume: Assume = (),
    lift: Lift = "given",
    accelerate: int = 1,
    threads: int = 0,
    time_limit: Number | None = None,
    memory: Number | None = None,
    progress: Progress = None,
) -> Plateau:
    """Proves that the rotation number is constant as the parameter `vary` moves round the value `at`.

    Each edge is located to `width`. The result is false if no plateau is found, and no certificate is then written.
    """
    job = Job(system, method, assume, lift, accelerate, threads, time_limit, memory, progress)
    options = (formula_of(vary, "vary"), formula_of(at, "at"), optional_formula(width, "width"))
    check_writable(certificate, "certificate")
    return _saved(Plateau(job.run(lambda typed, call: _native.plateau(typed, call, *options))), certificate)


@overload
def solve(
    system: System,
    vary: str,
    value: Number | None = None,
    *,
    ids: Number | None = None,
    between: str | tuple[Number, Number] | None = None,
    width: Number | None = None,
    method: str = "auto",
    certificate: Path | None = None,
    assume: Assume = (),
    lift: Lift = "given",
    accelerate: int = 1,
    threads: int = 0,
    time_limit: Number | None = None,
    memory: Number | None = None,
    progress: Progress = None,
) -> Solved:
    ...


@overload
def solve(
    system: System,
    vary: str,
    value: Numbers | None = None,
    *,
    ids: Numbers | None = None,
    between: str | tuple[Number, Number] | None = None,
    width: Number | None = None,
    method: str = "auto",
    along: Vary | None = None,
    output: Path | None = None,
    retry: bool = False,
    plot: Path | None = None,
    assume: Assume = (),
    lift: Lift = "given",
    accelerate: int = 1,
    threads: int = 0,
    time_limit: Number | None = None,
    memory: Number | None = None,
    progress: Progress = None,
) -> Solved | Tongues:
    ...


def solve(
    system: System,
    vary: str,
    value: Numbers | None = None,
    *,
    ids: Numbers | None = None,
    between: str | tuple[Number, Number] | None = None,
    width: Number | None = None,
    method: str = "auto",
    certificate: Path | None = None,
    along: Vary | None = None,
    output: Path | None = None,
    retry: bool = False,
    plot: Path | None = None,
    assume: Assume = (),
    lift: Lift = "given",
    accelerate: int = 1,
    threads: int = 0,
    time_limit: Number | None = None,
    memory: Number | None = None,
    progress: Progress = None,
) -> Solved | Tongues:
    """Encloses, each to `width`, the ends of the set of the parameter `vary` on which the rotation number is `value`.

    For an operator, `ids` gives the integrated density of states instead. Write "1/3": the float 1/3 is another
    number. `between` is where to look. A list of values, a second parameter `along` or an `output` file gives
    `Tongues`, with the options and defaults of `sweep`.
    """
    job = Job(system, method, assume, lift, accelerate, threads, time_limit, memory, progress)
    if (value is None) == (ids is None):
        raise InputError("solve needs either value or ids")
    values = formulas_of(value, "value") if ids is None else formulas_of(ids, "ids")
    name, is_ids, goal = formula_of(vary, "vary"), ids is not None, optional_formula(width, "width")
    ends = _ends_of(between)
    axes = [] if along is None else axes_of(along, "along")
    if along is not None and len(axes) != 1:
        raise InputError("along: expected one parameter")
    if plot is not None and along is None:
        raise InputError("plot needs along")
    if along is None and output is None and not is_many(value) and not is_many(ids):
        check_writable(certificate, "certificate")
        return _saved(
            Solved(job.run(lambda typed, call: _native.solve(typed, call, name, values[0], is_ids, ends, goal))),
            certificate,
        )
    if certificate is not None:
        raise InputError("certificate is for one value, without along or output")
    _check_plot(plot, output)
    second = _native.Axis(*axes[0]) if axes else None
    native = job.run(
        lambda typed, call: _native.solve_along(typed, call, name, values, is_ids, second, ends, goal, output, retry)
    )
    _draw(native, plot)
    return Tongues(native)


def _ends_of(between: str | tuple[Number, Number] | None) -> tuple[str, str] | None:
    if between is None:
        return None
    ends = between.split(":") if isinstance(between, str) else formulas_of(between, "between")
    if len(ends) != 2:
        raise InputError(f"between: expected (low, high), but found {between!r}")
    return ends[0], ends[1]
