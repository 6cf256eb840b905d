"""Gathers a document's pieces into drafts: the runs of pages that make one copy of one sheet."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from functools import cached_property

from extract.furniture.piece import Piece
from extract.furniture.titles import (
    Title,
    begins_other_paper,
    is_name,
    is_opening,
    is_section,
    names_no_tariff,
    opens_soon,
    read_title,
)
from extract.lines import squeezed
from ingest.document import Line

_TITLE_WORD = re.compile(r"(?i)schedule|rider|rate|classification|tariff|clause")

_LETTERHEAD = re.compile(
    r"(?i)\b(?:company|corporation|cooperative|inc|llc|commission|d/b/a)\b|^\d+ \w|\b\d{5}\b"
)


@dataclass
class Draft:
    """One copy of a sheet, or a run of other matter between sheets."""

    pieces: list[Piece] = field(default_factory=list)

    @property
    def title(self) -> Title | None:
        return next((piece.title for piece in self.pieces if piece.title), None)

    def value(self, name: str) -> str | None:
        """As the last page that prints this field has it."""
        return next(filter(None, (piece.value(name) for piece in self.pieces[::-1])), None)

    @cached_property
    def name(self) -> str:
        """The title's words, without the code."""
        first = self.pieces[0]
        above = [
            line.text
            for line in first.names
            if is_name(line.text) and not _LETTERHEAD.search(line.text)
        ]
        below = [line.text for line in _title_tail(first)]
        own = [first.title.words] if first.title else []
        return " ".join(" ".join([*above[-3:], *own, *below]).split())

    @cached_property
    def body(self) -> tuple[Line, ...]:
        first, *later = self.pieces
        lines = first.body[len(_title_tail(first)) :]
        running = squeezed(self.name)
        for piece in later:
            skip = 0
            while skip < len(piece.body) and _repeats(piece.body[skip].text, running, piece):
                skip += 1
            lines += piece.body[skip:]
        return tuple(lines)

    @property
    def extent(self) -> tuple[int, int]:
        """First and last page of a PDF, or line of a text file."""
        pages = [piece.page.number for piece in self.pieces if piece.page.number]
        places = pages or [line.number or 0 for piece in self.pieces for line in piece.lines]
        return min(places, default=1), max(places, default=1)

    @property
    def place(self) -> str:
        first, last = self.extent
        unit = "page" if self.pieces[0].page.number else "line"
        return f"{unit} {first}" if first == last else f"{unit}s {first}-{last}"


def gather(pieces: Iterable[Piece], *, one_schedule: bool) -> list[Draft]:
    """With `one_schedule`, a page with a number of its own and no title goes with the last."""
    drafts: list[Draft] = []
    for whole in pieces:
        for piece in divided(whole, drafts[-1].title if drafts else None):
            if not (drafts and _continues(drafts[-1], piece, one_schedule)):
                drafts.append(Draft())
            drafts[-1].pieces.append(piece)
    return drafts


def divided(piece: Piece, running: Title | None) -> Iterator[Piece]:
    """The piece, cut wherever a title, an opening heading or another paper begins within it."""
    part = replace(piece, body=[], footer=[])
    for index, line in enumerate(piece.body):
        text = line.text
        title = _title_amid(piece, index, text, part.title or running)
        if title:
            names = _pop_names(part.body) if opens_soon(piece.body[index + 1 :]) else []
            if part.body or part.title:
                yield part
                part = Piece(piece.page)
            part.title, part.names, running = title, part.names + names, title
            continue
        begins = begins_other_paper(text) or is_opening(text)
        if begins and not all(is_name(earlier.text) for earlier in part.body):
            yield part
            part = Piece(piece.page)
        part.body.append(line)
    part.footer = piece.footer
    yield part


def _title_amid(piece: Piece, index: int, text: str, running: Title | None) -> Title | None:
    if len(text) > 160 or not _TITLE_WORD.search(text) or piece.body[index].table is not None:
        return None
    title = read_title(piece.body[index], text)
    if title is None:
        return None
    if opens_soon(piece.body[index + 1 : index + 6]):
        return title if title.plain or text.startswith(title.keyword) else None
    if piece.page.number:
        return None
    repeated = running and running.code == title.code and title.keyword.isupper()
    after = "".join(line.text for line in piece.body[index + 1 : index + 2])
    return title if repeated or (title.plain and not piece.title and is_section(after)) else None


def _pop_names(body: list[Line]) -> list[Line]:
    names: list[Line] = []
    while body and len(names) < 3 and body[-1].text.isupper() and is_name(body[-1].text):
        names.insert(0, body.pop())
    return names


def _title_tail(piece: Piece) -> list[Line]:
    """The first lines of the body that are really the rest of the title."""
    tail: list[Line] = []
    for line in piece.body[:4]:
        text = line.text
        if is_section(text):
            return tail
        if line.table is not None or len(line.cells) > 1 or (squeezed(text) and not is_name(text)):
            break
        tail.append(line)
    # With no known heading to end it, only a sheet that has no name yet takes a line for one.
    named = piece.title and (piece.title.words or piece.names)
    return [] if named or len(piece.body) == 1 else tail[:1]


def _repeats(text: str, running: str, piece: Piece) -> bool:
    words = squeezed(re.sub(r"(?i)\(?\bcont(?:inued|.d)\)?", "", text))
    if not words:
        return not text.strip("_-–— ")
    return words == running or (piece.title is not None and len(words) > 5 and words in running)


def _continues(draft: Draft, piece: Piece, one_schedule: bool) -> bool:
    last = draft.pieces[-1]
    first_words = [line.text for line in (*piece.names, *piece.body[:4])]
    if any(map(begins_other_paper, first_words)) and not piece.title:
        return False
    exhibits = {draft.value("exhibit"), piece.value("exhibit")}
    if None not in exhibits and len(exhibits) > 1:
        return False
    if _is_new_copy(draft, piece):
        return False
    if piece.title:
        return _same_title(draft, piece, piece.title)
    leaves = (draft.value("leaf"), piece.value("leaf"))
    if leaves[0] and leaves[1]:
        if leaves[0] == leaves[1]:
            return True
        if _heads_other_matter(piece):
            return False
        related = _stem(leaves[0]) == _stem(leaves[1]) and not _opens(piece)
        return related or one_schedule or _says_continued(last, piece)
    if leaves[1]:
        return draft.title is not None and not _opens(piece) and not _is_closed(last)
    fresh_exhibit = piece.value("exhibit") and not draft.value("exhibit") and piece.page.number
    if draft.title is None and not leaves[0]:
        return not (_opens(piece) and _opening_words(draft) is None and last.page is not piece.page)
    return not _is_closed(last) and not fresh_exhibit


def _same_title(draft: Draft, piece: Piece, title: Title) -> bool:
    if draft.title and draft.title.code == title.code:
        return True
    # A line that only looks like a title does not end a sheet whose own numbering runs on.
    last = draft.pieces[-1]
    pages = (last.value("page") or "", piece.value("page") or "")
    runs_on = all(pages) and int(pages[0]) + 1 == int(pages[1]) and piece.value("pages")
    return bool(draft.title and not _opens(piece) and not title.keyword.isupper() and runs_on)


def _is_new_copy(draft: Draft, piece: Piece) -> bool:
    """Whether the sheet starts again, as when its redline follows it."""
    last = draft.pieces[-1]
    same_leaf = piece.value("leaf") == draft.value("leaf")
    revisions = {
        squeezed(text or "") for text in (draft.value("revision"), piece.value("revision"))
    }
    if same_leaf and "" not in revisions and len(revisions) > 1:
        numbered = piece.value("page") not in (None, "1")
        return not numbered or _is_closed(last)
    if piece.page.number and last.page is not piece.page:
        restarts = piece.value("page") == "1" and piece.value("pages") and last.value("page")
        if restarts and (same_leaf or not piece.value("leaf")):
            return True
    if not _opens(piece) or (before := _opening_words(draft)) is None:
        return False
    now = _opening_words(Draft([piece])) or ""
    return SequenceMatcher(None, before, now, autojunk=False).ratio() > 0.8


def _opens(piece: Piece) -> bool:
    return opens_soon(piece.body)


def _opening_words(draft: Draft) -> str | None:
    for piece in draft.pieces:
        for index, line in enumerate(piece.body[:5]):
            if is_opening(line.text):
                return " ".join(after.text for after in piece.body[index : index + 4])[:200]
    return None


def _is_closed(piece: Piece) -> bool:
    return any(
        stamp.values["page"] == stamp.values["pages"] != "0" and "exhibit" not in stamp.values
        for stamp in piece.stamps("pages")
        if "page" in stamp.values
    )


def _says_continued(last: Piece, piece: Piece) -> bool:
    return any("continued" in stamp.values for stamp in last.footer + piece.header)


def _heads_other_matter(piece: Piece) -> bool:
    return names_no_tariff(piece.furniture)


def _stem(leaf: str) -> str:
    """Sheets 5, 5.1 and 5A are pages of one schedule."""
    return re.sub(r"(?<=\d)(?:[.-]\d+|-?[A-Z])$", "", leaf)
