"""Schedules, versions, diffs, histories and the feed of changes."""

from datetime import date
from typing import Annotated, Literal

from fastapi import APIRouter, Path, Query, Request
from pydantic import BaseModel, ConfigDict, Field

from catalog.diff import Diff, diff_records
from catalog.entry import Entry
from catalog.errors import NotFoundError
from catalog.history import Revision, revisions
from tariffbook.web.api.consent import Asked, Consent, Withheld
from tariffbook.web.api.paging import Page, Paged
from tariffbook.web.errors import Refusal
from tariffbook.web.reading import MOMENT, Known
from tariffbook.web.search import search, versions_of
from tariffs.schema import Record

router = APIRouter()
Utility = Annotated[str, Path(description="Such as `dep`.")]
Code = Annotated[str, Path(description="Such as `SGS`.")]
Ref = Annotated[str, Query(max_length=200, description="A version, such as `dep/SGS@76`.")]


class Version(BaseModel):
    model_config = ConfigDict(from_attributes=True)

    ref: str
    version: str
    status: Literal["approved", "proposed"]
    effective: date | None
    ends: date | None
    supersedes: str | None
    needs_review: bool


class Schedule(BaseModel):
    """A schedule or a rider, with its versions oldest first."""

    utility: str
    code: str
    kind: str
    title: str
    versions: list[Version]
    withheld: list[Withheld]


class Answer(BaseModel):
    commit: str


class ScheduleAnswer(Answer):
    schedule: Schedule


class RecordAnswer(Answer, Version):
    record: Record


class DiffAnswer(Answer):
    old: Version
    new: Version
    diff: Diff


class Change(BaseModel):
    """`withheld` means that it is new or changed, and that no earlier copy can be relied on."""

    ref: str
    state: Literal["added", "changed", "removed", "withheld"]
    reason: str | None = Field(description="For `withheld`: `proposed` or `unreviewed`.")
    version: Version | None


def _schedule(entries: list[Entry], asked: Consent) -> Schedule:
    newest = entries[-1]
    return Schedule(
        **{name: getattr(newest, name) for name in ("utility", "code", "kind", "title")},
        versions=[Version.model_validate(entry) for entry in entries if not asked.against(entry)],
        withheld=asked.withheld(entries),
    )


def _record(snapshot: Known, entry: Entry) -> RecordAnswer:
    version = Version.model_validate(entry)
    return RecordAnswer(commit=snapshot.commit, record=snapshot.record(entry), **dict(version))


@router.get("/schedules")
def list_schedules(
    snapshot: Known,
    window: Paged,
    asked: Asked,
    q: Annotated[str, Query(max_length=200, description="Words of the code or title.")] = "",
    utility: Annotated[str, Query(max_length=64, description="Only this utility's.")] = "",
) -> Page[Schedule]:
    """Every schedule and rider, with its versions."""
    found = search(snapshot, q, utility)
    return window.page([_schedule(entries, asked) for entries in window.of(found)], len(found))


@router.get("/schedules/{utility}/{code}")
def get_schedule(utility: Utility, code: Code, snapshot: Known, asked: Asked) -> ScheduleAnswer:
    """One schedule or rider, with its versions."""
    schedule = _schedule(versions_of(snapshot, utility, code), asked)
    return ScheduleAnswer(commit=snapshot.commit, schedule=schedule)


@router.get("/schedules/{utility}/{code}/in-force")
def get_version_in_force(
    utility: Utility,
    code: Code,
    on: Annotated[date, Query(description="The day, such as `2023-01-15`.")],
    snapshot: Known,
    asked: Asked,
) -> RecordAnswer:
    """The approved version in force on a day. An older one never stands in for it."""
    schedule = versions_of(snapshot, utility, code)[0].schedule
    return _record(snapshot, asked.require(snapshot.in_force(schedule, on, on)[-1]))


@router.get("/schedules/{utility}/{code}/versions/{version}")
def get_version(
    utility: Utility,
    code: Code,
    version: Annotated[str, Path(description="Such as `76` or `44-proposed`.")],
    snapshot: Known,
    asked: Asked,
) -> RecordAnswer:
    """One version's whole record, with the source of every value."""
    return _record(snapshot, asked.require(snapshot.find(f"{utility}/{code}@{version}")))


@router.get("/schedules/{utility}/{code}/history")
def get_history(
    utility: Utility, code: Code, snapshot: Known, window: Paged, asked: Asked
) -> Page[Revision | Withheld]:
    """Each version with its changes, oldest first.

    One is withheld if the version that it is compared with would be.
    """
    entries = versions_of(snapshot, utility, code)
    reasons = {e: asked.against(*filter(None, (e, snapshot.previous(e)))) for e in entries}
    shown = window.of(entries)
    told = iter(revisions(snapshot, [entry for entry in shown if not reasons[entry]]))
    items: list[Revision | Withheld] = [
        Withheld(ref=entry.ref, reason=why) if (why := reasons[entry]) else next(told)
        for entry in shown
    ]
    return window.page(items, len(entries))


@router.get("/diff")
def get_diff(
    old: Ref,
    new: Ref,
    snapshot: Known,
    asked: Asked,
    text: Annotated[bool, Query(description="Include the redline of the wording.")] = True,
) -> DiffAnswer:
    """What changed between two versions."""
    before, after = (asked.require(snapshot.find(ref)) for ref in (old, new))
    return DiffAnswer(
        commit=snapshot.commit,
        old=Version.model_validate(before),
        new=Version.model_validate(after),
        diff=diff_records(snapshot.record(before), snapshot.record(after), text=text),
    )


@router.get("/changes")
def list_changes(
    request: Request,
    snapshot: Known,
    window: Paged,
    asked: Asked,
    since: Annotated[
        str | None, Query(pattern=MOMENT, description="The `commit` of your last poll.")
    ] = None,
) -> Page[Change]:
    """The versions added, changed or removed since a commit; with none, every version."""
    changed: list[tuple[Entry | None, Entry | None]]
    if since is None:
        changed = [(None, entry) for entry in snapshot.entries()]
    else:
        try:
            earlier = request.app.state.catalog.snapshot(since)
        except NotFoundError:
            advice = "Ask again without `since` to start afresh."
            raise Refusal(404, "not-found", f"{since} is not in the catalogue. {advice}") from None
        changed = snapshot.changed_since(earlier)
    return window.page([_change(*pair, asked) for pair in window.of(changed)], len(changed))


def _change(before: Entry | None, after: Entry | None, asked: Consent) -> Change:
    if after is None:
        assert before is not None
        return Change(ref=before.ref, state="removed", reason=None, version=None)
    if reason := asked.against(after):
        return Change(ref=after.ref, state="withheld", reason=reason, version=None)
    version = Version.model_validate(after)
    state: Literal["added", "changed"] = "changed" if before else "added"
    return Change(ref=after.ref, state=state, reason=None, version=version)
