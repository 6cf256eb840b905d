"""Ingesting from Python."""

from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

from catalog.store import Catalog
from extract.hints import NO_HINTS, Hints
from tariffbook.intake.pipeline import Parcel, Pipeline
from tariffbook.intake.report import Report
from tariffbook.intake.sources.gather import gather
from tariffbook.intake.sources.limits import Limits
from tariffbook.intake.workers.pool import TIME_LIMIT, open_pool


def ingest(
    catalog: Catalog,
    sources: str | Path | Iterable[str | Path],
    hints: Hints = NO_HINTS,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    timeout: float = TIME_LIMIT,
) -> list[Report]:
    """Commits each filing in some files, folders, archives, e-mails or URLs, and reports on each.

    A file that cannot be read raises nothing: its report has the status `refused`, and a reason.
    """
    with closing(open_pool(workers, scheduler, timeout)) as pool:
        return ingest_through(Pipeline(catalog, pool), sources, hints)


def ingest_through(
    pipeline: Pipeline, sources: str | Path | Iterable[str | Path], hints: Hints
) -> list[Report]:
    """One report a document, in order, then one for each stored filing that these let be read."""
    named = [sources] if isinstance(sources, str | Path) else sources
    items = gather(named, Limits(), skip=frozenset({pipeline.catalog.path}))
    reports: list[Report] = []
    later = {
        report.sha256: report for report in pipeline.run([Parcel(items, hints, reports.extend)])
    }
    return [*(later.pop(report.sha256, report) for report in reports), *later.values()]
