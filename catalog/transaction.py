"""Works a change out against the newest commit, and commits it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from catalog import messages
from catalog.derive.draft import Draft, VersionChange
from catalog.derive.filings import put_filing
from catalog.format.notes import Filing
from catalog.repo.objects import Objects
from catalog.repo.writer import BranchMovedError, writing
from catalog.snapshot import Snapshot
from catalog.submission import Outcome, Submission

_TRIES = 5


class Plan(NamedTuple):
    message: str
    changes: Sequence[VersionChange] = ()
    filings: Sequence[Filing] = ()
    author: str = "tariffbook"


def plan_filing(draft: Draft, submission: Submission, data: bytes) -> Plan:
    again = draft.base.filing(submission.sha256) is not None
    filing = put_filing(draft, submission, data)
    changes = draft.derive()
    return Plan(messages.filing_message(filing, changes, again=again), changes, [filing])


def plan_rereading(draft: Draft, submissions: Sequence[Submission]) -> Plan:
    filings = [put_filing(draft, submission) for submission in submissions]
    changes = draft.derive()
    return Plan(messages.rereading_message(filings, changes), changes, filings)


def preview(base: Snapshot, plan: Callable[[Draft], Plan]) -> Outcome:
    draft = Draft(base)
    planned = plan(draft)
    return Outcome(None, bool(draft.files), planned.changes, planned.filings)


def transact(
    objects: Objects, newest: Callable[[], Snapshot], plan: Callable[[Draft], Plan]
) -> Outcome:
    with writing(objects) as writer:

        def attempt() -> Outcome:
            draft = Draft(newest())
            message, changes, filings, author = plan(draft)
            commit = None
            if draft.files:
                commit = writer.commit(draft.base.commit, draft.files, message, author)
            return Outcome(commit, bool(commit), changes, filings, tuple(writer.warnings))

        for _ in range(_TRIES - 1):
            try:
                return attempt()
            except BranchMovedError:
                continue
        return attempt()
