"""Looks through a document for the copies of tariff sheets, among whatever else it holds."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from extract.copies import Copy
from extract.drafts import Draft
from extract.furniture.flowing import flowing_pieces
from extract.furniture.paged import PagePeeler
from extract.furniture.stamps import StampReader
from extract.furniture.titles import is_name, names_no_tariff
from extract.gathering import gather
from extract.hints import Hints
from extract.identity import says_proposed
from extract.lines import MONEY, tabbed
from extract.printed import read_printed, self_named_rider
from extract.utilities import Utilities
from extract.utilities.recognise import named_in
from ingest.document import Document, Line, Page
from tariffs.schema import Finding

_PROPOSALS = re.compile(r"(?i)\bproposed\b.{0,40}\b(?:tariffs?|rate schedules|sheets|leaves)\b")
_PRESENT = re.compile(r"(?i)\b(?:current|present|existing|approved)\b.{0,40}\b(?:tariff|schedules)")


class Survey:
    """Reads pages as drafts and copies, by the forms of the utilities that the document names."""

    def __init__(self, document: Document, hints: Hints, utilities: Utilities) -> None:
        self.document, self.hints = document, hints
        self.named = named_in(_edge_text(document), utilities.values())
        hinted = utilities.get((hints.utility or "").lower())
        # A hint that names no known utility says that the sheets are of none, whatever they print.
        self._own = [] if hints.utility and not hinted else self.named
        self._fallback = hinted if hinted in self._own or not self._own else None
        styles = [*self.named[:3], *([hinted] if hinted else [])]
        self._reader = StampReader(template for utility in styles for template in utility.forms)
        paged = document.medium == "pdf"
        self._peeler = PagePeeler(document.pages, self._reader) if paged else None

    def drafts(self, pages: Sequence[Page]) -> list[Draft]:
        if self._peeler:
            pieces = [self._peeler.peel(page) for page in pages if page.lines or page.problems]
        else:
            pieces = [piece for page in pages for piece in flowing_pieces(page, self._reader)]
        return gather(pieces, one_schedule=self.hints.schedule is not None)

    def copies(self, drafts: Sequence[Draft]) -> tuple[list[Copy], list[Draft]]:
        """The drafts that are tariff sheets, as copies, and those that might have been."""
        candidates = list(_without_other_matter(drafts))
        chosen = [draft for draft in candidates if _is_tariff(draft)]
        if not chosen:
            chosen = _bare_tariffs(drafts if self.hints.schedule else candidates, self.hints)
        taken = set(map(id, chosen))
        parts: list[list[Copy]] = [[]]
        proposed, exhibit = False, None
        for draft in drafts:
            if draft.value("exhibit") not in (exhibit, None):
                proposed, exhibit = proposed and not parts[-1], draft.value("exhibit")
                parts.append([])
            if id(draft) in taken:
                parts[-1].append(replace(self.copy(draft), proposed=proposed))
            elif (heading := _part_heading(draft)) is not None:
                proposed = heading
                parts.append([])
        copies = [copy for part in parts for copy in _with_their_neighbours(part)]
        return copies, [draft for draft in candidates if id(draft) not in taken]

    def copy(self, draft: Draft) -> Copy:
        furniture = "\n".join(piece.furniture for piece in draft.pieces)
        own = named_in(furniture, self._own) if len(self._own) > 1 else self._own
        utility = next(iter(own), self._fallback or next(iter(self._own), None))
        filing = self.document.sha256
        printed = read_printed(draft, utility, filing, self.hints.schedule)
        findings = []
        untitled = "code" not in printed and not draft.name and not self.hints.schedule
        if untitled and (code := self_named_rider(draft, filing)):
            printed["code"] = code
            findings.append(
                Finding(
                    code="inferred-code",
                    message=f"The sheet has no title. Its text most often cites Rider {code.text}.",
                    action="Accept this if that is the rider; else ingest with --schedule CODE.",
                    source=code.source,
                )
            )
        return Copy(draft, utility, printed, draft.body, findings=tuple(findings))


def _edge_text(document: Document) -> str:
    """The lines in which a document might print whose it is."""
    lines: list[Line] = []
    for page in document.pages:
        short = page.number is None or len(page.lines) < 20
        lines += page.lines if short else page.lines[:8] + page.lines[-8:]
    texts = (tabbed(line) for line in lines)
    return "\n".join(text for text in texts if len(text) < 250 and text[-1:] != ".")


def _without_other_matter(drafts: Sequence[Draft]) -> Iterator[Draft]:
    """Service regulations run on over leaves that may have lost the heading which says so."""
    running = False
    for draft in drafts:
        leaf = draft.value("leaf")
        anonymous = not (draft.title or draft.opening or (draft.name and (leaf or "").isdigit()))
        other = _is_other_matter(draft) or (running and anonymous)
        running = other and leaf is not None
        if draft.body and not other:
            yield draft


def _is_other_matter(draft: Draft) -> bool:
    """Whether it says that it is an index, a letter, service regulations or the like."""
    if draft.is_paper:
        return True
    headers = [] if draft.title else [piece.furniture for piece in draft.pieces]
    # A whole book of schedules may be headed "Rates, Rules and Regulations".
    said = any(map(names_no_tariff, (draft.name, *headers)))
    heads = names_no_tariff(" ".join(draft.name.split()[:3]))
    return said and not ((draft.title or (draft.opening and not heads)) and draft.rates)


def _is_tariff(draft: Draft) -> bool:
    stamped = any(draft.value(name) for name in ("leaf", "effective", "supersedes_code", "code"))
    if draft.title:
        return bool(stamped or draft.opening or draft.rates)
    numbered = re.search(r"\d", draft.value("leaf") or draft.value("code") or "")
    return bool(numbered and (draft.opening or draft.rates))


def _bare_tariffs(drafts: Sequence[Draft], hints: Hints) -> list[Draft]:
    """In a document with no titled or numbered sheet, the prices under a tariff's headings."""
    priced = [
        draft
        for draft in drafts
        if not draft.is_paper and (draft.rates or any(MONEY.search(x.text) for x in draft.body))
    ]
    shaped = [d for d in priced if d.opening and d.rates]
    if shaped or not hints.schedule:
        return shaped
    return sorted(priced, key=lambda draft: -len(draft.rates))[:1]


def _part_heading(draft: Draft) -> bool | None:
    """Whether a heading here says that the sheets after it are proposed, if one says either."""
    verdict = None
    for line in (line for piece in draft.pieces for line in (*piece.names, *piece.body)):
        if len(line.cells) == 1 and len(line.cells[0].spans) < 16:
            present, proposed = (form.search(line.text) for form in (_PRESENT, _PROPOSALS))
            if (present or proposed) and is_name(line.text):
                verdict = not present
    return verdict


def _is_dated(copy: Copy) -> bool:
    return "effective" in copy.printed or "ordered" in copy.printed


def _with_their_neighbours(part: list[Copy]) -> list[Copy]:
    """A leaf that lost its footer is a proposal where every other leaf of its exhibit is."""
    dated = [copy for copy in part if _is_dated(copy)]
    if not (dated and all(map(says_proposed, dated))):
        return part
    return [copy if _is_dated(copy) else replace(copy, proposed=True) for copy in part]
