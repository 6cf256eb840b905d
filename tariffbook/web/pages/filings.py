"""The filings: a summary of each, and the page or lines that a value was read from."""

from typing import Annotated
from urllib.parse import quote

from fastapi import APIRouter, Path, Query, Request, Response
from fastapi.responses import HTMLResponse

from catalog.describe.charges import describe_prices
from catalog.errors import NotFoundError
from catalog.history import filing_changes
from catalog.review.queue import waiting_in
from catalog.snapshot import Snapshot
from tariffbook.web.links import box_text
from tariffbook.web.pages import filed
from tariffbook.web.pages.respond import PageNumber, Words, part_of, respond
from tariffbook.web.reading import Known

router = APIRouter(prefix="/filings")
Hash = Annotated[str, Path(pattern="^[0-9a-f]{8,64}$")]
Number = Annotated[int, Path(ge=1, le=10**8)]
BoxText = Annotated[str, Query(pattern=r"^(-?[0-9]{1,5}(\.[0-9]{1,6})?(,|$)){4}$|^$")]


@router.get("")
def filings(request: Request, snapshot: Known, page: PageNumber = 1) -> HTMLResponse:
    shown, pager = part_of(sorted(snapshot.filings(), key=lambda filing: filing.name), page)
    return respond(request, "filings.html", filings=shown, pager=pager)


@router.get("/{sha256}")
def summary(request: Request, snapshot: Known, sha256: Hash) -> HTMLResponse:
    filing = snapshot.find_filing(sha256)
    return respond(
        request,
        "filing.html",
        filing=filing,
        added=snapshot.filing_commits(filing.sha256)[0],
        revisions=filing_changes(snapshot, filing.sha256),
        waiting=waiting_in(filing),
    )


@router.get("/{sha256}/original")
def original(snapshot: Known, sha256: Hash) -> Response:
    """Always a download, so that a browser never runs what a filing holds."""
    filing = snapshot.find_filing(sha256)
    disposition = f"attachment; filename*=UTF-8''{quote(filing.name, safe='')}"
    return Response(
        snapshot.filing_bytes(filing.sha256),
        media_type="application/octet-stream",
        headers={"Content-Disposition": disposition},
    )


@router.get("/{sha256}/pages/{number}")
def filed_page(
    request: Request,
    snapshot: Known,
    sha256: Hash,
    number: Number,
    box: BoxText = "",
    ref: Words = "",
) -> HTMLResponse:
    filing = snapshot.find_filing(sha256)
    total = filed.page_count(snapshot.filing_bytes(filing.sha256), filing.name)
    if number > total:
        raise NotFoundError(f"{filing.name} has no page {number}. Choose one from 1 to {total}.")
    about = _about(snapshot, ref, (filing.sha256, number, box))
    place = {"number": number, "total": total, "box": box}
    return respond(request, "filed.html", filing=filing, lines=None, **place, **about)


@router.get("/{sha256}/pages/{number}/image")
def page_image(
    snapshot: Known, sha256: Hash, number: Number, box: BoxText = "", detail: bool = False
) -> Response:
    filing = snapshot.find_filing(sha256)
    image = filed.picture(snapshot.filing_bytes(filing.sha256), filing.name, number, box, detail)
    return Response(image, media_type="image/png")


@router.get("/{sha256}/lines/{number}")
def filed_lines(
    request: Request,
    snapshot: Known,
    sha256: Hash,
    number: Number,
    figure: Words = "",
    ref: Words = "",
) -> HTMLResponse:
    filing = snapshot.find_filing(sha256)
    if filing.medium != "text":
        raise NotFoundError(f"{filing.name} is a PDF, which has pages and no numbered lines.")
    lines, total = filed.lines_near(snapshot.filing_bytes(filing.sha256), number, figure)
    if number > total:
        raise NotFoundError(f"{filing.name} has no line {number}. Choose one from 1 to {total}.")
    about = _about(snapshot, ref, (filing.sha256, number, figure))
    place = {"number": number, "total": total}
    return respond(request, "filed.html", filing=filing, lines=lines, **place, **about)


def _about(snapshot: Snapshot, ref: str, place: tuple[str, int, str]) -> dict[str, object]:
    """The prices that a record cites at this place. The caption never comes from the address."""
    if not ref:
        return {"record": None, "prices": []}
    record = snapshot.resolve(ref)
    labels = describe_prices(record)
    prices = []
    for key, charge in record.prices():
        source = charge.source
        mark = box_text(source) if source.page else source.figure or ""
        if (source.filing, source.page or source.line, mark) == place:
            prices.append((labels[key], charge))
    return {"record": record, "prices": prices}
