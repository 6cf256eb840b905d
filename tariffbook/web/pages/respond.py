"""What the pages share: rendering, and showing a long list a part at a time."""

from collections.abc import Sequence
from typing import Annotated, TypeVar

from fastapi import Query, Request
from fastapi.responses import HTMLResponse

from tariffbook.web.links import Links
from tariffbook.web.templating import render

Item = TypeVar("Item")
PageNumber = Annotated[int, Query(ge=1, le=10**6)]
Words = Annotated[str, Query(max_length=200)]
_ON_A_PAGE = 100


def links_for(request: Request) -> Links:
    return Links(request.query_params.get("as_known"))


def respond(request: Request, template: str, **values: object) -> HTMLResponse:
    commit = request.state.validators["X-Tariffbook-Commit"]
    page = render(template, links_for(request), commit=commit, path=request.url.path, **values)
    return HTMLResponse(page)


def part_of(items: Sequence[Item], page: int) -> tuple[Sequence[Item], dict[str, int]]:
    """One page's items, and what the pager needs."""
    last = max(1, -(-len(items) // _ON_A_PAGE))
    page = min(page, last)
    pager = {"page": page, "last": last, "total": len(items)}
    return items[(page - 1) * _ON_A_PAGE : page * _ON_A_PAGE], pager
