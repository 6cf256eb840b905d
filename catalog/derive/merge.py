"""One record from all the copies of a version, the same in whatever order they came.

One copy stands whole, so that its values and citations belong together. Each other copy confirms
it, or raises a conflict that shows both values.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from catalog.derive.disagree import Disagreement, all_words, disagreements, rewording, words
from catalog.format.notes import Copy
from tariffs.schema import Finding, Origin, Record
from tariffs.sense import check_record

CONFLICT = "conflict"
_MEDIA = ("pdf", "text", "scan")
_SIDES = ("clean", "redline-new", "redline-old")
_FILLED = ("title", "leaf", "supersedes", "effective", "ends", "basis", "dockets", "ordered")


class _Candidate(NamedTuple):
    record: Record
    faults: int

    @property
    def origin(self) -> Origin:
        return self.record.origins[0]

    @property
    def grade(self) -> tuple[int, int]:
        """Lower is better."""
        return _MEDIA.index(self.origin.medium), _SIDES.index(self.origin.side)


def copy_name(origin: Origin) -> str:
    """What `review --pick` takes: the filing's hash and where in it the copy starts."""
    return f"{origin.filing[:8]}:{origin.first}"


def describe_copy(origin: Origin) -> str:
    side = {"clean": "", "redline-new": "the redline in ", "redline-old": "the struck text in "}
    return f"{side[origin.side]}{origin.name} (copy {copy_name(origin)})"


def picked(copies: Iterable[Record], pick: Copy) -> Record | None:
    def distance(record: Record) -> int | None:
        same = (o for o in record.origins if (o.filing, o.side) == (pick.filing, pick.side))
        return min((abs(origin.first - pick.first) for origin in same), default=None)

    fitting = [(far, copy) for copy in copies if (far := distance(copy)) is not None]
    return min(fitting, key=lambda pair: pair[0])[1] if fitting else None


def merge(copies: Sequence[Record], pick: Copy | None = None) -> Record:
    if len(copies) == 1:
        return copies[0]
    ranked = sorted(
        (_Candidate(copy, len(copy.findings) + len(check_record(copy))) for copy in copies),
        key=lambda c: (c.grade, c.faults, c.origin.filing, c.origin.first),
    )
    chosen = picked(copies, pick) if pick else None
    best = next((c for c in ranked if c.record is chosen), None) or _best(ranked)
    others = [candidate for candidate in ranked if candidate is not best]
    standing = _Candidate(_filled(best.record, [other.record for other in others]), best.faults)
    findings = list(best.record.findings)
    for other in others:
        findings += [*_conflicts(standing, other), *_unexplained(standing, other)]
    origins = dict.fromkeys(origin for c in (best, *others) for origin in c.record.origins)
    return standing.record.model_copy(update={"origins": (*origins,), "findings": (*findings,)})


def _best(ranked: list[_Candidate]) -> _Candidate:
    """The best-graded copy, unless it is flagged and a sound one has all that it has."""
    first = ranked[0]
    for other in ranked[1:] if first.faults else ():
        found = disagreements(first.record, other.record)
        lacks = bool(found) or bool(other.record.effective and not first.record.effective)
        alike = first.grade[0] == other.grade[0]
        if not other.faults and (lacks or alike) and all(d.ours is None for d in found):
            return other
    return first


def _filled(record: Record, others: list[Record]) -> Record:
    """A copy that lost its footer takes its dates and dockets from one that kept it."""
    taken: dict[str, Any] = {}
    cited = dict(record.cited)
    for field in _FILLED:
        giver = next((copy for copy in (record, *others) if getattr(copy, field)), record)
        if giver is not record:
            taken[field] = getattr(giver, field)
            cited |= {field: giver.cited[field]} if field in giver.cited else {}
    return record.model_copy(update=taken | {"cited": cited})


def _conflicts(standing: _Candidate, other: _Candidate) -> Iterator[Finding]:
    found = disagreements(standing.record, other.record)
    if other.faults:
        found = [d for d in found if d.theirs is not None and not d.relabelled]
    ours, theirs = standing.origin, other.origin
    # Converters, scans and redlines all garble words, so only like with like can show an amendment.
    if not found and standing.grade == other.grade == (0, 0) and ours.filing != theirs.filing:
        found = list(rewording(standing.record, other.record))
    return (_conflict(disagreement, ours, theirs) for disagreement in found)


def _conflict(found: Disagreement, ours: Origin, theirs: Origin) -> Finding:
    return Finding(
        code=CONFLICT,
        message=(
            f"Two copies disagree on {found.subject}: {describe_copy(ours)} has "
            f"{found.ours or 'none'}, and {describe_copy(theirs)} has {found.theirs or 'none'}."
        ),
        action=(
            f"The first is in use. Decide which copy stands, and give `--pick {copy_name(ours)}` "
            f"or `--pick {copy_name(theirs)}`."
        ),
        source=found.source,
    )


def _unexplained(standing: _Candidate, other: _Candidate) -> Iterator[Finding]:
    """The other copy's findings on words that the standing copy does not have at all.

    Those may be an amendment that nobody understood. The rest are damage to that copy.
    """
    known = set(all_words(standing.record))
    for finding in other.record.findings:
        if finding.source is None or finding.source in other.record.cited.values():
            continue
        quoted = words(finding.source.quote)
        new = {word for word in quoted if word not in known}
        new_language = sum(len(word) > 3 and word.isalpha() for word in new) >= 3
        new_figure = any(word[0].isdigit() for word in new) and other.grade <= standing.grade
        if new_language or new_figure:
            message = f"In {describe_copy(other.origin)}: {finding.message}"
            yield finding.model_copy(update={"message": message})
