"""Keeps proposed and unreviewed records from a caller who did not ask for them."""

from collections.abc import Iterable
from typing import Annotated, Literal, NamedTuple

from fastapi import Depends, Query
from pydantic import BaseModel

from catalog.entry import Entry
from tariffbook.web.errors import Refusal

Reason = Literal["proposed", "unreviewed"]
_WHY = {"proposed": "is a proposal or a suspended revision", "unreviewed": "waits for review"}


class Withheld(BaseModel):
    """A version that was left out. `reason` names the parameter that would let it through."""

    ref: str
    reason: Reason


class Consent(NamedTuple):
    proposed: bool
    unreviewed: bool

    def against(self, *entries: Entry) -> Reason | None:
        if not self.proposed and any(not entry.approved for entry in entries):
            return "proposed"
        if not self.unreviewed and any(entry.needs_review for entry in entries):
            return "unreviewed"
        return None

    def withheld(self, entries: Iterable[Entry]) -> list[Withheld]:
        return [Withheld(ref=e.ref, reason=why) for e in entries if (why := self.against(e))]

    def require(self, entry: Entry) -> Entry:
        if reason := self.against(entry):
            raise not_asked_for(entry.ref, reason)
        return entry


def not_asked_for(ref: str, reason: Reason) -> Refusal:
    advice = f"To use it all the same, add {reason}=true to the query."
    return Refusal(409, reason, f"{ref} {_WHY[reason]}. {advice}")


async def _consent(
    proposed: Annotated[
        bool, Query(description="Also give proposals and suspended revisions.")
    ] = False,
    unreviewed: Annotated[bool, Query(description="Also give what waits for review.")] = False,
) -> Consent:
    return Consent(proposed, unreviewed)


Asked = Annotated[Consent, Depends(_consent)]
