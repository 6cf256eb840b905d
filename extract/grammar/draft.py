"""What the recognisers have made of a sheet so far, and which words and amounts they claimed."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal

from extract.grammar.columns import in_reading_order
from extract.grammar.figures import Figure
from extract.grammar.mending import with_strays_reunited, with_words_mended
from extract.grammar.mentions import Mention, find_mentions
from extract.grammar.outline import Passage, build_outline
from extract.grammar.paragraphs import join_paragraphs
from extract.grammar.qualifiers import qualifiers
from extract.grammar.script import Script
from extract.grammar.strips import read_strips
from extract.grammar.tags import Tagged, tagger
from extract.grammar.text import Text
from extract.grammar.unstack import unstack
from extract.sheet import Amount, Sheet
from tariffs import schema
from tariffs.schema import Charge, Fact, Finding, Note, Source

_CHECK_THE_SHEET = "Read the words on the sheet, then correct the record or accept this finding."


class Draft:
    def __init__(self, sheet: Sheet) -> None:
        self.identity = sheet.identity
        self.script = Script(sheet.origin.filing)
        self.strips = in_reading_order(with_words_mended(read_strips(sheet.lines, self.script)))
        self.passages = build_outline(with_strays_reunited(unstack(join_paragraphs(self.strips))))
        self.mentions = find_mentions(self.passages)
        self._tagger = tagger(tuple(sorted(sheet.words.items())))
        self._claimed: set[int] = set()

        self.charges: list[Charge] = []
        self.demands: dict[str, schema.Demand] = {}
        self.minimums: list[schema.Minimum] = []
        self.seasons: dict[str, schema.Season] = {}
        self.clocks: list[schema.Clock] = []
        self.holidays: schema.Holidays | None = None
        self.provisions: list[schema.Provision] = []
        self.riders: list[schema.RiderUse] = []
        self.applies: Literal["included", "added", "elected"] | None = None
        self.unpriced: list[schema.Unpriced] = []
        self.facts: dict[str, Fact] = {}
        self.availability: list[schema.Limit] = []
        self.totals: list[schema.Total] = []
        self.notes: list[Note] = []
        self.findings: list[Finding] = []
        self.amounts: dict[int, Amount] = {}
        self.defined_in: dict[str, Text] = {}
        self.demand_billed_under: dict[str, str] = {}
        self.named_in: dict[Passage, str] = {}

    def tags(self, text: Text) -> Tagged:
        return self._tagger.tag(text.plain)

    def source(self, quote: Text, figure: Figure | None = None) -> Source:
        return self.script.source(quote, figure.text if figure else None)

    @cached_property
    def every_sentence(self) -> list[tuple[Passage, Text, str]]:
        """Each with its passage, and again in lower case."""
        return [
            (passage, sentence, sentence.plain.lower())
            for passage in self.passages
            for sentence in passage.text.sentences()
        ]

    @cached_property
    def _all_words(self) -> str:
        return " ".join(lower for _, _, lower in self.every_sentence)

    def sentences(self, *cues: str) -> Iterator[tuple[Passage, Text]]:
        """The unclaimed sentences, or those that hold one of the cues, given in lower case."""
        if cues and not any(cue in self._all_words for cue in cues):
            return
        for passage, sentence, lower in self.every_sentence:
            if (not cues or any(cue in lower for cue in cues)) and not self.is_claimed(sentence):
                yield passage, sentence

    def unread(self, within: Text | None = None) -> list[Mention]:
        """The amounts that nothing has accounted for yet."""
        waiting = [each for each in self.mentions if each.figure.id not in self.amounts]
        return waiting if within is None else [m for m in waiting if m.figure.id in within.at]

    def claim(self, *texts: Text) -> None:
        """Mark words as understood. Amounts among them still have to be accounted for."""
        for text in texts:
            self._claimed.update(text.at)

    def accept(self, text: Text, expected: str = "") -> None:
        """Claim words that fit a known form, and report any qualifier that the form lacks."""
        if stray := qualifiers(text, expected):
            self.not_understood(f'"{" ".join(stray)}" may change this rule, and', text)
        self.claim(text)

    def not_understood(self, what: str, quote: Text) -> None:
        self.report("unread-clause", f"{what} was not understood.", quote)

    def is_claimed(self, text: Text) -> bool:
        claimed = self._claimed
        if text.plain[:1].isalnum() and text.at[0] not in claimed:
            return False
        return claimed.issuperset(text.at) or all(
            at in claimed for at, mark in zip(text.at, text.plain, strict=True) if mark.isalnum()
        )

    def price(self, mention: Mention, dollars: Decimal, **fields: Any) -> Charge:
        """Account for an amount as a price. The caller puts the charge where it belongs."""
        figure = mention.figure
        source = self.source(mention.quote, figure)
        charge = Charge(price=dollars, source=source, **fields)
        self.amounts[figure.id] = Amount(source, "price", f"{charge.label}, per {charge.unit}")
        self.named_in[mention.passage] = charge.name
        self.claim(mention.quote)
        if doubt := figure.flaw or self.script.doubt(figure.text) or mention.passage.strip.doubt:
            self.report(
                "doubtful-figure",
                f"{figure.text.plain} may be wrong: {doubt}.",
                mention.quote,
                figure,
            )
        return charge

    def note(self, mention: Mention, reason: str) -> None:
        """Account for an amount that is known not to be a price."""
        source = self.source(mention.quote, mention.figure)
        self.notes.append(Note(reason=reason, source=source))
        self.amounts[mention.figure.id] = Amount(source, "informational", reason)
        self.claim(mention.quote)

    def report(
        self,
        code: str,
        message: str,
        quote: Text,
        figure: Figure | None = None,
        action: str = _CHECK_THE_SHEET,
    ) -> None:
        source = self.source(quote, figure)
        self.findings.append(Finding(code=code, message=message, action=action, source=source))
        self.claim(quote)
        if figure:
            self.amounts[figure.id] = Amount(source, "finding", message)

    def flag(self, name: str, description: str) -> schema.Conditions:
        """Declare a yes-or-no fact that is off by default, and give the condition that it is on."""
        self.facts.setdefault(
            name, Fact(name=name, kind="flag", description=description, default="no")
        )
        return {name: "yes"}
