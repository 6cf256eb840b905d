"""One version of a schedule, with its past."""

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from catalog.describe.charges import describe_prices
from catalog.describe.rules import rules_of
from catalog.entry import Entry
from catalog.history import price_trails, schedule_history
from catalog.review.queue import waiting_in
from catalog.snapshot import Snapshot
from tariffbook.web.pages.chart import charts
from tariffbook.web.pages.periods import period_maps
from tariffbook.web.pages.respond import respond
from tariffbook.web.reading import Known
from tariffbook.web.search import current, versions_of

router = APIRouter()


@router.get("/schedules/{utility}/{code}")
def schedule(request: Request, snapshot: Known, utility: str, code: str) -> HTMLResponse:
    return _page(request, snapshot, current(versions_of(snapshot, utility, code)))


@router.get("/schedules/{utility}/{code}/{version}")
def one_version(
    request: Request, snapshot: Known, utility: str, code: str, version: str
) -> HTMLResponse:
    return _page(request, snapshot, snapshot.find(f"{utility}/{code}@{version}"))


def _page(request: Request, snapshot: Snapshot, entry: Entry) -> HTMLResponse:
    record = snapshot.record(entry)
    history = schedule_history(snapshot, entry.schedule)
    own = next(revision for revision in history if revision.ref == entry.ref)
    successors = (r for r in history if r.previous == entry.ref and r.status == "approved")
    labels = describe_prices(record)
    return respond(
        request,
        "schedule.html",
        record=record,
        revision=own,
        successor=next(successors, None),
        history=history,
        prices=[(key, labels[key], charge) for key, charge in record.prices()],
        changes={price.key: price for price in own.prices if price.new is not None},
        rules=[rule for rule in rules_of(record, prices=True) if rule.topic != "account facts"],
        maps=period_maps(record),
        charts=charts(price_trails(snapshot, entry.schedule), history, entry.ref),
        waiting=waiting_in(record),
    )
