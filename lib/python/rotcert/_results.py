"""The results of single commands."""

from . import _native
from ._enclosure import Enclosure, Json, enclosure_in
from ._report import Result, Theorem


def _end_in(json: Json) -> Enclosure:
    return Enclosure(json["lower"], json["upper"], json["exact"])


class Certified(Theorem, Enclosure):
    """An enclosure of the mean rotation number, in turns."""

    ids: Enclosure | None
    """The integrated density of states of an operator."""
    continuous: Enclosure | None
    """That of the continuous lift, where the default lift is another. It is then the usual value."""
    monotone: bool
    """False for noisy maps that may fold. The enclosure then holds the average of every orbit, almost surely."""
    method: str

    def __init__(self, native: "_native._Theorem") -> None:
        Theorem.__init__(self, native)
        json = self._json
        Enclosure.__init__(self, json["lower"], json["upper"], json["exact"])
        self.ids = enclosure_in(json.get("ids"))
        self.continuous = enclosure_in(json.get("continuous"))
        self.monotone = json.get("monotone", True)
        self.method = json["method"]


class RotationInterval(Theorem):
    """The mean rotation numbers of the lower and the upper monotone envelope."""

    least: Enclosure
    greatest: Enclosure
    filled: bool
    """Whether every value between them is proved to be the average of some orbit."""

    def __init__(self, native: "_native._Theorem") -> None:
        super().__init__(native)
        self.least = _end_in(self._json["least"])
        self.greatest = _end_in(self._json["greatest"])
        self.filled = self._json["filled"]


class Plateau(Theorem):
    """An interval of a parameter on which the rotation number is constant. It is false if none was found."""

    value: Enclosure | None
    """The rotation number there, with its exact formula."""
    between: tuple[str, str] | None
    """The ends of the interval, exactly."""
    differs: tuple[str | None, str | None]
    """Values of the parameter below and above it at which the rotation number is proved to differ."""

    def __init__(self, native: "_native._Theorem") -> None:
        super().__init__(native)
        json = self._json
        self.value = enclosure_in(json)
        self.between = None if self.value is None else (json["from"], json["to"])
        self.differs = (json["differs_below"], json["differs_above"])

    def __bool__(self) -> bool:
        return self.value is not None


class Solved(Theorem):
    """The set of parameters, within a range, at which the rotation number has one value."""

    taken: str
    """Whether there are any: 'yes', 'never' or 'undecided'."""
    left: Enclosure | None
    """Its infimum, if it is not empty. None if it is proved empty."""
    right: Enclosure | None
    """Its supremum, likewise."""
    locked: bool
    """Whether it is proved to have more than one point."""
    connected: bool
    """Whether it is proved to be an interval."""
    between: tuple[str, str]
    """The range, exactly."""

    def __init__(self, native: "_native._Theorem") -> None:
        super().__init__(native)
        json = self._json
        self.taken = json["taken"]
        self.left = enclosure_in(json["left"])
        self.right = enclosure_in(json["right"])
        self.locked = json["locked"]
        self.connected = json["connected"]
        self.between = (json["from"], json["to"])


class Counted(Result):
    """What is proved along one orbit."""

    binary: tuple[int, int]
    """Bounds on how often it passes 0. They are equal if the count is decided."""
    visits: tuple[int, int]
    """The same for z."""
    classical: Enclosure | None
    """The average displacement, unless the time ran out on the way."""
    code: str
    """The binary word, if it was asked for, with '?' where it is undecided."""

    def __init__(self, native: _native.Counted) -> None:
        super().__init__(native)
        json = self._json
        self.binary = (json["binary"]["lower"], json["binary"]["upper"])
        self.visits = (json["visits"]["lower"], json["visits"]["upper"])
        self.classical = enclosure_in(json["classical"])
        self.code = native.code


class Estimate(Result):
    """A floating-point result, with no bound on its error."""

    value: float | None
    """None if the time ran out. The report has all the digits."""

    def __init__(self, native: "_native._Result") -> None:
        super().__init__(native)
        self.value = None if self._json["value"] is None else float(self._json["value"])
