"""From the name that a user gives to the version that it means."""

import re
from collections.abc import Iterable, Iterator
from datetime import date
from typing import Protocol

from catalog.entry import Entry
from catalog.errors import NotFoundError
from catalog.format.layout import PROPOSED, is_name, schedule_folder
from catalog.timeline import Timeline

_SEE_LIST = "`tariffbook list` shows what it holds."


class Shelf(Protocol):
    def utilities(self) -> list[str]: ...
    def schedules(self) -> list[str]: ...
    def timeline(self, schedule: str) -> Timeline: ...


def _readings_of(name: str) -> Iterator[tuple[str, str | None]]:
    """Each way to take a name as a code and a version: codes and versions both hold hyphens."""
    if "@" in name:
        code, _, version = name.partition("@")
        yield code, version
        return
    yield name, None
    for hyphen in re.finditer("-", name):
        yield name[: hyphen.start()], name[hyphen.end() :]


def locate(shelf: Shelf, ref: str) -> tuple[Timeline, str | None]:
    """The schedule that a ref names, and its version or day where it gives one."""
    schedule, at, version = ref.strip().partition("@")
    utility, slash, code = schedule.rpartition("/")
    name = f"{code}{at}{version}"
    utilities = [utility] if slash else shelf.utilities()
    found = [
        (timeline, version)
        for code, version in _readings_of(name)
        for utility in utilities
        if is_name(utility) and is_name(code)
        if (timeline := shelf.timeline(schedule_folder(utility, code))).entries
    ]
    fitting = [(t, v) for t, v in found if v is None or _day(v) or _version(t, v)]
    if len(fitting) > 1:
        choices = [t.entries[0].schedule + (f"@{v}" if v else "") for t, v in fitting]
        raise NotFoundError(f"{ref} could mean {' or '.join(choices)}. Write the one you mean.")
    if fitting or (found and ("@" in name or re.search(r"\d", found[-1][1] or ""))):
        return (fitting or found)[-1]
    if not slash and name.lower() in utilities:
        raise NotFoundError(
            f"{ref} is a utility. Name one of its schedules, as `tariffbook list {ref}` shows them."
        )
    suggestion = _suggestion(shelf, utility.lower(), code.upper()[:80])
    raise NotFoundError(f"the catalogue has no {ref!r}.{suggestion} {_SEE_LIST}")


def _suggestion(shelf: Shelf, utility: str, code: str) -> str:
    """The same code under another utility, else the same letters, else the nearest codes."""
    from difflib import get_close_matches

    held = [(*schedule.split("/"), schedule) for schedule in shelf.schedules()]
    close = [schedule for _, own, schedule in held if own == code.partition(" ")[0]]
    held = [row for row in held if row[0] == utility] or held
    close = close or [schedule for _, own, schedule in held if sorted(own) == sorted(code)]
    near = get_close_matches(code, {own for _, own, _ in held}, n=3, cutoff=0.7)
    close = close or [schedule for like in near for _, own, schedule in held if own == like]
    return f" Did you mean {' or '.join(close)}?" if close else ""


def _day(text: str) -> date | None:
    try:
        return date.fromisoformat(text) if re.fullmatch(r"\d{4}-\d\d-\d\d", text) else None
    except ValueError:
        return None


def _version(timeline: Timeline, version: str) -> Entry | None:
    if version.lower().endswith(PROPOSED):
        return timeline.named(version[: -len(PROPOSED)], approved=False)
    # A day asks what was in force, so it never falls on a proposal that is named by its date.
    proposal = None if _day(version) else timeline.named(version, approved=False)
    return timeline.named(version) or proposal


def _held(entries: Iterable[Entry]) -> str:
    described = [
        f"{entry.ref} ({entry.effective or 'no date'}{f' to {entry.ends}' if entry.ends else ''})"
        for entry in entries
    ]
    shown = described if len(described) <= 6 else [*described[:2], "...", *described[-3:]]
    return f"The catalogue holds {', '.join(shown)}; name one, or ingest the filing that you need."


def none_in_force(timeline: Timeline, when: str) -> NotFoundError:
    schedule = timeline.entries[0].schedule
    return NotFoundError(f"no approved version of {schedule} {when}. {_held(timeline.entries)}")


def choose(timeline: Timeline, version: str | None) -> Entry:
    if version is None:
        if entry := timeline.newest():
            return entry
        raise none_in_force(timeline, "is held, and a proposal is used only when it is named")
    if entry := _version(timeline, version):
        return entry
    if day := _day(version):
        timeline.refuse_undated(day, day)
        if entries := timeline.in_force(day, day):
            return entries[-1]
        raise none_in_force(timeline, f"was in force on {day}")
    schedule = timeline.entries[0].schedule
    if re.fullmatch(r"\d+([-/.])\d+\1\d+", version):
        raise NotFoundError(f"{version!r} is not a date. Write it as in {schedule}@2023-01-31.")
    raise NotFoundError(f"{schedule} has no version {version!r}. {_held(timeline.entries)}")
