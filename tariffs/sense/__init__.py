"""Whether one record makes sense by itself."""

from tariffs.schema import Finding, Record
from tariffs.sense.figures import check_duplicates, check_plausible, check_totals
from tariffs.sense.hours import check_hours, check_seasons
from tariffs.sense.names import check_names
from tariffs.sense.prices import check_cover

__all__ = ["check_record"]

_CHECKS = (
    check_names,
    check_duplicates,
    check_seasons,
    check_hours,
    check_cover,
    check_totals,
    check_plausible,
)


def check_record(record: Record) -> list[Finding]:
    """What an analyst has to look at, each fault once. A sound record gives none."""
    findings: dict[str, Finding] = {}
    for check in _CHECKS:
        for finding in check(record):
            findings.setdefault(finding.id, finding)
    return list(findings.values())
