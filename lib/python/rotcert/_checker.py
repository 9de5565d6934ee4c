"""The independent checker, which runs as a program of its own."""

import os
import pathlib
import subprocess
import sys
import tempfile

from ._errors import CertificateError, InputError
from ._numbers import whole_number
from ._report import Theorem
from ._system import Path

_PROGRAM = pathlib.Path(__file__).with_name("rotcert-check")


def check(certificate: Path | Theorem, *, threads: int = 0) -> str:
    """Proves a certificate again with rotcert-check, and returns the theorem that it has verified. Read that.

    `certificate` is a file, or a result of certify, interval, plateau or solve. Raises CertificateError unless it
    is verified. A warning that the check will be long goes to standard error.
    """
    if isinstance(certificate, Theorem):
        with tempfile.TemporaryDirectory() as folder:
            file = os.path.join(folder, "certificate.json")
            certificate._theorem.write_certificate(file)
            return check(file, threads=threads)
    if not _PROGRAM.exists():
        raise RuntimeError("this package was built without rotcert-check, which needs Arb (Debian: libflint-arb-dev)")
    count = whole_number(threads, "threads", least=0, bits=32)
    command = [str(_PROGRAM), *(["--threads", str(count)] if count else []), os.path.abspath(certificate)]
    with tempfile.TemporaryFile() as theorem, subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=theorem, stderr=subprocess.PIPE, encoding="utf-8", errors="replace"
    ) as checker:
        try:
            complaints = []
            for line in checker.stderr or ():
                if line.startswith("This check"):
                    print(line, end="", file=sys.stderr, flush=True)
                else:
                    complaints.append(line.strip())
            status = checker.wait()
        finally:
            checker.kill()
        theorem.seek(0)
        if status == 0:
            return theorem.read().decode("utf-8", "replace")
    if status == 2:
        raise InputError(complaints[0].removeprefix("rotcert-check: "))
    raise CertificateError(" ".join(complaints) or f"NOT VERIFIED: the checker ended with status {status}.")
