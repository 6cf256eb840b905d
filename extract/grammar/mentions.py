"""Pairs each amount with its own words: the label before it, the unit after, the heads above."""

import re
from dataclasses import dataclass

from extract.grammar.figures import Figure, find_figures
from extract.grammar.heads import column_heads, heads_over
from extract.grammar.outline import Passage
from extract.grammar.strips import Field
from extract.grammar.text import Text, join

_UNIT_AFTER = re.compile(
    r"(?:,? ?(?:per |/ ?|for each )(?:[\w-]+ ){0,2}?"
    r"(?:kwh?|r?kvar?|kilowatt(?:[- ]?hour)?|month|day|year)\b)*",
    re.IGNORECASE,
)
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
    """Words at the start of the sentence that govern each of its amounts."""
    cell: Field | None = None
    heads: tuple[Text, ...] = ()
    """Top first."""
    column_scale: int | None = None
    """The currency that an earlier figure of the same column showed."""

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
            continue
        alone = len(passage.strip.fields) == 1 and passage.strip.fields[0].is_value
        for sentence in passage.label.sentences():
            mentions += _in_sentence(
                passage, sentence, alone and sentence.at[0] == passage.text.at[0]
            )
        for cell in passage.values:
            scale = next((s for above, s in reversed(signed) if above.overlap(cell) > 0), None)
            over = tuple(heads_over(cell, heads[passage], passage.values))
            ends = [figure.start for figure in cell.figures[1:]] + [None]
            for figure, end in zip(cell.figures, ends, strict=False):
                lead = cell.text.cut(0, figure.start) if figure is cell.figures[0] else Text()
                before, after = join([passage.label, lead]), cell.text.cut(figure.end, end)
                quote = join([passage.label, cell.text])
                mentions.append(
                    Mention(figure, passage, quote, before, after, Text(), cell, over, scale)
                )
                if figure.scale is not None and figure.number:
                    signed.append((cell, figure.scale))
    return mentions


def _in_sentence(passage: Passage, sentence: Text, alone: bool) -> list[Mention]:
    """Words between two amounts go to the first (`5¢ for on-peak`) or the next (`Winter: $5`)."""
    figures = find_figures(sentence, in_cell=alone)
    if not figures:
        return []
    units, rests = [], []
    for figure, end in zip(figures, [f.start for f in figures[1:]] + [None], strict=True):
        unit = _UNIT_AFTER.match(sentence.plain, figure.end, end or len(sentence.plain))
        assert unit is not None
        units.append(sentence.part(unit))
        rests.append(sentence.cut(unit.end(), end))
    opening = sentence.cut(0, figures[0].start)
    between = [rest.plain for rest in rests[:-1] if rest]
    labels_lead = bool(between) and (
        all(rest.endswith(("-", ":", "@", "=", " of")) for rest in between)
        or (bool(opening) and not opening.plain.endswith(":") and not rests[-1].plain.strip("."))
    )
    if not labels_lead:
        return [
            Mention(figure, passage, sentence, Text(), join([unit, rest]), opening)
            for figure, unit, rest in zip(figures, units, rests, strict=True)
        ]
    units[-1] = join([units[-1], rests[-1]])
    return [
        Mention(figure, passage, sentence, label, unit)
        for figure, label, unit in zip(figures, [opening, *rests], units, strict=False)
    ]
