"""Tells which of the known utilities some words belong to."""

import re
from collections.abc import Iterable

from extract.utilities.model import Utility


def named_in(text: str, utilities: Iterable[Utility]) -> list[Utility]:
    """Those whose name begins a line or cell, or whose docket is cited, the most often first."""
    text = re.sub(r" *[-–—] *", "-", text).lower()
    counted = [(count, utility) for utility in utilities if (count := _mentions(text, utility))]
    return [utility for _, utility in sorted(counted, key=lambda pair: (-pair[0], pair[1].id))]


def _mentions(text: str, utility: Utility) -> int:
    def spelt(phrase: str) -> str:
        return re.sub(r" *[-–—] *", "-", phrase).lower()

    count = 0
    if utility.docket_prefix:
        prefix = re.escape(spelt(utility.docket_prefix))
        count = len(re.findall(rf"docket (?:nos?\.? ?)?{prefix}(?!\d)", text))
    places = [spelt(phrase) for phrase in utility.jurisdiction]
    if not places or any(place in text for place in places):
        starts = [start + spelt(name) for name in utility.names for start in "\n\t"]
        count += sum(map(f"\n{text}".count, starts))
    return count
