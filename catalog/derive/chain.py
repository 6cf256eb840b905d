"""Contradictions in a schedule's chain of versions.

A predecessor that is not held is only a gap in the history. A proposal or a suspended revision
was never in force, so its date contradicts nothing, and no version's number means anything.
"""

from collections.abc import Iterator
from itertools import pairwise

from catalog.entry import Entry
from catalog.timeline import Timeline
from tariffs.schema import Finding

BROKEN_CHAIN = "broken-chain"
_ACTION = (
    "Check the dates and the versions that the sheets print. Correct the wrong one with "
    "`--set effective=DATE` or `--set supersedes=VERSION`, or accept this if both are as filed."
)


def check_chain(timeline: Timeline) -> dict[str, list[Finding]]:
    """The findings by ref."""
    findings: dict[str, list[Finding]] = {}
    for entry, message in (*_links(timeline), *_neighbours(timeline)):
        finding = Finding(code=BROKEN_CHAIN, message=message, action=_ACTION)
        findings.setdefault(entry.ref, []).append(finding)
    return findings


def _links(timeline: Timeline) -> Iterator[tuple[Entry, str]]:
    for entry in timeline.entries:
        earlier = timeline.named(entry.supersedes)
        if not entry.approved or earlier is None:
            continue
        if earlier == entry:
            yield entry, f"{entry.ref} says that it supersedes itself."
        elif entry.effective and earlier.effective and earlier.effective > entry.effective:
            message = (
                f"{entry.ref} takes effect on {entry.effective}, before {earlier.ref}, "
                f"which it supersedes, does on {earlier.effective}."
            )
            yield from ((entry, message), (earlier, message))
        elif not _dated_before(earlier, entry) and entry in timeline.ancestors(earlier):
            yield entry, f"{entry.ref} supersedes {earlier.ref}, which in turn supersedes it."


def _dated_before(earlier: Entry, later: Entry) -> bool:
    return bool(earlier.effective and later.effective and earlier.effective < later.effective)


def _neighbours(timeline: Timeline) -> Iterator[tuple[Entry, str]]:
    for before, entry in pairwise(timeline.dated):
        named = timeline.named(entry.supersedes)
        if before.effective == entry.effective:
            if before not in timeline.ancestors(entry):
                message = (
                    f"{before.ref} and {entry.ref} both take effect on {entry.effective}, "
                    "and neither supersedes the other."
                )
                yield from ((before, message), (entry, message))
        elif named and _dated_before(named, before):
            message = (
                f"{entry.ref} supersedes {named.ref}, but {before.ref} took effect between "
                f"them, on {before.effective}."
            )
            yield entry, message
