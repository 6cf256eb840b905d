"""The column heads that stand over a table's cell."""

from collections.abc import Sequence
from typing import NamedTuple

from extract.grammar.outline import Passage
from extract.grammar.strips import Field
from extract.grammar.text import Text, join

HeadLine = tuple[Field, ...]
# Neighbouring ruled cells can overlap by the width of a rule, in points.
_BORDER = 2


class Heads(NamedTuple):
    lines: tuple[HeadLine, ...] = ()
    """Those that stand clear of the labels, top first."""
    fields: tuple[Field, ...] = ()
    """All that is printed on those lines."""


def column_heads(passages: list[Passage]) -> dict[Passage, Heads]:
    """The heads above each priced row."""
    found: dict[Passage, Heads] = {}
    waiting: list[Passage] = []
    heads = Heads()
    first_row: Passage | None = None
    for passage in passages:
        if passage.values:
            fresh = {each: line for each in waiting if (line := _over(each, passage))}
            if any(line[-1].right > passage.values[0].left for line in fresh.values()):
                fields = tuple(field for each in fresh for field in each.strip.fields)
                heads, first_row = Heads(tuple(fresh.values()), fields), passage
            elif first_row and not _same_table(first_row, passage, heads):
                heads, first_row = Heads(), None
            found[passage], waiting = heads, []
        elif passage.strip.is_priced or _is_prose(passage):
            waiting = []
        elif passage.is_heading and passage.strip.on_page:
            waiting = [passage]
        else:
            waiting.append(passage)
    return found


def _is_prose(passage: Passage) -> bool:
    fields = passage.strip.fields
    return len(fields) == 1 and not passage.title and passage.strip.line.table is None


def _over(passage: Passage, row: Passage) -> HeadLine:
    """The fields of a line that stand clear of a row's label."""
    fields = passage.strip.fields
    labels = row.strip.fields[: -len(row.values)]
    if len(fields) == 1 and passage.strip.line.table is None and not passage.strip.on_page:
        return ()
    if not row.strip.on_page and fields[-1].right < row.values[-1].right and len(fields) > 1:
        # A converter dropped the empty cells on the left of this line.
        shift = row.values[-1].right - fields[-1].right
        if len(fields) == len(row.values) and shift == len(labels) == 1:
            return tuple(Field(f.text, f.left + shift, f.right + shift) for f in fields)
    edge = (labels[0].left + row.values[0].left) / 2 if labels else float("-inf")
    return tuple(
        field for field in fields if field.left >= edge and not field.text.search(r"\d\.\d\d")
    )


def _same_table(first: Passage, row: Passage, heads: Heads) -> bool:
    sections = [[*each.above()][-1:] for each in (first, row)]
    under = any(each is first.parent and not each.is_heading for each in row.above())
    as_wide = len(first.values) == len(row.values)
    # A lone price may stand under a season by chance, but hardly under the wrong unit.
    by_unit = sum(bool(head.text.search(r"(?:per |/)k")) for head in heads.fields) > 1
    aligned = (len(row.values) > 1 or by_unit) and all(
        any(cell.overlap(above) > 0 for above in first.values) for cell in row.values
    )
    if aligned and row.strip.on_page and sections[0] == sections[1]:
        return True
    return under or (as_wide and (len(row.values) > 1 or sections[0] == sections[1]))


def heads_over(cell: Field, lines: Sequence[HeadLine], cells: tuple[Field, ...]) -> list[Text]:
    """The heads of one cell, top first. A line with fewer heads than the next spans columns."""
    texts = []
    in_text = cell.right - cell.left == 1
    for index, line in enumerate(lines):
        # In a text file's table, a head that spans columns stands in the first of them.
        reaching = [head for head in line if head.left <= cell.left] if in_text else line
        if not reaching:
            continue
        nearest = max(reaching, key=cell.overlap)
        below = lines[index + 1 :]
        among = [head for head in line if head.right > cells[0].left - _reach(cells)]
        spans = len(among) < len(cells) and (
            len(among) > 1 or not below or _centred(nearest, cells)
        )
        near_enough = not cell.ruled and nearest in among and (spans or len(among) == len(cells))
        if cell.overlap(nearest) > (_BORDER if cell.ruled else 0) or near_enough:
            texts.append(nearest.text)
    return texts


def side_heads(heads: Heads, cells: tuple[Field, ...]) -> Text:
    """The heads to the left and right of a row's prices."""
    left, right = cells[0].left + _BORDER, cells[-1].right - _BORDER
    return join(head.text for head in heads.fields if head.right < left or head.left > right)


def _reach(cells: tuple[Field, ...]) -> float:
    """How far to the left of its figures a column's head may end."""
    width = cells[0].right - cells[0].left
    return 0 if width == 1 else width


def _centred(head: Field, cells: tuple[Field, ...]) -> bool:
    middle = (cells[0].left + cells[-1].right) / 2
    return head.left <= middle <= head.right
