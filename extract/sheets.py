"""Finds the sheets of a filing: each version of each schedule, as a clean copy would print it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from extract import report
from extract.copies import Copy
from extract.hints import NO_HINTS, Hints
from extract.identity import MissingHintsError, code_of, identify, meant_by
from extract.redline.marks import is_struck, new_side
from extract.redline.split import split_redlines
from extract.redline.unmarked import Previous
from extract.sheet import Sheet
from extract.survey import Survey
from extract.timezones import timezone_of
from extract.utilities import Utilities, load_utilities
from ingest.document import Document
from tariffs.schema import Finding, Origin

__all__ = ["Found", "Hints", "Previous", "find_sheets"]


@dataclass(frozen=True)
class Found:
    sheets: tuple[Sheet, ...]
    """In the filing's order. A redline gives two, its new side and then its old."""
    findings: tuple[Finding, ...]


def find_sheets(
    document: Document,
    hints: Hints = NO_HINTS,
    utilities: Utilities | None = None,
    previous: Previous | None = None,
) -> Found:
    survey = Survey(document, hints, load_utilities() if utilities is None else utilities)
    pages = document.pages
    if document.medium == "pdf":
        pages = tuple(new_side(page) if is_struck(page) else page for page in pages)
    found, others = survey.copies(survey.drafts(pages))
    copies, findings = split_redlines(found, survey, previous)
    sheets, unnamed = _sheets(copies, survey)
    covered = {piece.page.number for copy in found for piece in copy.draft.pieces}
    unread = [page for page in pages if page.number not in covered]
    findings += unnamed
    unrecorded = tuple(report.unrecorded_prices(others, document.sha256))
    if hints.schedule and len(sheets) == 1:
        # The user says that the document is this schedule, so those may be its prices.
        sheets = [replace(sheets[0], findings=sheets[0].findings + unrecorded)]
    else:
        findings += unrecorded
    findings += report.page_problems(unread, document.sha256)
    findings += report.utility_overruled(survey, found)
    if not found:
        findings.insert(0, report.no_tariff(document))
    return Found(tuple(sheets), tuple(findings))


def _sheets(copies: Sequence[Copy], survey: Survey) -> tuple[list[Sheet], list[Finding]]:
    document = survey.document
    meant = meant_by(survey.hints, copies)
    sheets = []
    unnamed: dict[tuple[str, ...], list[Copy]] = defaultdict(list)
    for copy in copies:
        try:
            identity, findings = identify(copy, survey.hints, meant=code_of(copy) in meant)
        except MissingHintsError as error:
            unnamed[error.args].append(copy)
            continue
        pages = list({piece.page.number: piece.page for piece in copy.draft.pieces}.values())
        first, last = copy.draft.extent
        origin = Origin(
            filing=document.sha256,
            name=document.name,
            medium="scan" if any(page.scanned for page in pages) else document.medium,
            side=copy.side,
            first=first,
            last=last,
        )
        findings += (*copy.findings, *report.page_problems(pages, document.sha256))
        findings += report.rival_dates(copy.draft, document.sha256)
        words = copy.utility.words if copy.utility else {}
        assumed = timezone_of(copy) is None
        sheets.append(Sheet(identity, origin, copy.lines, dict(words), tuple(findings), assumed))
    return sheets, [report.needs_hints(flags, lacking) for flags, lacking in unnamed.items()]
