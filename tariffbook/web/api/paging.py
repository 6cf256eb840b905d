"""Lists come in pages, and all the pages of one list come from one commit."""

from collections.abc import Sequence
from typing import Annotated, Generic, NamedTuple, TypeVar

from fastapi import Depends, Query, Request
from pydantic import BaseModel, Field

from tariffbook.web.reading import Known

Item = TypeVar("Item")
LARGEST_PAGE = 500


class Page(BaseModel, Generic[Item]):
    commit: str
    total: int
    next: str | None = Field(description="The address of the next page, at the same commit.")
    items: list[Item]


class Window(NamedTuple):
    commit: str
    start: int
    stop: int
    following: str

    def of(self, everything: Sequence[Item]) -> list[Item]:
        return list(everything[self.start : self.stop])

    def page(self, items: list[Item], total: int) -> Page[Item]:
        following = self.following if self.stop < total else None
        return Page(commit=self.commit, total=total, next=following, items=items)


async def _window(
    request: Request,
    snapshot: Known,
    limit: Annotated[int, Query(ge=1, le=LARGEST_PAGE, description="Items on a page.")] = 100,
    offset: Annotated[int, Query(ge=0, le=10**9, description="Items to skip.")] = 0,
) -> Window:
    url = request.url.include_query_params(offset=offset + limit, as_known=snapshot.commit)
    return Window(snapshot.commit, offset, offset + limit, f"{url.path}?{url.query}")


Paged = Annotated[Window, Depends(_window)]
