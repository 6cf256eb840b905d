"""The errors that a user can act on."""


class TariffError(Exception):
    """Its message names the cause and says what to do next; it is shown without a traceback."""


class UsageError(TariffError):
    """The usage makes no sense in itself, such as a negative reading or reads that overlap."""


class UsageTooCoarse(TariffError):
    """The schedule prices something that this usage does not show."""


class FactError(TariffError):
    """An account fact is unknown, or has a value that it cannot take."""


class FactNeeded(FactError):
    """The bill depends on a fact that was not given and has no default."""

    def __init__(self, message: str, fact: str = "") -> None:
        super().__init__(message)
        self.fact = fact


class NotInForce(TariffError):
    """No version covers some of the days billed."""


class NotBillable(TariffError):
    """The record cannot give a whole bill for this account."""
