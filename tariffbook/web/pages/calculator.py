"""The bill calculator. Totals come in the address, so that a bill can be shared as a link."""

import calendar
from collections.abc import Mapping
from datetime import date
from urllib.parse import parse_qsl

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import HTMLResponse, RedirectResponse

from catalog.errors import CatalogError
from catalog.snapshot import Snapshot
from tariffbook.billing import CatalogBiller, riders_beside
from tariffbook.web.errors import refusal_for
from tariffbook.web.pages.respond import links_for, respond
from tariffbook.web.reading import Known
from tariffbook.web.search import choices
from tariffbook.web.usage import usage_from_text
from tariffs.account import parse_number
from tariffs.bill import Bill
from tariffs.errors import TariffError, UsageError
from tariffs.facts import facts_taken
from tariffs.schema import Record
from tariffs.usage.model import MeterRead, Span

router = APIRouter()
_FACT = "fact."
_READINGS = ("kwh", "kw", "kvar", "received_kwh")
_FIELDS = ("ref", "from", "to", *_READINGS)


@router.get("/bill")
def calculator(request: Request, snapshot: Known) -> HTMLResponse:
    return _page(request, snapshot, request.query_params)


@router.post("/bill")
async def submitted(request: Request, snapshot: Known) -> Response:
    form = dict(parse_qsl((await request.body()).decode(errors="replace")))
    if not form.get("usage", "").strip():
        fields = {k: v for k, v in form.items() if k in _FIELDS or k.startswith(_FACT)}
        return RedirectResponse(links_for(request).to("/bill", **fields), 303)
    return await run_in_threadpool(_page, request, snapshot, form)


def _page(request: Request, snapshot: Snapshot, form: Mapping[str, str]) -> HTMLResponse:
    record = snapshot.resolve(form["ref"][:200]) if form.get("ref") else None
    offered = choices(snapshot, record.ref if record else "")
    menu = [versions for versions in offered if versions[0].kind == "schedule"]
    if record is None:
        return respond(request, "bill.html", choices=menu, record=None)
    bills, problem = [], None
    try:
        if form.get("from") or form.get("usage"):
            bills = _bills(snapshot, record, form)
    except CatalogError:
        raise
    except TariffError as error:
        problem = refusal_for(error).detail
    days = _first_month(record)
    riders = map(snapshot.record, riders_beside(snapshot, record, days))
    page = respond(
        request,
        "bill.html",
        choices=menu,
        record=record,
        form={"from": days[0], "to": days[1], **form},
        facts=[fact for fact in facts_taken(record, riders) if fact.kind != "file"],
        items=sorted({charge.item for _, charge in record.prices() if charge.item}),
        bills=bills,
        problem=problem,
    )
    page.status_code = 422 if problem else 200
    return page


def _first_month(record: Record) -> Span:
    day = record.effective or date.today()
    return day, day.replace(day=calendar.monthrange(day.year, day.month)[1])


def _bills(snapshot: Snapshot, record: Record, form: Mapping[str, str]) -> list[Bill]:
    facts = {k.removeprefix(_FACT): v for k, v in form.items() if k.startswith(_FACT) and v}
    biller = CatalogBiller(snapshot, record.ref, facts)
    if form.get("usage", "").strip():
        return biller.bill(usage_from_text(form["usage"], record.timezone))
    try:
        first, last = (date.fromisoformat(form.get(name, "")) for name in ("from", "to"))
    except ValueError:
        raise UsageError("give the first and the last day of the bill, as 2023-01-31") from None
    kwh, kw, kvar, sent = (parse_number(n, form[n]) if form.get(n) else None for n in _READINGS)
    return biller.bill([MeterRead(first, last, kwh, kw, kvar, sent)])
