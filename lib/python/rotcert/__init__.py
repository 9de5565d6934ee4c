"""Proved enclosures of the mean rotation number of randomly forced circle maps.

    >>> system = rotcert.System.from_map("x + b + 0.5/(2*pi)*sin(2*pi*x)", b=0.3)
    >>> result = rotcert.certify(system, width="1e-30")
    >>> result.lower, result.upper      # fractions

Each command of the program is a function here, with its options as keywords. A string is an exact formula, and
integers, `Fraction` and `Decimal` are exact too. A float means its shortest decimal, so 0.1 is 1/10. All
commands take these keywords:

    assume      hypotheses to go on with, if they can be neither proved nor refuted
    lift        "given", "standard", "continuous", or (q, alpha) for F(q) in [alpha, alpha + 1)
    accelerate  how many steps of the system to take as one
    threads     0 for all cores
    time_limit  in seconds; what is proved by then is returned, and its `stop` says so
    memory      in gigabytes, for one enclosure
    progress    True, False, or a function that takes a line of text; by default it shows at a terminal and in
                a notebook

Ctrl-C stops a call and raises `KeyboardInterrupt`. Calls may run on several threads at once.
"""

from ._checker import check
from ._commands import certify, count, estimate, interval, plateau, solve, sweep
from ._crosscheck import crosscheck
from ._enclosure import Enclosure
from ._errors import CertificateError, HypothesisError, InputError, StoppedError
from ._native import version as __version__
from ._results import Certified, Counted, Estimate, Plateau, RotationInterval, Solved
from ._sheets import Swept, Tongues
from ._system import System
from ._verdicts import CheckedTable, CodeComparison, Crosschecked

__all__ = [
    "System",
    "Enclosure",
    "certify",
    "check",
    "count",
    "crosscheck",
    "estimate",
    "interval",
    "plateau",
    "solve",
    "sweep",
    "Certified",
    "CheckedTable",
    "CodeComparison",
    "Counted",
    "Crosschecked",
    "Estimate",
    "Plateau",
    "RotationInterval",
    "Solved",
    "Swept",
    "Tongues",
    "CertificateError",
    "HypothesisError",
    "InputError",
    "StoppedError",
    "__version__",
]
