"""Who may take the schedule: class, size, whether it is closed, and what it must be used for."""

import re
from decimal import Decimal
from typing import Literal

from extract.grammar.draft import Draft
from extract.grammar.lexicon import FILLER
from extract.grammar.text import Text
from tariffs.schema import Limit, Range

_KW = r"([\d,]*\d) kw"
_BOUNDS = {
    "at_least": (
        rf"{_KW} (?:or|and) (?:greater|more)|(?:equals or exceeds|at least"
        rf"|minimum contract demand of|not? less than) {_KW}"
    ),
    "above": rf"(?<!not )(?<!no )(?:more than|greater than|in excess of) {_KW}",
    "at_most": rf"{_KW} or less|(?:not? (?:more|greater) than|not exceeding) {_KW}",
    "below": rf"(?<!not )(?<!no )(?:less than|below) {_KW}",
}
_OUTGROWN = (
    rf"whenever the (?:monthly )?registered (?:or computed )?demand equals or exceeds {_KW}"
    r"(?P<twice> in two or more of the (?:preceding|previous|last) 12 months)?(?=[.,;]| or \()"
)
_CLOSED = (
    r"\bis closed\b|not available (?:for|to) new (?:applica|customers)[^;]*(?:after|$)"
    r"|new applicants on and after"
)
_LONG_QUOTE = 300
_CLASSES = {
    r"non-? ?residential|kilowatt demand": ("commercial", "industrial"),
    r"manufacturing": ("industrial",),
    r"\bresidential (?:customers?|dwelling|purposes)|domestic purposes": ("residential",),
}
_GENERAL_USE = FILLER | frozenset(
    """about apartments available basis but cooking computed condominiums delivery do domestic
    dwelling eating either equals exceeds facilities family farm greater home homes independent
    individual individually initial care complete including less living market metered mobile more
    nonresidential not one only or permanent point preparation products provide purposes qualify
    registered require residences residential sanitation single sleeping than that under unit until
    standard two voltages voluntary when whenever which who""".split()
)


def read_availability(draft: Draft) -> None:
    sentences = [
        sentence
        for passage in draft.passages
        if passage.topic == "availability" and not passage.is_heading
        for sentence in passage.text.sentences()
    ]
    offered = [each for each in sentences if not each.search(r"not available|is closed")]
    if offered:
        _read_offer(draft, offered[0])
    for sentence in sentences:
        for match in re.finditer(_OUTGROWN, sentence.plain, re.IGNORECASE):
            if sentence.search("not available"):
                below = Range(below=_number(match[1]))
                _limit(
                    draft,
                    "peak_kw",
                    sentence.part(match),
                    range=below,
                    months=1 + bool(match["twice"]),
                )
        if closed := sentence.search(_CLOSED):
            _limit(
                draft,
                "closed",
                sentence if len(sentence.plain) < _LONG_QUOTE else sentence.part(closed),
            )
        if sentence.search(r"^the contract demand must be"):
            _read_size(draft, sentence)


def is_residential(draft: Draft) -> bool:
    by_title = re.search(r"(?<!non-)(?<!non)residential", draft.identity.title, re.IGNORECASE)
    return bool(by_title) or any(each.values == ("residential",) for each in draft.availability)


def _read_offer(draft: Draft, sentence: Text) -> None:
    for cue, classes in _CLASSES.items():
        both = sentence.search(r"\bresidential and non")
        if sentence.search(cue) and not both:
            _limit(draft, "class", sentence, values=classes)
            break
    _read_size(draft, sentence)
    words = draft.tags(sentence).unknown(_GENERAL_USE)
    if draft.identity.kind == "schedule" and any(w.isalpha() and len(w) > 3 for w in words):
        _limit(draft, "purpose", sentence)


def _read_size(draft: Draft, sentence: Text) -> None:
    clause = sentence.split(r"(?i), until |; or ")[0]
    bounds = {
        bound: _number(next(filter(None, match.groups())))
        for bound, pattern in _BOUNDS.items()
        if (match := clause.search(pattern))
    }
    if bounds:
        measured = clause.search(r"registered|measured|kilowatt demand")
        _limit(draft, "peak_kw" if measured else "contract_kw", clause, range=Range(**bounds))


def _number(digits: str) -> Decimal:
    return Decimal(digits.replace(",", ""))


def _limit(
    draft: Draft,
    on: Literal["contract_kw", "peak_kw", "class", "closed", "purpose"],
    quote: Text,
    **fields: object,
) -> None:
    draft.availability.append(
        Limit.model_validate({"on": on, "source": draft.source(quote), **fields})
    )
