"""Turns a copy that was printed with tracked changes into a copy of each of its versions."""

import re
from dataclasses import replace

from extract.copies import Copy
from extract.drafts import Draft
from extract.furniture.margins import has_balloons
from extract.identity import code_of, versions_of
from extract.lines import cite, squeezed
from extract.redline.marks import Marks, has_strike, is_struck
from extract.redline.stamps import has_fused_stamps
from extract.survey import Survey
from ingest.document import Line, Page
from tariffs.schema import Finding


def printed_pages(copy: Copy, survey: Survey) -> list[Page]:
    """The copy as it was printed, with its marks: whole pages, or its lines of a text file."""
    first, last = copy.draft.extent
    pages = survey.document.pages
    if survey.document.medium == "pdf":
        return [page for page in pages if first <= (page.number or 0) <= last]
    lines = (line for line in pages[0].lines if first <= (line.number or 0) <= last)
    return [pages[0]._replace(lines=tuple(lines))]


def split_by_marks(copy: Copy, survey: Survey) -> tuple[list[Copy], list[Finding]]:
    """`copy` was read with its deletions left out, so it is the new side already."""
    pages = printed_pages(copy, survey)
    printed = [line for page in pages for line in page.lines]
    struck = next(filter(has_strike, printed), None)
    if any(has_balloons(page) and not is_struck(page) for page in pages):
        return [replace(copy, side="redline-new")], [_ballooned(copy)]
    if struck is None:
        return [copy], []
    marks = Marks(printed)
    lines = tuple(map(marks.without_insertion_marks, copy.lines))
    new = replace(copy, side="redline-new", lines=lines)
    draft = _counterpart(copy.draft, survey.drafts([marks.old_side(page) for page in pages]))
    old = replace(survey.copy(draft), side="redline-old", proposed=copy.proposed) if draft else None
    if old and _stamps(old) == _stamps(new) and _digits(old) == _digits(new):
        # What looked like a strike changes no figure and no date, as where a stamp overprints.
        if _words(old) == _words(new):
            return [copy], []
        old = None
    old = old and _named_apart(old, new)
    if old is None:
        return [new], [_unnamed(copy, struck, survey.document.sha256)]
    return [new, old], []


def _words(copy: Copy) -> str:
    return squeezed("".join(line.text for line in copy.lines))


def _digits(copy: Copy) -> str:
    return re.sub(r"\D", "", _words(copy))


def _stamps(copy: Copy) -> dict[str, str]:
    return {name: value.text for name, value in copy.printed.items()}


def _counterpart(new: Draft, drafts: list[Draft]) -> Draft | None:
    """Of the sheets on the same pages, the one whose title stands where the new side's does."""

    def anchor(draft: Draft) -> tuple[int | None, int | None, int]:
        line = draft.title.line if draft.title else None
        return (
            (line.page, line.number, round(line.box[1]) if line.box else 0) if line else (0, 0, 0)
        )

    drafts = [draft for draft in drafts if draft.body]
    same = [draft for draft in drafts if anchor(draft) == anchor(new)]
    return max(same or drafts, key=lambda draft: len(draft.body), default=None)


def _named_apart(old: Copy, new: Copy) -> Copy | None:
    """The old side, unless the marks leave it with the new side's own name."""
    before, now = versions_of(old)[0], versions_of(new)[0]
    if code_of(old) != code_of(new) or (before and before != now) or has_fused_stamps(old):
        return old
    if now is None:
        return old if old.text("effective") != new.text("effective") else None
    # The header was typed over and not tracked, so only the new side says what came before.
    pairs = {"supersedes": "revision", "supersedes_version": "version"}
    named = {pairs[name]: value for name, value in new.printed.items() if name in pairs}
    if not named or ("revision" in old.printed and before is None):
        return None
    kept = {
        name: value
        for name, value in old.printed.items()
        if name in ("code", "leaf") or (name not in pairs and value.text != new.text(name))
    }
    return replace(old, printed=kept | named)


def _ballooned(copy: Copy) -> Finding:
    return Finding(
        code="balloon-redline",
        message=(
            f"{copy.label} is a redline with its deletions in margin balloons. Its text was read"
            " as the new version; the old version was not recovered."
        ),
        action="Ingest a clean copy of the earlier version, if the catalogue needs it.",
    )


def _unnamed(copy: Copy, struck: Line, filing: str) -> Finding:
    return Finding(
        code="redline-old-unnamed",
        message=(
            f"{copy.label} is a redline whose marks do not show which version it changes, so only"
            " its new side was read."
        ),
        action="Ingest a clean copy of the earlier version, if the catalogue needs it.",
        source=cite(struck, filing),
    )
