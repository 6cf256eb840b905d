"""Reports as lines of plain text, for a terminal and for the notes left in an inbox."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from textwrap import shorten, wrap

from catalog.describe.figures import counted
from tariffbook.intake.report import RecordReport, Report
from tariffbook.printable import printable
from tariffs.schema import Finding

_WIDTH = 100
_MOST_LISTED = 12
_MOST_REFS = 80
_STATUSES = {"live": "live", "review": "to review", "refused": "refused", "failed": "failed"}


def describe(report: Report) -> list[str]:
    lines = _stored(report) if report.stored else _not_stored(report)
    return [printable(line) for line in lines]


def _not_stored(report: Report) -> Iterator[str]:
    yield f"{report.source} {report.reason}"
    yield from _some([_finding(finding) for finding in report.findings[1:]])


def _stored(report: Report) -> Iterator[str]:
    waiting = [record for record in report.records if record.needs_review]
    changes = Counter(record.change for record in report.records)
    if report.commit:
        what = ", ".join(f"{count} {change}" for change, count in sorted(changes.items()))
        versions = f"{counted(changes.total(), 'version')} ({what})" if what else "no version yet"
        yield f"{report.source}: {versions}, commit {report.commit[:10]}"
    else:
        yield f"{report.source}: already in the catalogue; nothing changed"
    for label, change in (("live", None), ("removed", "removed")):
        listed = [
            record.ref
            for record in report.records
            if not record.needs_review and (record.change == "removed") == bool(change)
        ]
        yield from _listing(label, listed)
    yield from _some([*map(_finding, report.findings), *map(_waiting, waiting)])
    if report.awaits:
        awaited = shorten(", ".join(report.awaits), 200, placeholder=" ...")
        yield _row("awaits", f"{awaited}; it is read again as soon as one comes")
    for warning in report.warnings:
        yield _row("warning", warning)


def _row(label: str, text: str) -> str:
    return f"  {label:<8}{text}"


def _listing(label: str, refs: list[str]) -> list[str]:
    """Versions of one schedule stand together: `dep/SGS@74, @76`."""
    schedules: dict[str, list[str]] = defaultdict(list)
    for ref in refs[:_MOST_REFS]:
        schedule, _, version = ref.partition("@")
        schedules[schedule].append(f"@{version}")
    groups = [name + ",".join(versions) for name, versions in schedules.items()]
    if more := len(refs[_MOST_REFS:]):
        groups.append(f"and {more} more")
    lines = wrap("  ".join(groups), _WIDTH - 10, break_on_hyphens=False, break_long_words=False)
    return [_row("" if number else label, line) for number, line in enumerate(lines)]


def _finding(finding: Finding) -> str:
    place = f"{finding.source.place}: " if finding.source else ""
    return _row("review", shorten(f"{place}{finding.message} {finding.action}", 400))


def _waiting(record: RecordReport) -> str:
    first, *others = record.findings or ("",)
    more = f" (and {len(others)} more)" if others else ""
    return _row("review", f"{record.ref}: {shorten(first, 200, placeholder='...')}{more}")


def _some(rows: list[str]) -> list[str]:
    more = len(rows[_MOST_LISTED:])
    return rows[:_MOST_LISTED] + ([_row("", f"and {more} more")] if more else [])


def summarise(statuses: Iterable[str]) -> str:
    counts = Counter(statuses)
    parts = (f"{counts[status]} {words}" for status, words in _STATUSES.items() if counts[status])
    return f"{counted(counts.total(), 'filing')}: {', '.join(parts)}"
