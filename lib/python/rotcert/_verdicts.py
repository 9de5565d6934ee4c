"""The results of cross-checks. Each is true only if it is confirmed."""

from dataclasses import dataclass

from . import _native
from ._enclosure import Enclosure, enclosure_in
from ._report import Result


class Crosschecked(Result):
    """The verdict on one value. It is true only if that is confirmed."""

    verdict: str
    """'confirmed', 'refuted' or 'undecided'."""
    enclosure: Enclosure
    """The one that the verdict rests on."""
    correct_places: int
    hints: list[str]
    """Other readings that a refuted value fits. They are not proved."""

    def __init__(self, native: "_native._Result") -> None:
        super().__init__(native)
        json = self._json
        self.verdict = json["verdict"]
        self.enclosure = Enclosure(json["lower"], json["upper"], json["exact"])
        self.correct_places = json["correct_places"]
        self.hints = json["hints"]

    def __bool__(self) -> bool:
        return self.verdict == "confirmed"


@dataclass(frozen=True)
class CheckedRow:
    """As `Crosschecked`. A row that cannot be checked has the verdict 'error'."""

    verdict: str
    enclosure: Enclosure | None
    correct_places: int
    hints: list[str]
    error: str | None


class CheckedTable(Result):
    """The verdicts on many values. It is true only if all are confirmed."""

    rows: list[CheckedRow]
    """In the order given, with the last axis of an array running fastest."""

    def __init__(self, native: "_native._Result") -> None:
        super().__init__(native)
        self.rows = [
            CheckedRow(
                row["verdict"], enclosure_in(row), row.get("correct_places", 0), row.get("hints", []), row["error"]
            )
            for row in self._json["rows"]
        ]

    @property
    def verdicts(self) -> list[str]:
        """That of each row."""
        return [row.verdict for row in self.rows]

    @property
    def stop(self) -> str:
        """'done', or why the first row that stopped short did so."""
        stops = (row.get("stop", "time-limit") for row in self._json["rows"] if row["error"] is None)
        return next((stop for stop in stops if stop != "done"), "done")

    def __bool__(self) -> bool:
        return all(row.verdict == "confirmed" for row in self.rows)


class CodeComparison(Result):
    """Whether an algorithm in doubles adds the true amount to its count at every step."""

    verdict: str
    """'confirmed', 'refuted' or 'undecided'."""
    first_difference: int | None
    """The first step, from 1, at which it is proved not to."""

    def __init__(self, native: "_native._Result") -> None:
        super().__init__(native)
        self.verdict = self._json["verdict"]
        self.first_difference = self._json["first_difference"]
        self._json = self._json["count"] | self._json

    def __bool__(self) -> bool:
        return self.verdict == "confirmed"
