"""Peels the header and footer from the edges of a PDF's pages."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from extract.furniture.margins import has_balloons, without_margins
from extract.furniture.piece import Piece
from extract.furniture.stamps import Stamp, StampReader, skip_gap, with_superseded
from extract.furniture.titles import Title, is_name, is_section, read_title
from extract.furniture.values import parse_date
from extract.lines import MONEY, tabbed, unspaced
from ingest.document import Line, Page

_EDGE_LINES = 14
_EDGE_SHARE = 0.3
_MOST_UNSTAMPED = 6
_PRICE = re.compile(rf"{MONEY.pattern}|\d\.\d{{3,}}", re.IGNORECASE)
_COMPANY = re.compile(
    r"(?i)\b(?:light|power|electric|energy|gas|edison|service)\b.*\b(?:company|corporation|inc|llc)\.?$"
)
_DIGITS, _NOT_LETTERS = re.compile(r"\d+"), re.compile(r"[\W\d]+")
# A name's initial looks like an outline's label.
_SIGNATURE = re.compile(r"^[A-Z]\. [A-Z]\. |(?i:president|officer|director|manager|secretary)")
_PAGE_NUMBER = re.compile(r"[-– ]*\d{1,4}[-– ]*|[_\W]+")


class _Row(NamedTuple):
    line: Line
    stamps: list[Stamp]
    rest: str
    """The words that no stamp accounts for."""


class PagePeeler:
    def __init__(self, pages: Sequence[Page], reader: StampReader) -> None:
        self._reader = reader
        self._rows: dict[str, _Row] = {}
        distinct = list(_distinct(pages))
        counts = Counter(key for page in distinct for key in {_place(x) for x in _edges(page)})
        least = max(2, (len(distinct) + 1) // 2)
        self._running = {key for key, count in counts.items() if count >= least}

    def peel(self, page: Page) -> Piece:
        lines = [kept for line in page.lines if (kept := without_margins(line, page))]
        piece = Piece(page)
        header = self._edge(lines[:_EDGE_LINES], page, top=True)
        lines = lines[len(header) :]
        footer = self._edge(lines[: -_EDGE_LINES - 1 : -1], page, top=False)[::-1]
        piece.body = lines[: len(lines) - len(footer)]
        for row in header:
            title = _title_of(row)
            if title and (piece.title is None or (title.plain and not piece.title.plain)):
                piece.title = title
            elif row.rest and not row.stamps:
                piece.names.append(row.line)
        piece.header = self._stamps(header)
        piece.footer = self._stamps(footer)
        piece.loose = [row.rest for row in header if row.stamps] + [row.rest for row in footer]
        if page.asides and not has_balloons(page):
            piece.footer += self._stamps([self._row(aside) for aside in page.asides])
        return piece

    def _edge(self, lines: Sequence[Line], page: Page, *, top: bool) -> list[_Row]:
        """The rows from the page's edge to its innermost stamp, title or running line."""
        rows: list[_Row] = []
        depth = 0
        for line in lines:
            row = self._row(line)
            near = _near_edge(line, page, top=top)
            heading = not row.stamps and is_section(row.rest) and not _SIGNATURE.search(row.rest)
            if heading or _PRICE.search(row.rest):
                break
            # A stamp's date may have wrapped onto a line of its own.
            adjoining = all(parse_date(outer.rest) for outer in rows[depth:])
            rows.append(row)
            if row.stamps and not row.rest:
                furniture = near or adjoining
            else:
                furniture = near and self._is_furniture(row, rows[:-1], top=top)
            if furniture:
                depth = len(rows)
            elif len(rows) - depth > _MOST_UNSTAMPED or not _could_be_furniture(row, top=top):
                break
        return rows[:depth]

    def _is_furniture(self, row: _Row, outer: Sequence[_Row], *, top: bool) -> bool:
        outermost = not outer
        # Beside other words, a sheet's number is an entry in a list of riders, unless it is the
        # first thing to name the page.
        named = not top or any(_title_of(each) or _has_leaf(each) for each in outer)
        cited = named and all(stamp.values.keys() == {"leaf"} for stamp in row.stamps)
        if (row.stamps and not cited) or (outermost and _PAGE_NUMBER.fullmatch(row.rest)):
            return True
        first = row.rest.partition("\t")[0].partition(", a ")[0]
        if _COMPANY.search(first) and is_name(first.rstrip(".")):
            return True
        if (title := _title_of(row)) and not row.stamps:
            # Under a page's title, another code is the body's; a footer repeats it in capitals.
            rivals = [each for each in map(_title_of, outer) if each and each.plain]
            own = all(each.code == title.code for each in rivals)
            if own if top else outermost and title.keyword.isupper():
                return True
        # A table's heads also recur at the top of each page that it runs on to.
        tabular = row.line.table is not None or len(row.line.cells) > 2
        return _place(row.line) in self._running and not (top and tabular)

    def _row(self, line: Line) -> _Row:
        text = tabbed(line)
        if text not in self._rows:
            self._rows[text] = self._read_row(line, text)
        _, stamps, rest = self._rows[text]
        return _Row(line, [stamp._replace(line=line) for stamp in stamps], rest)

    def _read_row(self, line: Line, text: str) -> _Row:
        stamps: list[Stamp] = []
        rest = []
        position = 0
        while position < len(text):
            chain = self._reader.chain(line, text, position)
            end = skip_gap(text, chain[-1].end) if chain else position
            cell_end = text.find("\t", end) % (len(text) + 1)
            if chain and text[end - 1 : end] == "\t":
                cell_end = end - 1
            elif chain and end < cell_end and not _is_stamped(chain, text[end:cell_end]):
                end = max(text.rfind("\t", position, end) + 1, position)
                chain = [stamp for stamp in chain if stamp.end <= end]
            stamps += chain
            rest.append(text[end:cell_end])
            position = cell_end + 1
        return _Row(line, stamps, "\t".join(part for part in rest if part.strip()))

    def _stamps(self, rows: list[_Row]) -> list[Stamp]:
        """The rows' stamps, and any that stand after other words or wrap onto another line."""
        stamps = with_superseded([stamp for row in rows for stamp in row.stamps])
        loose = [(row.line, words) for row in rows if (words := _unexplained(row))]
        if loose:
            found = self._reader.search(loose[0][0], " ".join(words for _, words in loose))
            stamps += (stamp for stamp in found if stamp.values.keys() != {"leaf"})
        return stamps


def _unexplained(row: _Row) -> str:
    """The words of a row that no form has read, bar those about a superseded sheet."""
    words = " ".join([*(stamp.text for stamp in row.stamps if stamp.open_ended), row.rest]).strip()
    if not words or _title_of(row) or re.match(r"(?i)supersed|cancel", row.line.text):
        return ""
    return words


def _has_leaf(row: _Row) -> bool:
    return any("leaf" in stamp.values for stamp in row.stamps)


def _is_stamped(chain: list[Stamp], rest: str) -> bool:
    """`Effective June 1, 2021, the Company will` only begins like a stamp."""
    return any(stamp.values for stamp in chain) and not rest[0].islower() and len(rest) < 70


def _title_of(row: _Row) -> Title | None:
    title = read_title(row.line, row.rest)
    if title and not title.plain and title.words:
        # `Rider BA` among other words is a title only where it begins or ends the line.
        ends = (row.rest.startswith(title.keyword), row.rest.rstrip('")”').endswith(title.code))
        return title if any(ends) and row.line.table is None else None
    return title


def _could_be_furniture(row: _Row, *, top: bool) -> bool:
    words = len(row.rest.split())
    return bool(row.stamps) or words <= (6 if top else 12) or is_name(row.rest)


def _near_edge(line: Line, page: Page, *, top: bool) -> bool:
    if not (line.box and page.height):
        return True
    share = line.box[1] / page.height
    return share < _EDGE_SHARE if top else share > 1 - _EDGE_SHARE


def _distinct(pages: Sequence[Page]) -> Iterator[Page]:
    """Every line recurs on a second copy of a page, so copies say nothing of running lines."""
    seen: set[str] = set()
    for page in pages:
        middle = len(page.lines) // 2
        lines = page.lines[max(middle - 3, 0) : middle + 3]
        sample = {_NOT_LETTERS.sub("", unspaced(line)) for line in lines} - {""}
        if 2 * len(sample & seen) <= len(sample):
            yield page
        seen |= sample


def _edges(page: Page) -> tuple[Line, ...]:
    return page.lines[:6] + page.lines[6:][-8:]


def _place(line: Line) -> tuple[str, int]:
    return _DIGITS.sub("#", unspaced(line)), round(line.box[1] / 12) if line.box else 0
