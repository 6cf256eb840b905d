"""The pages across the catalogue: its schedules, the redline and the review queue."""

from itertools import groupby

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from catalog.review.queue import queue
from tariffbook.web.pages.respond import PageNumber, Words, part_of, respond
from tariffbook.web.reading import Known
from tariffbook.web.redline import redline_values
from tariffbook.web.search import choices, current, search

router = APIRouter()


@router.get("/")
def catalogue(
    request: Request, snapshot: Known, q: Words = "", utility: Words = "", page: PageNumber = 1
) -> HTMLResponse:
    shown, pager = part_of(search(snapshot, q, utility), page)
    rows = [(entry := current(versions), snapshot.previous(entry), versions) for versions in shown]
    utilities = snapshot.utilities()
    return respond(
        request, "catalogue.html", rows=rows, pager=pager, q=q, utility=utility, utilities=utilities
    )


@router.get("/diff")
def redline(request: Request, snapshot: Known, old: Words = "", new: Words = "") -> HTMLResponse:
    if not (old and new):
        return respond(request, "diff.html", choices=choices(snapshot), diff=None)
    before, after = snapshot.resolve(old), snapshot.resolve(new)
    offered = choices(snapshot, before.ref, after.ref)
    return respond(request, "diff.html", choices=offered, **redline_values(snapshot, before, after))


@router.get("/review")
def review(request: Request, snapshot: Known, page: PageNumber = 1) -> HTMLResponse:
    shown, pager = part_of(queue(snapshot), page)
    groups = [(name, list(items)) for name, items in groupby(shown, lambda item: item.subject)]
    return respond(request, "review.html", groups=groups, pager=pager)
