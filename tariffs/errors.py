"""The error that a user can act on."""


class TariffError(Exception):
    """Its message names the cause and says what to do next; it is shown without a traceback."""
