"""What all results share: their reports, and for theorems their certificates."""

import html
import json
import os
import re
from typing import Any

from . import _native
from ._job import choice_of
from ._system import Path


class Result:
    """What a command returns. It prints as the program's report."""

    def __init__(self, native: "_native._Result") -> None:
        self._result = native
        self._json: dict[str, Any] = json.loads(native.report(_native.Format.json))

    @property
    def stop(self) -> str:
        """'done', or why it stopped short: 'time-limit' or 'out-of-reach'. The result is true in every case."""
        return str(self._json.get("stop", "done"))

    @property
    def assumptions(self) -> list[str]:
        """The hypotheses that were assumed and not proved. The result rests on them."""
        return list(self._json["assumptions"])

    @property
    def notes(self) -> list[str]:
        """Sentences for the reader, such as how the input was understood."""
        return list(self._json["notes"])

    def report(self, format: str = "text") -> str:
        """What the program prints, as 'text', 'json' or 'latex'. The JSON has further fields."""
        return self._result.report(choice_of(_native.Format, format, "format"))

    def __repr__(self) -> str:
        return self.report().rstrip("\n")


class Theorem(Result):
    """A result that has a certificate, and that a notebook shows as a theorem."""

    def __init__(self, native: "_native._Theorem") -> None:
        super().__init__(native)
        self._theorem = native
        self._digest = ""

    def write_certificate(self, file: Path) -> str:
        """Writes a certificate for `check` and rotcert-check. Returns its SHA-256, which reports then cite."""
        self._digest = self._theorem.write_certificate(os.fspath(file))
        return self._digest

    def report(self, format: str = "text") -> str:
        """What the program prints, as 'text', 'json' or 'latex'. The JSON has further fields."""
        return self._theorem.cite(choice_of(_native.Format, format, "format"), self._digest)

    def _repr_markdown_(self) -> str | None:
        lines = self.report("latex").splitlines()
        if r"\end{theorem}" not in lines:
            return None
        # Notebooks typeset only formulas, and few commands for text within them.
        body = "\n".join(lines[1 : lines.index(r"\end{theorem}")]).replace(r"\allowbreak ", "")
        body = re.sub(r"\\mbox\{\\texttt\{(\w)\}\}", r"\\mathtt{\1}", body)
        notes = (re.sub(r"[\\`*_$\[\]]", lambda mark: f"&#{ord(mark[0])};", html.escape(note)) for note in self.notes)
        return "\n\n".join([f"**Theorem.** {body}", *notes])
