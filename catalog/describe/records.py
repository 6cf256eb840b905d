"""Where a record came from, and how far it can be relied on, in words."""

from collections.abc import Iterable

from tariffs.schema import (
    Origin,
    Record,
)

SIDES = {
    "clean": "clean copy",
    "redline-new": "redline, new side",
    "redline-old": "redline, old side",
}


def describe_extent(origin: Origin) -> str:
    """Where a copy is in its filing: `pages 13-16`, `line 7`."""
    unit = "line" if origin.medium == "text" else "page"
    if origin.first == origin.last:
        return f"{unit} {origin.first}"
    return f"{unit}s {origin.first}-{origin.last}"


def describe_dockets(dockets: Iterable[str]) -> str:
    """`E-2, Sub 1292, 1293; M-100, Sub 138`."""
    series: dict[str, list[str]] = {}
    for docket in dockets:
        prefix, _, number = docket.rpartition(" ")
        series.setdefault(prefix, []).append(number)
    return "; ".join(f"{prefix} {', '.join(ends)}".strip() for prefix, ends in series.items())


def describe_cautions(record: Record) -> list[str]:
    """What a reader should know before relying on a record."""
    cautions = {
        "is a proposal or a suspended revision, and is not in force": record.status == "proposed",
        "waits for review, so its prices may be wrong or incomplete": record.needs_review,
        "was recovered from a redline; no clean copy is in the catalogue": record.recovered,
    }
    return [f"{record.ref} {caution}" for caution, holds in cautions.items() if holds]
