"""Takes what stands in a page's margin out of its lines: change symbols and Word's balloons."""

import re

from extract.lines import around
from ingest.document import Cell, Line, Page, Span

_LETTERS = "[CDILMNRSTZ]{1,2}"
_BRACKETED = re.compile(rf"(?:[(\[]{_LETTERS}(?:[,/] ?{_LETTERS})*[)\]] ?)+")
_BARE = re.compile(rf"{_LETTERS}(?:[,/ ]{_LETTERS})*|[|│]+")
_BALLOON = re.compile(r"(?:Deleted|Formatted(?: Table)?|Moved \w+ \[\d+\]|Comment(?:ed)? \[\w+\]):")
# A first word that could begin one of those.
_SUSPECT = re.compile(rf"[(\[]?{_LETTERS}\b|[|│]|Deleted:|Formatted|Moved|Comment")
_PRICED = re.compile(r"\.\d+\)?¢?$|¢$|\bkWh?$|/(?:kWh?|month)$")
_RIGHT_MARGIN = 0.85


def has_balloons(page: Page) -> bool:
    return any(line.text.startswith("Deleted:") for line in page.asides) or any(
        line.cells[-1].spans[0].text == "Deleted:" for line in page.lines
    )


def without_margins(line: Line, page: Page) -> Line | None:
    last = line.cells[-1].spans
    if len(line.cells) == 1 and not (_SUSPECT.match(last[0].text) or last[-1].text[-1] in ")]"):
        return line
    cells = list(line.cells)
    while cells and _is_marginal(cells[-1], page, alone=len(cells) == 1):
        cells.pop()
    if len(cells) > 1 or _BRACKETED.fullmatch(last[-1].text):
        cells = _without_symbols(cells)
    if cells == list(line.cells):
        return line
    if not any(cell.spans for cell in cells):
        return None
    return line._replace(cells=tuple(cells), box=around(cell.box for cell in cells))


def _is_marginal(cell: Cell, page: Page, *, alone: bool) -> bool:
    if not cell.spans or cell.spans[0].text[:1].islower():
        return False
    text = cell.text
    if _BALLOON.match(text):
        return True
    at_edge = bool(cell.box and page.width and cell.box[0] > _RIGHT_MARGIN * page.width)
    if _BRACKETED.fullmatch(text):
        return at_edge or not alone
    return at_edge and cell.columns is None and bool(_BARE.fullmatch(text))


def _without_symbols(cells: list[Cell]) -> list[Cell]:
    """`$4.10 (I)` is a price that was increased. The symbol may be all that parts two columns."""
    kept: list[Cell] = []
    before = ""
    for cell in cells:
        runs: list[list[Span]] = [[]]
        for span in cell.spans:
            if (
                span.text[-1:] in ")]"
                and _BRACKETED.fullmatch(span.text)
                and _PRICED.search(before)
            ):
                runs.append([])
            else:
                runs[-1].append(span)
            before = span.text
        if len(runs) == 1:
            kept.append(cell)
        elif cell.columns is None:
            kept += [Cell(tuple(run), around(s.box for s in run)) for run in runs if run]
        elif spans := tuple(span for run in runs for span in run):
            kept.append(cell._replace(spans=spans))
    return kept
