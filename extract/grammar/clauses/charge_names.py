"""What a charge is called: a usual name if its words are all known, else the sheet's own."""

import re

from extract.grammar.draft import Draft
from extract.grammar.lexicon import FILLER
from extract.grammar.meaning import Meaning, lead_in
from extract.grammar.text import Text, join, slug

_LABELS = {
    "customer": "Customer charge",
    "three-phase": "Three-phase service",
    "reps": "REPS adjustment",
    "energy": "Energy",
    "demand": "Demand",
}
_PART_OF_THE_DEMAND = ("excess", "economy")
_NAMES_A_CHARGE = r"\b(?:charges?|fees?|credits?|discounts?|adjustments?|surcharges?|rates)\b"
_UNIT_ON = r"[$¢]|\b(?:cents|dollars|per|for each)\b|/ ?(?:k|mo)"
_NAMED_IN_PROSE = (
    r"\b(?:an?|the) ((?:(?!(?:an?|the|of|at|to|be) )[\w-]+ ){1,3}(?:charge|credit|discount|fee))"
    r"(?: of| equal to| shall be| will be| is)?$"
)
_LONGEST_TITLE = 10
_MOST_TITLES = 3
_MOST_WORDS_IN_A_NAME = 7


def name_of(draft: Draft, meaning: Meaning, quantity: str) -> str:
    base = meaning.name if meaning.name not in (None, "energy", "demand") else quantity
    parts = _parts(draft, meaning) if base in ("energy", "demand", "month") else []
    if meaning.unit == "kVAr":
        base = "reactive"
    titles = _titles(draft, meaning)
    own = [*dict.fromkeys(word for text in titles for word in _telling_words(draft, text))]
    words = [*dict.fromkeys([*own[:_MOST_WORDS_IN_A_NAME], *parts, base or quantity])]
    if meaning.credit and base != "transformation-discount":
        words.append("credit")
    return slug(" ".join(words))


def label_of(draft: Draft, meaning: Meaning, name: str) -> str:
    titles = [text.plain for text in _titles(draft, meaning)]
    label = ", ".join(
        title.capitalize() if title.isupper() and " " in title else title for title in titles
    )
    label = label or _LABELS.get(name) or name.replace("-", " ")
    return label[0].upper() + label[1:]


def _parts(draft: Draft, meaning: Meaning) -> list[str]:
    named = [text for text in meaning.layers if text.search(r"\bcharges?\b")]
    a_voltage = meaning.choices.get("voltage") == ["transmission"]
    found = (
        draft.tags(t).values("part") for t in (named if a_voltage else named + meaning.layers[:1])
    )
    return next(filter(None, ([p for p in f if p not in _PART_OF_THE_DEMAND] for f in found)), [])


def _titles(draft: Draft, meaning: Meaning) -> list[Text]:
    """From the nearest title that names a charge down to the price's label, then its heads."""
    if not meaning.unknown:
        return []
    mention = meaning.mention
    own = mention.before or mention.shared
    is_sentence = own.search(r" of$") or (own and not _is_short(own))
    in_prose = mention.in_prose or (mention.cell is None and bool(is_sentence))
    if in_prose:
        named = own.search(_NAMED_IN_PROSE)
        own = own.part(named, 1) if named else lead_in(mention.passage)
    titles: list[Text] = []
    headings = [lead_in(each) for each in mention.passage.above() if each.is_heading]
    for text in (own, *map(lead_in, mention.passage.above())):
        title = _without_unit(text)
        names_it = title.search(_NAMES_A_CHARGE)
        telling = _telling_words(draft, title) or _is_named(draft, title)
        telling = telling or (text is own and meaning.unit == "month")
        if _is_short(title) and telling and (names_it or not (titles and text in headings)):
            titles.insert(0, title)
        if names_it or len(titles) == _MOST_TITLES:
            break
    heads = join(_without_unit(head) for head in mention.heads if head not in headings)
    tails = [heads] if in_prose else [heads, _trimmed(mention.after)]
    return titles + [
        text
        for text in tails
        if _is_short(text) and (_telling_words(draft, text) or text.search(_NAMES_A_CHARGE))
    ]


def _is_short(text: Text) -> bool:
    return 0 < len(text.plain.split()) <= _LONGEST_TITLE


def _is_named(draft: Draft, text: Text) -> bool:
    return bool(draft.tags(text).first("name", "credit"))


def _without_unit(text: Text) -> Text:
    unit = text.search(_UNIT_ON)
    basis = text.search(r"\b(?:per|for each) k\w+ of (.+)")
    words = _trimmed(text.cut(0, unit.start()) if unit else text)
    both = join([words, _trimmed(text.part(basis, 1))], ", ") if basis else words
    return both if _is_short(both) else words


def _trimmed(text: Text) -> Text:
    return text.cut(0, len(text.plain.rstrip(" :;-@=,.*([")))


def _telling_words(draft: Draft, text: Text) -> list[str]:
    """Its words that the charge's other fields do not hold, in their printed order."""
    tags = draft.tags(text)
    telling = {*tags.unknown(FILLER), *tags.values("part")}
    if not tags.first("months"):
        telling.update(tags.values("season"))
    return [
        word for word in re.findall(r"[a-z]+|\d[\d,.]*\d|\d", text.plain.lower()) if word in telling
    ]
