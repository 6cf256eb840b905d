"""Amounts that a sheet prints for information, and that no bill multiplies."""

from extract.grammar.draft import Draft
from extract.grammar.meaning import lead_in
from extract.grammar.mentions import Mention
from extract.grammar.text import join

_MOST_CONDITIONS_IN_A_ROW = 4
_KINDS = {
    r"\b(?:contains?|includes?|including) a base (?:fuel|energy) cost"
    r"|(?:fuel|energy) (?:rate|cost)s? (?:included|embedded) in (?:the )?base": (
        "the cost of fuel already inside the prices"
    ),
    r"maximum discount": "the most that the reduced rate can save",
    r"late payment|past due|delinquent|not paid (?:in full )?(?:within|by|on or before)": (
        "a term of late payment"
    ),
    r"by way of example|for example": "part of a worked example",
    r"\binsurance\b|\bliability\b": "an amount of insurance",
}


def read_informational(draft: Draft) -> None:
    for mention in draft.unread():
        reason = next((why for cue, why in _KINDS.items() if mention.quote.search(cue)), None)
        if reason and mention.cell is None:
            draft.note(mention, reason)
        elif mention.figure.scale is None and _is_a_ratio(mention):
            draft.note(mention, "a ratio or a rating, not money")


def _is_a_ratio(mention: Mention) -> bool:
    near = join([*mention.heads, *map(lead_in, [*mention.passage.above()][:1])])
    money = join([near, mention.words]).search(r"[$¢]|cents|dollars|mills|per kwh")
    cues = r"multipl|multi-|power factor|loss(?:es| factors?)|\bkw per (?:light|fixture|lamp)"
    return not money and bool(near.search(cues) or mention.passage.topic == "power factor")


def read_doubled_rows(draft: Draft) -> None:
    """A converter can print a table again as one jumbled row, with nothing new in it."""
    for mention in draft.unread():
        passage = mention.passage
        if passage.strip.on_page or passage.strip.line.table is None or mention.cell:
            continue
        rows = [
            each.text.plain
            for each in draft.passages[: draft.passages.index(passage)]
            if each.strip.line.table == passage.strip.line.table
        ]
        figure = mention.figure.text.plain
        jumbled = len(draft.tags(passage.text).all("block", "period")) > _MOST_CONDITIONS_IN_A_ROW
        if jumbled and any(figure in row for row in rows):
            draft.note(mention, "a row that the conversion to text printed twice")
            draft.claim(passage.text)


def points_back(mention: Mention) -> bool:
    before = mention.quote.plain[: mention.figure.start]
    return before.endswith(" the ") and bool(mention.after.search(r"^(?:charge|rate|fee)\b"))


def read_repeats(draft: Draft) -> None:
    """`In addition to the $4.62 charge` points at a price that was already read."""
    prices = {abs(charge.price) for charge in draft.charges}
    for mention in draft.unread():
        if points_back(mention) and mention.figure.in_dollars in prices:
            draft.note(mention, "a price given earlier on the sheet")
