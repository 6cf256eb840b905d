"""What a price is per: from the words around it, or failing those from its size."""

from decimal import Decimal
from typing import NamedTuple

from extract.grammar.draft import Draft
from extract.grammar.mentions import Mention
from extract.grammar.tags import Tag
from extract.grammar.text import Text

METERED = {"energy": "kWh", "demand": "kW"}
# No sheet charges this much for one unit, so a price this large is for the month.
_DEARER_THAN_ANY = {"kWh": Decimal(1), "kW": Decimal(100)}
_DEARER_THAN_ANY_MONTH = Decimal(100_000)
_CHEAPER_THAN_ANY_MONTH = Decimal("0.5")
_PER = r"(?:\b(?:per|each|a)(?: [\w-]+){0,3}|/)$"
# `400 kWh per kW` bounds a block, and `per kW or kVA` gives the kW first.
_PART_OF_A_QUANTITY = r"\bkwh(?: over [\d,]+)? per$|\bkw or$"
_IS_A_CHARGE = r"\b(?:charges?|fees?|credits?|rates?|adjustments?|surcharges?|minimum)\b"


class Unit(NamedTuple):
    name: str | None
    every: str | None
    """`day`, `month` or `year`, where the words say."""
    assumed: bool = False
    covers: str | None = None
    """For a flat sum that buys a first block, the unit of that block."""


def name_in(draft: Draft, text: Text) -> str | None:
    tags = draft.tags(text)
    if tags.first("transformation"):
        return "transformation-discount"
    names = tags.values("name")
    return next((name for name in names if name not in METERED), names[0] if names else None)


def unit_of(draft: Draft, mention: Mention, layers: list[Text], dollars: Decimal | None) -> Unit:
    """`per kW` outranks a name, a block's unit, a unit named in passing and `per month`."""
    texts = [mention.after, *layers]
    every = next((found[-1] for t in texts if (found := draft.tags(t).values("every"))), None)
    if every == "year" and "month" in draft.tags(mention.after).values("every"):
        every = "month"
    by_time = "day" if every == "day" else "month"
    hinted, block = None, None
    for text in texts:
        tags = draft.tags(text)
        if stated := [tag.value for tag in tags.all("unit") if _is_per(text, tag)]:
            unit = stated[0] if text is mention.after or stated[0] == "kVAr" else stated[-1]
            # Outer words count unless nearer ones showed that the price is for something else.
            if text in texts[:2] or not _too_dear(unit, dollars):
                return Unit(unit if hinted in (None, "kW", unit) or unit == "kW" else hinted, every)
        name = name_in(draft, text)
        by_account = name and name not in (*METERED, "transformation-discount")
        # Under a customer charge, `0 - 99 kW` is a size of account and no block.
        a_size = hinted == block != "kWh" and _is_its_lead(mention, text)
        if by_account and (not hinted or a_size) and not _too_cheap(dollars, by_time):
            return Unit(by_time, every)
        block = block or _block_unit(draft, text)
        in_passing = [] if text is mention.after else tags.values("unit")
        named = "kVAr" if name == "demand" and text.search("reactive") else METERED.get(name or "")
        hinted = hinted or block or next(iter(in_passing), None) or named
    if mention.in_prose and not block and mention.after.search(r"^(?:per|a|each) month\b"):
        return Unit("month", every)
    flat = block and (mention.words.search(r"or less") or _too_dear(block, dollars))
    if flat:
        return Unit("month", every, covers=block)
    if hinted and not _too_dear(hinted, dollars):
        return Unit(hinted, every)
    aside = draft.tags(mention.side_heads).values("unit")
    if len(aside) == 1 and not _too_dear(aside[0], dollars):
        return Unit(aside[0], every, assumed=True)
    if every in ("month", "day") and not _too_cheap(dollars, every):
        return Unit(by_time, every)
    return Unit(_by_size(mention, layers, dollars), every, assumed=True)


def _is_its_lead(mention: Mention, text: Text) -> bool:
    lead = mention.passage.parent
    return lead is not None and bool(text) and lead.text.at[0] == text.at[0]


def _is_per(text: Text, tag: Tag) -> bool:
    before = text.cut(0, tag.start)
    return bool(before.search(_PER)) and not before.search(_PART_OF_A_QUANTITY)


def _block_unit(draft: Draft, text: Text) -> str | None:
    block = draft.tags(text).first("block", "hours-use")
    if block is None:
        return None
    words = text.cut(block.start, block.end)
    return "kWh" if words.search("wh|hour") else "kVA" if words.search("va|amp") else "kW"


def _too_dear(unit: str, dollars: Decimal | None) -> bool:
    return (
        dollars is not None and unit in _DEARER_THAN_ANY and abs(dollars) >= _DEARER_THAN_ANY[unit]
    )


def _too_cheap(dollars: Decimal | None, every: str | None) -> bool:
    finer_than_cents = dollars is not None and dollars != round(dollars, 3)
    return (
        every == "month"
        and finer_than_cents
        and abs(dollars or Decimal(0)) < _CHEAPER_THAN_ANY_MONTH
    )


def _by_size(mention: Mention, layers: list[Text], dollars: Decimal | None) -> str | None:
    """Only for a listed charge that names no unit at all. The caller reports the assumption."""
    named = any(
        text.search(_IS_A_CHARGE)
        for text in (layers if mention.words else _its_title(mention, layers))
    )
    if (
        dollars is None
        or not named
        or mention.in_prose
        or mention.after.search(r"^(?:per|/|for each)(?! ?(?:meter|customer|account))")
    ):
        return None
    if abs(dollars) < _CHEAPER_THAN_ANY_MONTH:
        return "kWh"
    return "month" if dollars == round(dollars, 2) and dollars < _DEARER_THAN_ANY_MONTH else None


def _its_title(mention: Mention, layers: list[Text]) -> list[Text]:
    """A figure alone is named only by a title that it is the whole of."""
    title = mention.passage.parent
    return layers[:1] if title and len(title.children) == 1 else []
