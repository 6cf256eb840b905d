"""The one writer: has each document read, commits what came of it, and reports."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from catalog.errors import CatalogError
from catalog.store import Catalog
from extract.hints import NO_HINTS, Hints
from extract.utilities import Utility, load_utilities
from tariffbook.intake import stored
from tariffbook.intake.barren import Barren
from tariffbook.intake.dispatch import Dispatcher, OnProgress, Ticket
from tariffbook.intake.report import Report, already_held, committed, not_stored
from tariffbook.intake.sources.arrival import Arrival, Refusal
from tariffbook.intake.state import state_folder
from tariffbook.intake.stop import Stop
from tariffbook.intake.study import Job, Study, Version
from tariffbook.intake.workers.pool import Pool
from tariffbook.intake.workers.process import describe_error

_MOST_FAILURES = 3


@dataclass
class Parcel:
    """Documents that came together, such as those of one archive in an inbox."""

    items: Iterable[Arrival | Refusal]
    hints: Hints = NO_HINTS
    on_done: Callable[[list[Report]], None] = lambda _reports: None
    """Called once every item is reported on, with the reports in the order of the items."""
    again: bool = False
    """Whether to read what the catalogue already holds."""
    reports: dict[int, Report] = field(default_factory=dict)
    size: int | None = None
    """Set from when the last item has been found until `on_done` is called."""


class _Place(NamedTuple):
    parcel: Parcel
    number: int
    item: Arrival | Refusal | None
    """None marks the parcel's end, which may be found only after its last item is reported on."""


@dataclass
class Pipeline:
    catalog: Catalog
    pool: Pool
    stop: Stop = field(default_factory=Stop)
    on_report: Callable[[Report], None] = lambda _report: None
    """Called after each commit, before a signal can stop the run."""
    on_progress: OnProgress = lambda _number, _name, _beat: None
    between_filings: Callable[[], None] = lambda: None

    def __post_init__(self) -> None:
        self._barren = Barren(state_folder(self.catalog) / "barren")
        self._retried: set[tuple[str, frozenset[Version]]] = set()

    def run(self, parcels: Iterable[Parcel]) -> list[Report]:
        """Returns the reports on stored filings that were read again because of these."""
        self._process(parcels)
        reports: list[Report] = []
        while unblocked := self._unblocked(reports.extend):
            self._process(unblocked)
        failed = {report.sha256 for report in reports if report.status == "failed"}
        self._retried = {attempt for attempt in self._retried if attempt[0] not in failed}
        return reports

    def _process(self, parcels: Iterable[Parcel]) -> None:
        failures = 0
        with closing(Dispatcher[_Place](self.pool, self.stop, self.on_progress)) as dispatcher:
            for ticket in dispatcher.run(self._tickets(parcels)):
                item = ticket.tag.item
                if isinstance(item, Arrival) and (job := with_earlier(self.catalog, item, ticket)):
                    dispatcher.add(Ticket(ticket.tag, job))
                    continue
                with self.stop.shielded():
                    report = self._deliver(ticket)
                if report:
                    failures = 0 if report.commit else failures + (report.status == "failed")
                if failures == _MOST_FAILURES:
                    raise CatalogError(
                        f"{failures} filings in a row could not be stored, so the rest were not "
                        "read. Put the catalogue right, and run the same command to go on."
                    )
                self.between_filings()

    def _deliver(self, ticket: Ticket[_Place]) -> Report | None:
        parcel, number, item = ticket.tag
        if report := self._conclude(item, ticket) if item else None:
            parcel.reports[number] = report
            self.on_report(report)
        if len(parcel.reports) == parcel.size:
            parcel.size = None
            parcel.on_done([report for _, report in sorted(parcel.reports.items())])
        return report

    def _tickets(self, parcels: Iterable[Parcel]) -> Iterator[Ticket[_Place]]:
        utilities = load_utilities(self.catalog.utilities_folder)
        for parcel in parcels:
            size = 0
            for size, item in enumerate(parcel.items, 1):
                yield self._ticket(_Place(parcel, size, item), utilities)
            parcel.size = size
            yield Ticket(_Place(parcel, size, None))

    def _ticket(self, place: _Place, utilities: dict[str, Utility]) -> Ticket[_Place]:
        """It has a job only where the file has to be read."""
        parcel, _, arrival = place
        if not isinstance(arrival, Arrival):
            return Ticket(place)
        hints = parcel.hints
        if held := self.catalog.snapshot().filing(arrival.sha256):
            hints = stored.hints_of(held, over=hints)
            if hints == stored.hints_of(held) and not parcel.again:
                return Ticket(place, weight=len(arrival.data))
        job = Job(arrival.name, arrival.data, hints, utilities)
        if known := self._barren.recall(arrival.sha256, job):
            return Ticket(place, study=known, weight=len(arrival.data))
        return Ticket(place, job)

    def _conclude(self, item: Arrival | Refusal, ticket: Ticket[_Place]) -> Report:
        if isinstance(item, Refusal):
            return not_stored(item, item.reason)
        job, study = ticket.job, ticket.study
        if study and study.error:
            return not_stored(item, study.error)
        if study and not (study.records or study.awaits):
            if job and not job.earlier:
                self._barren.remember(item.sha256, job, study)
            return not_stored(item, _why_no_record(item.name, study), study.findings)
        try:
            if job and study:
                submission = stored.submission_of(item, job.hints, study)
                return committed(item, self.catalog.add_filing(item.data, submission))
            snapshot = self.catalog.snapshot()
            return already_held(item, snapshot.find_filing(item.sha256), snapshot)
        except (CatalogError, OSError) as error:
            return not_stored(item, f"was not stored: {error}", status="failed")
        except Exception as error:  # or one odd filing would end every run that met it
            return not_stored(item, f"could not be stored ({describe_error(error)}); report this")

    def _unblocked(self, on_done: Callable[[list[Report]], None]) -> list[Parcel]:
        """Looked up in the catalogue, so that a run also finishes what a killed one left."""
        snapshot, parcels = self.catalog.snapshot(), []
        for filing in snapshot.waiting():
            come = frozenset(stored.available(snapshot, filing.sha256, filing.awaits))
            if come and (filing.sha256, come) not in self._retried:
                self._retried.add((filing.sha256, come))
                items = (stored.arrival_of(snapshot, waiting) for waiting in [filing])
                parcels.append(Parcel(items, on_done=on_done, again=True))
        return parcels


def with_earlier(catalog: Catalog, arrival: Arrival, ticket: Ticket[Any]) -> Job | None:
    """The job once more, where the catalogue holds earlier versions that it asked for."""
    job, study = ticket.job, ticket.study
    if (
        job
        and study
        and (found := stored.available(catalog.snapshot(), arrival.sha256, study.awaits))
    ):
        return replace(job, earlier={**job.earlier, **found})
    return None


def _why_no_record(name: str, study: Study) -> str:
    if not study.findings:
        return "holds no tariff; check that it is the right file"
    first = study.findings[0]
    said = f"{first.message} {first.action}"
    return (
        said.removeprefix(f"{name} ") if said.startswith(f"{name} ") else f"gave no record. {said}"
    )
