"""The second clock: when the catalogue learnt of things."""

import hashlib
import re
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from typing import NamedTuple

from catalog.errors import NotFoundError
from catalog.repo.location import Location
from catalog.repo.objects import GitObject, Objects

SEAL_TRAILER = "Tariffbook-Seal"


class Commit(NamedTuple):
    id: str
    time: datetime
    author: str
    subject: str


class Difference(NamedTuple):
    """A file's id before and after; None where there was or is no file."""

    path: str
    old: str | None
    new: str | None


def commits(location: Location, revisions: str, *paths: str) -> list[Commit]:
    """Oldest first."""
    form = "--format=%H%x00%ct%x00%an%x00%s"
    text = location.run("log", "--reverse", "--no-follow", form, revisions, "--", *paths)
    rows = (line.split("\0") for line in text.split("\n") if line)
    return [Commit(id, datetime.fromtimestamp(int(at), UTC), by, what) for id, at, by, what in rows]


def parse_differences(raw: str) -> Iterator[Difference]:
    """Reads git's `--raw -z` output."""
    for old, new, path in re.findall(r":\d+ \d+ (\w+) (\w+) \w+\0([^\0]*)\0", raw):
        yield Difference(path, old if old.strip("0") else None, new if new.strip("0") else None)


def differences(location: Location, old: str, new: str) -> Iterator[Difference]:
    return parse_differences(location.run("diff-tree", "-r", "-z", "--no-renames", old, new))


def seal(written: Mapping[str, str | None]) -> str:
    """Ties a commit's message to its files, so that an amended commit no longer looks like ours."""
    lines = "".join(f"{written[path] or '-'} {path}\n" for path in sorted(written))
    return hashlib.sha256(lines.encode()).hexdigest()[:16]


def commit_as_known(objects: Objects, head: str, known: str) -> GitObject:
    """The commit that a revision names, or the last one by a moment or by the end of a day."""
    moment = _moment(known)
    if moment is None:
        # Git exits, rather than answers, on some forms of `name@{...}`.
        found = objects.find(f"{known}^{{commit}}") if known and "@{" not in known else None
        if found is None:
            raise NotFoundError(
                f"{known!r} is neither a commit of this catalogue nor a date. "
                "Give a commit from `tariffbook history`, or a date such as 2023-01-31."
            )
        return found
    before = f"--min-age={max(int(moment.timestamp()), 0)}"
    last = objects.location.run("rev-list", "-1", "--first-parent", before, head).strip()
    if not last:
        began = commits(objects.location, head)[0].time.date()
        raise NotFoundError(
            f"the catalogue knew nothing on {known}: it began on {began}. Give a later date; "
            f"for the version in force on a day, write it after the name, as in SGS@{known[:10]}."
        )
    return GitObject(last, objects.read(last))


def _moment(text: str) -> datetime | None:
    if not re.match(r"\d{4}-\d\d-\d\d", text):
        return None
    try:
        moment = datetime.fromisoformat(text if text[10:] else f"{text}T23:59:59")
    except ValueError:
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
