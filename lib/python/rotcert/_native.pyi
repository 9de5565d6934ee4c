"""The compiled module, which is private to the package. Every number is a formula."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum
from os import PathLike

_Path = str | PathLike[str]
_Claim = tuple[list[tuple[str, str]], str, str | None]

version: str


class Method(Enum):
    auto: int


class Algorithm(Enum):
    classical: int


class Format(Enum):
    json: int


class Stop(Enum):
    done: int


class Taken(Enum):
    yes: int


class Trend(Enum):
    unknown: int


class System:
    name: str
    @staticmethod
    def from_file(file: _Path, /) -> System: ...
    @staticmethod
    def from_toml(text: str, /) -> System: ...
    @staticmethod
    def from_map(formula: str, period: str, /) -> System: ...
    def with_parameter(self, name: str, value: str, /) -> System: ...
    def with_variable(self, name: str, /) -> System: ...
    def assuming(self, hypothesis: str, /) -> System: ...


class Lift:
    @staticmethod
    def given() -> Lift: ...
    @staticmethod
    def standard() -> Lift: ...
    @staticmethod
    def continuous() -> Lift: ...
    @staticmethod
    def anchored(q: str, alpha: str, /) -> Lift: ...


class Call:
    def __init__(self, method: Method, lift: Lift, accelerate: int, threads: int, seconds: float | None,
                 gigabytes: float | None, /) -> None: ...

    def interrupt(self) -> None: ...
    def activity(self) -> str: ...


class Axis:
    def __init__(self, parameter: str, first: str, last: str, points: int, /) -> None: ...


class Orbit:
    def __init__(self, steps: int, w0: Sequence[str], x0: str, z: str, seed: int | None,
                 symbols: Sequence[str], /) -> None: ...


class Enclosure:
    lower: str
    upper: str
    def __init__(self, lower: str, upper: str, /) -> None: ...
    def contains(self, value: str, /) -> bool: ...


class IntervalEnd:
    enclosure: Enclosure
    exact: str | None


class SweepRow:
    values: list[str]
    enclosure: Enclosure | None
    exact: str | None
    stop: Stop
    error: str | None
    trends: list[Trend]
    least: IntervalEnd | None
    greatest: IntervalEnd | None


class LevelSet:
    taken: Taken
    left: Enclosure | None
    right: Enclosure | None
    locked: bool
    connected: bool
    start: str
    end: str


class TongueRow:
    value: str
    along: str | None
    set: LevelSet | None
    stop: Stop
    error: str | None


class _Result:
    def report(self, format: Format, /) -> str: ...


class _Theorem(_Result):
    def cite(self, format: Format, digest: str, /) -> str: ...
    def write_certificate(self, file: _Path, /) -> str: ...


class Counted(_Result):
    code: str


class Swept(_Result):
    rows: list[SweepRow]
    has_ids: bool
    def plot(self, file: _Path, /) -> None: ...


class Tongues(_Result):
    rows: list[TongueRow]
    def plot(self, file: _Path, /) -> None: ...


def approximate(formula: str, /) -> float: ...
def certify(system: System, call: Call, width: str | None, steps: int | None, cells: int | None, /) -> _Theorem: ...
def interval(system: System, call: Call, width: str | None, /) -> _Theorem: ...
def crosscheck(system: System, call: Call, value: str, tolerance: str | None, /) -> _Result: ...
def crosscheck_claims(system: System, call: Call, claims: Sequence[_Claim], /) -> _Result: ...
def compare_codes(system: System, call: Call, orbit: Orbit, algorithm: Algorithm, /) -> _Result: ...
def count(system: System, call: Call, orbit: Orbit, width: str | None, keep_code: bool, /) -> Counted: ...
def plateau(system: System, call: Call, parameter: str, at: str, width: str | None, /) -> _Theorem: ...


def crosscheck_table(system: System, call: Call, table: _Path, tolerance: str | None,
                     ignored: Sequence[str], /) -> _Result: ...


def estimate(system: System, call: Call, orbit: Orbit, algorithm: Algorithm, samples: int | None,
             bits: int | None, /) -> _Result: ...


def sweep(system: System, call: Call, axes: Sequence[Axis], width: str, output: _Path | None, retry: bool,
          interval: bool, /) -> Swept: ...


def solve(system: System, call: Call, parameter: str, value: str, is_ids: bool, between: tuple[str, str] | None,
          width: str | None, /) -> _Theorem: ...


def solve_along(system: System, call: Call, parameter: str, values: Sequence[str], is_ids: bool,
                along: Axis | None, between: tuple[str, str] | None, width: str | None, output: _Path | None,
                retry: bool, /) -> Tongues: ...
