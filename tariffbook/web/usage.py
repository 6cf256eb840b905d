"""Usage that arrives in a request: always its contents, and never the name of a file."""

from pathlib import Path
from tempfile import TemporaryDirectory

from tariffs.errors import UsageError
from tariffs.usage.formats.load import load_usage
from tariffs.usage.model import Intervals, Usage

MOST_BILLS = 120
_SECONDS_A_MONTH = 2_635_200


def usage_from_text(text: str, timezone: str) -> Usage:
    """Reads whatever text `bill --usage` would: CSV, Green Button XML or Duke Energy's XML."""
    with TemporaryDirectory() as folder:
        path = Path(folder) / "the usage"
        path.write_bytes(text.encode(errors="replace"))
        try:
            usage = load_usage(path, zone=timezone)
        except UsageError as error:
            raise UsageError(str(error).replace(str(path), path.name)) from None
    if isinstance(usage, Intervals):
        bills = int(usage.starts[-1] - usage.starts[0]) // _SECONDS_A_MONTH + 1
    else:
        bills = len(usage)
    if bills > MOST_BILLS:
        raise UsageError(f"the usage makes over {MOST_BILLS} bills; send less of it at a time")
    return usage
