"""Pairs each amount with its own words: the label before it, the unit after, the heads above."""

import re
from dataclasses import dataclass, replace

from extract.grammar.figures import Figure, find_figures
from extract.grammar.heads import column_heads, heads_over, side_heads
from extract.grammar.outline import Passage
from extract.grammar.strips import Field
from extract.grammar.text import Text, join

_UNIT_AFTER = re.compile(
    r"(?:,? ?(?:per |/ ?|for each )(?:[\w-]+ ){0,2}?"
    r"(?:kwh?|r?kvar?|kilowatt(?:[- ]?hour)?|month|day|year|sign)\b)*",
    re.IGNORECASE,
)
_SIGNS_IN_A_COLUMN = 4
_IS_PROSE = re.compile(r"\b(?:shall|will|may|must|is|are|pays?)\b")


@dataclass(frozen=True, eq=False)
class Mention:
    figure: Figure
    passage: Passage
    quote: Text
    """The sentence, or the row's label and this cell."""
    before: Text
    after: Text
    shared: Text = Text()  # noqa: RUF009
    """Words that govern each amount: the start of the sentence, or a row's other cells."""
    cell: Field | None = None
    heads: tuple[Text, ...] = ()
    """Top first."""
    column_scale: int | None = None
    """The currency that an earlier figure of the same column showed."""
    side_heads: Text = Text()  # noqa: RUF009
    """The table's heads that stand over no price, as over its labels."""

    @property
    def in_prose(self) -> bool:
        return self.cell is None and bool(_IS_PROSE.search(self.quote.plain))

    @property
    def words(self) -> Text:
        return join([self.shared, self.before, self.after])


def find_mentions(passages: list[Passage]) -> list[Mention]:
    heads = column_heads(passages)
    mentions: list[Mention] = []
    signed: list[tuple[Field, int]] = []
    for passage in passages:
        if not passage.strip.is_priced:
            if passage.is_heading or (len(passage.strip.fields) == 1 and not passage.title):
                signed.clear()
            continue
        alone = len(passage.strip.fields) == 1 and passage.strip.fields[0].is_value
        for sentence in passage.label.sentences():
            mentions += _in_sentence(
                passage, sentence, alone and sentence.at[0] == passage.text.at[0]
            )
        remarks = join(cell.text for cell in passage.values if not (cell.is_value or cell.figures))
        aside = (
            side_heads(heads[passage], passage.values)
            if passage.values and passage.strip.on_page
            else Text()
        )
        for cell in passage.values:
            shared = join([remarks, _unit_at_the_end(cell, passage.values)])
            scale = next((s for above, s in reversed(signed) if above.overlap(cell) > 0), None)
            signs = sum(above.overlap(cell) > 0 for above, _ in signed[-12:])
            over = tuple(heads_over(cell, heads[passage].lines, passage.values))
            ends = [figure.start for figure in cell.figures[1:]] + [None]
            for printed, end in zip(cell.figures, ends, strict=False):
                figure = _if_sign_misread(printed, signs)
                lead = cell.text.cut(0, figure.start) if printed is cell.figures[0] else Text()
                before, after = join([passage.label, lead]), cell.text.cut(figure.end, end)
                quote = join([passage.label, cell.text])
                mentions.append(
                    Mention(figure, passage, quote, before, after, shared, cell, over, scale, aside)
                )
                if figure.scale is not None and figure.number:
                    signed.append((cell, figure.scale))
    return mentions


def _unit_at_the_end(cell: Field, cells: tuple[Field, ...]) -> Text:
    """A row of bare figures can give their unit once, after the last."""
    last = cells[-1]
    if cell is last or not (cell.figures and last.figures) or cell.text.cut(cell.figures[-1].end):
        return Text()
    unit = last.text.cut(last.figures[-1].end)
    return unit if unit.search(r"^(?:per |/)") else Text()


def _if_sign_misread(figure: Figure, signs_above: int) -> Figure:
    """OCR turns `$` into 5, 8 or 3, so a bare figure in a column of signs may be ten times off."""
    if signs_above < _SIGNS_IN_A_COLUMN or not re.fullmatch(r"[358]\d+\.\d+", figure.text.plain):
        return figure
    return replace(figure, flaw="its column prints a dollar sign, and its first digit may be one")


def _in_sentence(passage: Passage, sentence: Text, alone: bool) -> list[Mention]:
    """Words between two amounts go to the first (`5¢ for on-peak`) or the next (`Winter: $5`)."""
    figures = find_figures(sentence, in_cell=alone)
    if not figures:
        return []
    units, rests, afters = [], [], []
    for figure, end in zip(figures, [f.start for f in figures[1:]] + [None], strict=True):
        unit = _UNIT_AFTER.match(sentence.plain, figure.end, end or len(sentence.plain))
        assert unit is not None
        units.append(sentence.part(unit))
        rests.append(sentence.cut(unit.end(), end))
        afters.append(sentence.cut(figure.end, end))
    opening = sentence.cut(0, figures[0].start)
    between = [rest.plain for rest in rests[:-1] if rest]
    labels_lead = bool(between) and (
        all(rest.endswith(("-", ":", "@", "=", " of", "Charge")) for rest in between)
        or (bool(opening) and not opening.plain.endswith(":") and not rests[-1].plain.strip("."))
    )
    if not labels_lead:
        return [
            Mention(figure, passage, sentence, Text(), after, opening)
            for figure, after in zip(figures, afters, strict=True)
        ]
    units[-1] = afters[-1]
    return [
        Mention(figure, passage, sentence, label, unit)
        for figure, label, unit in zip(figures, [opening, *rests], units, strict=False)
    ]
