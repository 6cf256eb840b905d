"""Findings about a filing: what in it became no sheet, and what the user can do about that."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from extract.copies import Copy
from extract.drafts import Draft
from extract.furniture.values import parse_date
from extract.lines import cite
from extract.survey import Survey
from ingest.document import Document, Page
from tariffs.schema import Finding, Source

_LACKS = {
    "--utility": ("names no utility that has a file", "--utility ID"),
    "--schedule": ("prints no code", "--schedule CODE"),
    "--effective": ("prints no version or effective date", "--effective YYYY-MM-DD"),
}
_MOST_LISTED = 100


def needs_hints(flags: Sequence[str], copies: Sequence[Copy]) -> Finding:
    labels = [_with_title(copy) for copy in copies]
    if len(labels) > _MOST_LISTED:
        labels[_MOST_LISTED:] = [f"and {len(labels) - _MOST_LISTED} more"]
    subject = "A sheet was" if len(copies) == 1 else f"{len(copies)} sheets were"
    lacks = " and ".join(_LACKS[flag][0] for flag in flags)
    action = f"Ingest it again with {' '.join(_LACKS[flag][1] for flag in flags)}"
    if "--utility" in flags:
        action += ", or describe the utility in the catalogue's utilities/ folder"
    return Finding(
        code="needs-hint",
        message=(
            f"{subject} found and not recorded, because {'it' if len(copies) == 1 else 'each'}"
            f" {lacks}: {'; '.join(labels)}."
        ),
        action=f"{action}.",
    )


def _with_title(copy: Copy) -> str:
    code, name = copy.text("code"), copy.draft.name
    return f"{code}, {name} ({copy.draft.place})" if code and name else copy.label


def unrecorded_prices(others: Sequence[Draft], filing: str) -> Iterator[Finding]:
    """Matter that is set out as a tariff and states prices, and yet became no sheet."""
    for draft in others:
        stamped = draft.title or draft.value("effective") or draft.value("revision")
        if (stamped or draft.opening) and (rates := draft.rates):
            yield Finding(
                code="unrecorded-prices",
                message=(
                    f"The text at {draft.place} looks like a tariff and states prices, but has no"
                    " title or sheet number of its own, so it is in no record."
                ),
                action="If it is a tariff, save it as a file and ingest that with --schedule CODE.",
                source=cite(rates[0], filing),
            )


def no_tariff(document: Document) -> Finding:
    return Finding(
        code="no-tariff",
        message=f"{document.name} holds no tariff: no schedule, rider or leaf was found in it.",
        action="If it is one schedule, ingest it with --utility, --schedule and --effective.",
    )


def page_problems(pages: Sequence[Page], filing: str) -> Iterator[Finding]:
    """One finding for each fault, with every page that has it."""
    having: dict[str, list[int | None]] = defaultdict(list)
    for page in pages:
        for problem in page.problems:
            having[problem].append(page.number)
    for problem, numbers in having.items():
        first, listed = numbers[0], ", ".join(map(str, numbers))
        subject = f"Page {listed}" if len(numbers) == 1 else f"Each of pages {listed}"
        yield Finding(
            code="page-problem",
            message=f"{subject if first else 'The file'} was not read in full: {problem}.",
            action="Look at the page. Correct any record that it bears on, or accept this.",
            source=Source(filing=filing, page=first, line=None if first else 1, quote=problem),
        )


def rival_dates(draft: Draft, filing: str) -> Iterator[Finding]:
    """Two dates on one leaf of a text file may have been headings over two sets of prices."""
    seen: dict[str | None, date] = {}
    for piece in draft.pieces:
        day = None if piece.page.number else parse_date(piece.value("effective") or "")
        if day and (first := seen.setdefault(piece.value("leaf"), day)) != day:
            yield Finding(
                code="several-dates",
                message=f"The sheet prints two effective dates, {first} and {day}.",
                action="Check which prices belong to which date; correct them, or accept this.",
                source=cite(piece.stamps("effective")[0].line, filing),
            )
            return


def utility_overruled(survey: Survey, copies: Sequence[Copy]) -> Iterator[Finding]:
    hinted = survey.hints.utility
    printed = sorted({copy.utility.id for copy in copies if copy.utility})
    if hinted and printed and hinted.lower() not in printed:
        yield Finding(
            code="hint-disagrees",
            message=f"--utility {hinted} was not used: the sheets name {', '.join(printed)}.",
            action="Check that this is the file you meant; a hint supplies only what is missing.",
        )
