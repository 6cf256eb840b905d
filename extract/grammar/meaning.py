"""What a price means, gathered from its own words, its column heads and all that encloses it."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache

from extract.grammar.draft import Draft
from extract.grammar.figures import CENTS, DOLLARS, MILLS
from extract.grammar.lexicon import FILLER
from extract.grammar.mentions import Mention
from extract.grammar.outline import Passage
from extract.grammar.qualifiers import qualifiers
from extract.grammar.seasons import Dates, seasons_in
from extract.grammar.signs import discount_over, is_credit
from extract.grammar.tags import Tag
from extract.grammar.text import Text, join
from extract.grammar.units import METERED, name_in, unit_of
from tariffs.schema import Range

FACTS = ("phase", "class", "voltage", "transformation", "size")
FLAGS = ("all_electric", "electric_heat", "income_eligible")
RANGES = ("contract_kw", "kwh")
_CHOOSING = (*FACTS, *FLAGS, *RANGES, "months", "season", "period")
_SCALES = {"dollars": DOLLARS, "cents": CENTS, "mills": MILLS}
# Tags that say something which no condition of a charge can hold.
_UNUSABLE = ("power", "percent", "minutes", "date", "time", "days", "holidays", "lookback")

# In `per kW above 46 kV`, the number bounds no block.
_OTHER_UNIT = r"^(?:kv\b|volts|%|percent)"
# A bare price per kWh that is this large is in cents.
_LEAST_CENTS = Decimal("0.5")

Choice = str | Range | Dates


@dataclass
class Meaning:
    mention: Mention
    layers: list[Text]
    """Its own words, then its column heads, then each enclosing passage, nearest first."""
    unit: str | None = None
    every: str | None = None
    unit_assumed: bool = False
    covers: str | None = None
    """For a flat sum that buys a first block, the unit of that block."""
    name: str | None = None
    scale: int | None = None
    scale_assumed: bool = False
    credit: bool = False
    choices: dict[str, list[Choice]] = field(default_factory=dict)
    """By `season`, `period` or a fact's name. Flattened columns leave more than one."""
    shared_choices: set[str] = field(default_factory=set)
    """Those of `choices` that the sheet joins with `and` or `or`."""
    unpaired: list[str] = field(default_factory=list)
    """Labels that could not be dealt out, one to a price."""
    unknown: list[str] = field(default_factory=list)

    @property
    def dollars(self) -> Decimal | None:
        dollars = self.mention.figure.dollars(self.scale)
        return -abs(dollars) if dollars and self.credit else dollars


def meaning_of(draft: Draft, mention: Mention) -> Meaning:
    own = [join([mention.before, mention.after]), mention.shared, join(mention.heads)]
    # Rows can follow the terms of service with no heading of their own, where it was lost.
    enclosing = [
        each
        for each in mention.passage.above()
        if not (mention.cell and each.is_heading and each.topic == "terms")
    ]
    meaning = Meaning(mention, [*filter(None, [*own, *map(lead_in, enclosing)])])
    meaning.name = next((n for t in meaning.layers if (n := name_in(draft, t))), None)
    meaning.scale = _scale(draft, meaning)
    unit = unit_of(draft, mention, meaning.layers, mention.figure.dollars(meaning.scale))
    meaning.unit, meaning.every, meaning.unit_assumed, meaning.covers = unit
    if meaning.unit == "MWh" and meaning.scale is not None:
        meaning.unit, meaning.scale = "kWh", meaning.scale - 3
    meaning.credit = is_credit(draft, mention, meaning.layers)
    if not meaning.credit and meaning.name in METERED and (title := discount_over(mention)):
        # Either the amounts taken off those charges, or the charges after it.
        meaning.credit = True
        meaning.unknown.append(title.plain)
    if not meaning.credit and (mention.figure.number or 0) > 0:
        words = mention.words
        meaning.unknown += [words.plain[t.start : t.end] for t in draft.tags(words).all("credit")]
    for text in meaning.layers:
        _read_choices(draft, meaning, text)
        meaning.unknown += _unknown_words(draft, text)
    return meaning


@lru_cache(maxsize=256)
def lead_in(passage: Passage) -> Text:
    """The words of a passage that govern what stands under it."""
    if passage.strip.is_priced:
        return passage.title if passage.title.at != passage.text.at else Text()
    if len(passage.strip.fields) > 1 or passage.title.at == passage.text.at:
        return passage.strip.fields[0].text
    last = [*passage.text.sentences()][-1]
    if not last.plain.endswith(":"):
        return passage.title
    return last if last.at[0] == passage.text.at[0] else join([passage.title, last], ": ")


def layer_tag(draft: Draft, meaning: Meaning, kind: str) -> tuple[Tag, Text] | None:
    """The nearest tag of a kind, and the text that holds it."""
    for text in meaning.layers:
        tags = [t for t in draft.tags(text).all(kind) if not text.cut(t.end).search(_OTHER_UNIT)]
        if tags:
            return tags[-1], text
    return None


def _scale(draft: Draft, meaning: Meaning) -> int | None:
    mention = meaning.mention
    if mention.figure.scale is not None:
        return mention.figure.scale
    for text in (mention.words, join(mention.heads)):
        if stated := _currency(draft, text):
            return _SCALES[stated]
    stated = next(filter(None, (_currency(draft, text) for text in meaning.layers)), None)
    lead = mention.passage.parent
    if mention.column_scale is None or (lead and _currency(draft, lead_in(lead))):
        return _SCALES[stated] if stated else None
    return mention.column_scale


def assume_currency(meaning: Meaning) -> None:
    """A figure with a unit and no currency anywhere near it. The caller reports the assumption."""
    number = meaning.mention.figure.number
    if meaning.scale is None and number is not None and meaning.unit not in (None, "MWh"):
        in_cents = meaning.unit == "kWh" and abs(number) >= _LEAST_CENTS
        meaning.scale, meaning.scale_assumed = CENTS if in_cents else DOLLARS, True


def _currency(draft: Draft, text: Text) -> str | None:
    """A currency that stands for a column or a list, as in `¢/kWh`, and not before a figure."""
    tags = [t for t in draft.tags(text).all("currency") if not text.cut(t.end).search(r"^[\d.]")]
    return tags[0].value if len({tag.value for tag in tags}) == 1 else None


def _read_choices(draft: Draft, meaning: Meaning, text: Text) -> None:
    tags = draft.tags(text)
    if tags.kinds.isdisjoint(_CHOOSING):
        return
    seasons = seasons_in(draft, text)
    if seasons is None and "season" not in meaning.choices:
        meaning.unknown += tags.values("season")
    found: dict[str, list[Choice]] = {kind: [*tags.values(kind)] for kind in (*FACTS, *FLAGS)}
    found["season"] = [*(seasons or [])]
    found["period"] = [*dict.fromkeys(_periods(draft, meaning, text))]
    for fact in RANGES:
        found[fact] = [
            Range(**{tag.value: tag.numbers[0] if tag.numbers else Decimal(0)})
            for tag in tags.all(fact)
        ]
    for kind, choices in found.items():
        if choices and kind not in meaning.choices:
            meaning.choices[kind] = choices
            listed = tags.all(kind)
            if len(listed) > 1 and re.fullmatch(
                r" ?(,|and|or|/|&) ?", text.plain[listed[0].end : listed[1].start]
            ):
                meaning.shared_choices.add(kind)


def _periods(draft: Draft, meaning: Meaning, text: Text) -> list[str]:
    """`On-peak Billing Demand` says nothing of the kWh in the same sentence."""
    return [
        tag.value
        for tag in draft.tags(text).all("period")
        if meaning.unit != "kWh"
        or not re.match(r" (period )?(billing )?demand", text.plain[tag.end :], re.I)
    ]


def _unknown_words(draft: Draft, text: Text) -> list[str]:
    tags = draft.tags(text)
    if text.search(r"owns the step-down transformation"):
        return qualifiers(text, r"^when|except company.s metering|be reduced")
    unusable = [text.plain[tag.start : tag.end] for tag in tags.all(*_UNUSABLE)]
    of_a_demand = bool(text.search(r"\bdemand\b"))
    unknown = [w for w in tags.unknown(FILLER) if not (of_a_demand and w in draft.demands)]
    return [*unknown, *unusable]
