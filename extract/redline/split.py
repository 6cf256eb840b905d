"""Decides which copies in a filing are redlines, and by what means each can be split."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from extract.copies import Copy
from extract.identity import code_of, versions_of
from extract.lines import spans_of
from extract.redline.derive import Derivation
from extract.redline.marked import printed_pages, split_by_marks
from extract.redline.marks import is_struck, new_side
from extract.redline.unmarked import Previous, Split, looks_fused, split_by_alignment
from extract.survey import Survey
from tariffs.schema import Finding


def split_redlines(
    copies: Sequence[Copy], survey: Survey, previous: Previous | None
) -> tuple[list[Copy], list[Finding]]:
    """The copies, with each redline replaced by its sides, and what could not be split."""
    marked = [_by_marks(copy, survey) for copy in copies]
    clean = [side for split in marked if split for side in split.copies if side.side == "clean"]
    splits = [
        split or split_by_alignment(copy, clean, survey, previous)
        for copy, split in zip(copies, marked, strict=True)
    ]
    sides = [side for split in _with_outliers_doubted(splits) for side in split.copies]
    mended = {id(s.twin): s.derivation.mended_lines() for s in splits if s.twin and s.derivation}
    sides = [replace(side, lines=mended.get(id(side), side.lines)) for side in sides]
    findings = [finding for split in splits for finding in split.findings]
    return [_with_lost_stamps(side, sides) for side in sides], findings


def _by_marks(copy: Copy, survey: Survey) -> Split | None:
    """None where marks are lost, or only some of them have survived."""
    if survey.document.medium == "text" and is_struck(page := printed_pages(copy, survey)[0]):
        drafts = survey.drafts([new_side(page)])
        draft = max(drafts, key=lambda draft: len(draft.body))
        undeleted = replace(survey.copy(draft), proposed=copy.proposed)
        if code_of(undeleted) != code_of(copy) or undeleted.printed.keys() != copy.printed.keys():
            return None
        copy = undeleted
    if looks_fused(copy):
        return None
    sides, findings = split_by_marks(copy, survey)
    if len(sides) > 1 and looks_fused(sides[1]):
        # Deletions are marked and insertions are not, so the old side is what the new one leaves.
        aligned = split_by_alignment(sides[1], sides[:1], survey, None)
        old = [side for side in aligned.copies if side.side == "redline-old" and aligned.derivation]
        return Split([sides[0], *old], aligned.findings)
    return Split(sides, findings)


def _with_outliers_doubted(splits: list[Split]) -> list[Split]:
    """Where many sheets make the same change, a lone sheet that differs may have been misread."""
    seen: dict[tuple[str, str, str], Counter[str]] = defaultdict(Counter)
    for split in splits:
        for key, text in set(_changes(split.derivation)):
            seen[key][text] += 1
    result = []
    for split in splits:
        doubts = tuple(
            _outlier(key[1], text, seen[key].most_common(1)[0][0])
            for key, text in dict.fromkeys(_changes(split.derivation))
            if seen[key][text] == 1 and seen[key].total() > 3 and len(seen[key]) == 2
        )
        copies = [
            replace(copy, findings=copy.findings + doubts) if copy.side == "redline-old" else copy
            for copy in split.copies
        ]
        result.append(split._replace(copies=copies))
    return result


def _changes(derivation: Derivation | None) -> list[tuple[tuple[str, str, str], str]]:
    changes = derivation.changes if derivation else []
    return [
        ((change.known.before, change.known.text, change.known.after), change.text)
        for change in changes
        if change.known.decimal and change.differs
    ]


def _outlier(known: str, text: str, usual: str) -> Finding:
    return Finding(
        code="redline-outlier",
        message=(
            f"The redline reads {text} beside {known}, where the filing's other sheets read"
            f" {usual}. A struck digit may have been misread."
        ),
        action="Check the figure against the filed page; correct it, or accept this.",
    )


def _with_lost_stamps(copy: Copy, copies: Sequence[Copy]) -> Copy:
    """A second copy of a sheet that lost its footers is the version whose words it has."""
    if versions_of(copy)[0] or "effective" in copy.printed or copy.side != "clean":
        return copy
    words = _vocabulary(copy)
    twins = {
        versions_of(twin): twin
        for twin in copies
        if twin is not copy
        and code_of(twin) == code_of(copy)
        and versions_of(twin)[0]
        and (words & _vocabulary(twin)).total() > 0.9 * words.total()
    }
    if len(twins) != 1:
        return copy
    return replace(copy, printed=twins.popitem()[1].printed, side="redline-new")


def _vocabulary(copy: Copy) -> Counter[str]:
    return Counter(span.text for line in copy.lines for span in spans_of(line))
