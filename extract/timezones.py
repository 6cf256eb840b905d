"""The time zone of a sheet whose utility has no file to give one."""

import re
from collections import Counter

from extract.copies import Copy

# Each state is under the zone in which most of its people live.
_ZONES = {
    "America/Chicago": (
        "Central",
        "Alabama|Arkansas|Illinois|Iowa|Kansas|Louisiana|Minnesota|Mississippi|Missouri|Nebraska"
        "|North Dakota|Oklahoma|South Dakota|Tennessee|Texas|Wisconsin",
    ),
    "America/Denver": ("Mountain", "Colorado|Idaho|Montana|New Mexico|Utah|Wyoming"),
    "America/Phoenix": ("Arizona", "Arizona"),
    "America/Los_Angeles": ("Pacific", "California|Nevada|Oregon|Washington(?!,? (?:D|St|Ave))"),
    "America/Anchorage": ("Alaska", "Alaska"),
    "Pacific/Honolulu": ("Hawaii", "Hawaii"),
    "America/New_York": ("Eastern", "New York"),
}
ASSUMED_ZONE = "America/New_York"


def timezone_of(copy: Copy) -> str | None:
    """The zone that the sheet names, or else that of the state in its headers and footers."""
    if copy.utility:
        return copy.utility.timezone
    body = " ".join(line.text for line in copy.lines)
    furniture = "\n".join(piece.furniture for piece in copy.draft.pieces)
    named: Counter[str] = Counter()
    placed: Counter[str] = Counter()
    for zone, (name, states) in _ZONES.items():
        named[zone] = len(re.findall(rf"(?i)\b{name} (?:\w+ ){{0,2}}time\b", body))
        placed[zone] = len(re.findall(rf"(?i)\b(?:{states})\b", furniture))
    return next((zone for zone, _ in (+named or +placed).most_common(1)), None)
