"""One call into the library: the shared options, progress and Ctrl-C."""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import Future, wait
from enum import Enum
from fractions import Fraction
from typing import TypeVar

from . import _native
from ._errors import InputError
from ._numbers import Number, formula_of, formulas_of, plain_fraction, whole_number
from ._system import Path, System, without_line

Assume = str | Iterable[str]
Lift = str | tuple[Number, Number]
Progress = bool | Callable[[str], object] | None

_Choice = TypeVar("_Choice", bound=Enum)
_Value = TypeVar("_Value")

_SECONDS_BETWEEN_LOOKS = 0.1
_QUIET_SECONDS = 1.0
_COLUMNS = 79


def choice_of(kind: type[_Choice], word: str, what: str) -> _Choice:
    choices = kind.__members__
    if not isinstance(word, str) or word.lower() not in choices:
        raise InputError(f"{what}: unknown choice {word!r}; expected one of {', '.join(choices)}")
    return choices[word.lower()]


def check_writable(file: Path | None, what: str) -> None:
    """Before the work, which would otherwise be lost."""
    if file is not None and (os.path.isdir(file) or not os.access(os.path.dirname(os.path.abspath(file)), os.W_OK)):
        raise InputError(f"{what}: cannot write {os.fspath(file)!r}")


def _lift_of(lift: Lift) -> _native.Lift:
    named = {"given": _native.Lift.given, "standard": _native.Lift.standard, "continuous": _native.Lift.continuous}
    if isinstance(lift, str) and lift.lower() in named:
        return named[lift.lower()]()
    anchor = lift.split(",") if isinstance(lift, str) else formulas_of(lift, "lift")
    if len(anchor) != 2:
        raise InputError(f"lift: unknown choice {lift!r}; expected one of {', '.join(named)}, or (q, alpha)")
    return _native.Lift.anchored(*anchor)


def _amount_of(value: Number | None, what: str) -> float | None:
    if value is None:
        return None
    amount = plain_fraction(formula_of(value, what))
    if amount is None or amount < 0:
        raise InputError(f"{what}: expected a plain number that is not negative, but found {value!r}")
    return float(min(amount, Fraction(2**100)))


class _Display:
    """One line on standard error, which is rewritten, and wiped at the end."""

    def __init__(self) -> None:
        self._is_shown = False

    @staticmethod
    def is_watched() -> bool:
        return sys.stderr is not None and ("ipykernel" in sys.modules or sys.stderr.isatty())

    def show(self, line: str) -> None:
        print(f"\r{line:{_COLUMNS}.{_COLUMNS}}", end="", file=sys.stderr, flush=True)
        self._is_shown = True

    def wipe(self) -> None:
        if self._is_shown:
            print(f"\r{'':{_COLUMNS}}\r", end="", file=sys.stderr, flush=True)


class Job:
    def __init__(
        self,
        system: System,
        method: str,
        assume: Assume,
        lift: Lift,
        accelerate: int,
        threads: int,
        time_limit: Number | None,
        memory: Number | None,
        progress: Progress,
    ) -> None:
        if not isinstance(system, System):
            raise TypeError(f"expected a rotcert.System, but found {type(system).__name__}; see System.from_file")
        self._has_lines = system._has_lines
        self._system = system._native
        for hypothesis in [assume] if isinstance(assume, str) else assume:
            self._system = self._system.assuming(hypothesis)
        self._call = _native.Call(
            choice_of(_native.Method, method, "method"),
            _lift_of(lift),
            whole_number(accelerate, "accelerate"),
            whole_number(threads, "threads", least=0, bits=32),
            _amount_of(time_limit, "time_limit"),
            _amount_of(memory, "memory"),
        )
        self._progress = progress

    def run(self, command: Callable[[_native.System, _native.Call], _Value]) -> _Value:
        """The work gets a thread of its own, as only a main thread that runs Python can see a signal."""
        outcome: Future[_Value] = Future()

        def work() -> None:
            try:
                outcome.set_result(command(self._system, self._call))
            except InputError as error:
                outcome.set_exception(error if self._has_lines else without_line(error))
            except BaseException as error:
                outcome.set_exception(error)

        worker = threading.Thread(target=work, name="rotcert")
        try:
            worker.start()
            self._watch(outcome)
        except BaseException:
            self._call.interrupt()
            # So that an output file is complete and closed when the caller goes on.
            if worker.ident is not None:
                wait([outcome])
            raise
        return outcome.result()

    def _watch(self, outcome: Future[_Value]) -> None:
        display = _Display()
        is_displayed = display.is_watched() if self._progress is None else self._progress is True
        start = time.monotonic()
        try:
            while not wait([outcome], _SECONDS_BETWEEN_LOOKS).done:
                seconds = time.monotonic() - start
                line = f"{seconds:.0f} s  {self._call.activity()}"
                if callable(self._progress):
                    self._progress(line)
                elif is_displayed and seconds > _QUIET_SECONDS:
                    display.show(line)
        finally:
            display.wipe()
