"""The exceptions. Their messages are those of the program."""


class InputError(ValueError):
    """Input that cannot be used. The message gives the place and the cause."""

    __module__ = "rotcert"


class HypothesisError(InputError):
    """A hypothesis of the theory is false for this system, or could not be proved."""

    __module__ = "rotcert"
    hypothesis: str
    """The name that `assume` takes."""
    refuted: bool
    """Whether it is proved false."""


class StoppedError(InputError):
    """The time ran out before anything was proved."""

    __module__ = "rotcert"


class CertificateError(ValueError):
    """A certificate is not verified: it is false, malformed, or past the checker's powers."""

    __module__ = "rotcert"
