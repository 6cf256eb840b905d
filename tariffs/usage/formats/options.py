"""What a user can say about a file that does not say it itself."""

from dataclasses import dataclass
from datetime import tzinfo
from typing import Literal
from zoneinfo import ZoneInfo

from tariffs.errors import UsageError

EASTERN = "America/New_York"


@dataclass(frozen=True, slots=True)
class UsageOptions:
    """Each settles one thing that a file can leave ambiguous. A clear file needs none."""

    unit: str | None = None
    """kWh, Wh or MWh; or kW, W or MW averaged over each interval."""
    column: str | None = None
    """The heading of the column to bill, or the number of the series in an XML file."""
    stamps: Literal["start", "end"] | None = None
    minutes: int | None = None
    timezone: str | None = None
    """The zone of times that carry no offset, where it is not the utility's."""
    date_order: Literal["mdy", "dmy"] | None = None
    decimal: Literal["point", "comma"] | None = None
    sheet: str | None = None
    read_dates: str | None = None
    """The days on which the meter was read, separated by commas, or a file that lists them."""


NO_OPTIONS = UsageOptions()


def time_zone(name: str) -> tzinfo:
    try:
        return ZoneInfo(name.upper() if len(name) <= 3 else name)
    except (KeyError, ValueError, OSError):
        raise UsageError(
            f"{name!r} is not a time zone; give one such as America/Chicago, UTC, "
            "or EST for a clock that stays on standard time"
        ) from None
