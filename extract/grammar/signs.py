"""Whether a figure printed with no sign is taken off the bill."""

from extract.grammar.draft import Draft
from extract.grammar.mentions import Mention
from extract.grammar.text import Text, join

_EITHER_WAY = (
    r"(?:charges?|increased?|added) (?:and\b|or\b|/)|(?:\band|\bor|/) ?\(?(?:charge|increase)"
)
_NOT_GIVEN = (
    r"\b(?:before|after|without|no|not|net of|excluding)\b(?: [\w-]+){0,3} (?:credit|discount)"
)
# A charge that pays for other customers' credits.
_RECOVERED = r"(?:credit|discount|reduction)s? (?:charge|card|(?:\w+ )?(?:recovery|surcharge))"
_NO_CREDIT = f"{_EITHER_WAY}|{_NOT_GIVEN}|{_RECOVERED}"
_TAKEN_OFF = r"(?<!\bor )\b(?:less|allowance(?: of)?)$|^less:"
_NEAR = 24
_PUT_ON = r"\b(?:charges?|charged|increased|added|pays?)\b"
# In `a discount of 5¢ per kW and 1¢ per kWh`, the first price's words govern the second.
_SECOND_OF_A_PAIR = r"\b(?:and|or)(?: of|(?: [\w-]+){0,4} by)?$"


def is_credit(draft: Draft, mention: Mention, layers: list[Text]) -> bool:
    """The nearest words that say either decide."""
    before = mention.quote.cut(0, mention.quote.at.index(mention.figure.text.at[0]))
    if before.search(_TAKEN_OFF) or mention.after.search(r"^per \w+ (?:lower|less)\b"):
        return True
    second = mention.cell is None and mention.before.search(_SECOND_OF_A_PAIR)
    if second and not mention.before.search(r"increased|added"):
        layers = [before, *layers]
    for text in layers:
        tags = draft.tags(text)
        if tags.first("transformation"):
            return True
        if tags.first("credit") and not text.search(_NO_CREDIT):
            return True
        # Far behind a price, `the energy charge` is only what it is taken from.
        own = text is layers[0] and bool(mention.after)
        near = join([mention.before, mention.after.cut(0, _NEAR)]) if own else text
        if near.search(_PUT_ON):
            return False
    return False


def discount_over(mention: Mention) -> Text | None:
    """The title over a row, if it ends by calling its rows discounts or credits."""
    lead = mention.passage.parent
    if not (lead and mention.cell) or lead.title.search(_NO_CREDIT):
        return None
    return lead.title if lead.title.search(r"\b(?:discount|credit)s?$") else None
