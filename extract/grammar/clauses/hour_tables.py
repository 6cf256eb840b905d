"""Cuts a section on hours into statements, each with the labels and heads that govern it."""

from collections.abc import Iterator

from extract.grammar.clauses.windows import first_period
from extract.grammar.draft import Draft
from extract.grammar.heads import heads_over
from extract.grammar.meaning import lead_in
from extract.grammar.outline import Passage
from extract.grammar.strips import Field
from extract.grammar.text import Text, join

_NEXT_LABEL = r"(?<![,:]) (?=(?:On-Peak|Off-Peak|Mid-Peak|Shoulder|Discount)(?: Period| Hours)?:)"


def statements(
    draft: Draft, passages: list[Passage], index: int
) -> Iterator[tuple[Text, list[Text]]]:
    """Each sentence or cell, with the other words that govern it, nearest first."""
    passage = passages[index]
    above = [lead_in(each) for each in passage.above() if not each.is_heading]
    fields = passage.strip.fields
    row = _row_continued(draft, passages, index) or fields
    if len(row) == 1 and passage.strip.line.table is None:
        for sentence in passage.text.sentences():
            yield from ((line, above) for line in sentence.split(_NEXT_LABEL))
        return
    timed = tuple(f for f in row if draft.tags(f.text).first("time"))
    beside = [f.text for f in row if f not in timed]
    labels = [each.strip.fields[0].text for each in reversed(passages[:index])]
    label = [text for text in labels if first_period(draft, [text])][:1]
    heads = [
        each.strip.fields
        for each in passages[:index]
        if any(draft.tags(f.text).first("months", "season") for f in each.strip.fields)
        and not draft.tags(each.text).first("time")
    ]
    for cell in fields:
        column = cell if row is fields else max(timed, key=cell.overlap)
        over = join(_season_heads(draft, column, heads, timed)) if column in timed else Text()
        under = _days_under(draft, column, timed, passages[index + 1 : index + 2])
        named = [] if first_period(draft, beside) else label
        context = [*filter(None, [*(t for t in beside if t is not cell.text), over, *under])]
        yield from ((sentence, [*context, *named, *above]) for sentence in cell.text.sentences())


def _row_continued(draft: Draft, passages: list[Passage], index: int) -> tuple[Field, ...]:
    """The row above, where this line holds only more hours for that row's cells."""
    if not index or not passages[index].strip.on_page:
        return ()
    row, fields = passages[index - 1].strip.fields, passages[index].strip.fields
    timed = [each for each in row if draft.tags(each.text).first("time")]
    continues = len(row) > 1 and all(
        draft.tags(cell.text).kinds == {"time"} and any(cell.overlap(each) > 0 for each in timed)
        for cell in fields
    )
    return row if continues else ()


def _season_heads(
    draft: Draft, cell: Field, lines: list[tuple[Field, ...]], timed: tuple[Field, ...]
) -> list[Text]:
    seasonal = [
        tuple(f for f in line if draft.tags(f.text).first("months", "season")) for line in lines
    ]
    if all(len(line) == len(timed) for line in seasonal):
        return [line[timed.index(cell)].text for line in seasonal]
    return heads_over(cell, tuple(seasonal), timed)


def _days_under(
    draft: Draft, cell: Field, timed: tuple[Field, ...], below: list[Passage]
) -> list[Text]:
    fields = [f for each in below for f in each.strip.fields]
    only_days = all({tag.kind for tag in draft.tags(f.text).tags} == {"days"} for f in fields)
    if not fields or not only_days or cell not in timed:
        return []
    paired = len(fields) == len(timed)
    return [(fields[timed.index(cell)] if paired else max(fields, key=cell.overlap)).text]
