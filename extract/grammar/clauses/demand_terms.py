"""The terms that a demand is the greatest of: a peak, a ratchet, a contract share, a floor."""

import re
from decimal import Decimal

from extract.grammar.draft import Draft
from extract.grammar.lexicon import FILLER
from extract.grammar.seasons import seasons_in
from extract.grammar.tags import Tagged, number_of
from extract.grammar.text import Text
from tariffs.schema import MAIN_CLOCK, Term

NEXT_ITEM = " ¦ "
_GREATEST_OF = r"the (?:greater|greatest|higher|highest|larger|largest) of(?: the following)?:?"
_BETWEEN_TERMS = (
    rf"(?i){_GREATEST_OF}|¦|(?<![a-z] )\(\w\)|(?<=or )\(\w\)|(?<=of )\(\w\)|;"
    r"|,? but (?:shall )?(?:not|in no (?:case|event)) (?:be )?less than|,? or (?=the |\d)"
    r"|,? whichever is (?:greater|higher|larger)"
)
_UNTIL_REACHED = (
    r"until such time as the billing demand first equals or exceeds the \w* ?contract demand"
)
_OTHER_CONTRACT = r"\(or (\d+)% of the on-peak contract demand if .*?\)"
_AVERAGE = r"average demand .* dividing the kwh by the product of 24 and the number of days.*"
_THIS_SEASON = r"previously registered during the current season(?: \(.*\))?"
_EITHER_SEASON = r"applicable summer or winter|on-peak (?=month)"
_IDIOMS = (_UNTIL_REACHED, _OTHER_CONTRACT, _AVERAGE, _THIS_SEASON, _EITHER_SEASON)
_WORDS = FILLER | frozenset(
    """any average computed contracted current facilities greatest highest hours integrated
    interval load location maximum may measured meter metered metering or purposes recorded
    registered rendered such which within""".split()
)
_USABLE = frozenset(
    ["unit", "name", "every", "percent", "minutes", "power", "months", "follows", "lookback"]
) | {"period", "contract"}


def read_terms(draft: Draft, body: Text) -> tuple[list[Term], int | None]:
    """The terms, and the minutes that a peak is averaged over. An unknown term is reported."""
    terms, minutes = [], None
    aside = body.search(_OTHER_CONTRACT)
    for text in _split(body, aside):
        tags = draft.tags(text)
        if not tags.tags and not tags.unknown(FILLER | {"or"}):
            continue
        if term := _term(draft, text, tags):
            terms.append(term)
            minutes = minutes or next((int(number_of(t)) for t in tags.all("minutes")), None)
        else:
            message = f'This part of a billing demand was not understood: "{text.plain}".'
            draft.report("unread-clause", message, text)
    return terms, minutes


def _split(body: Text, aside: re.Match[str] | None) -> list[Text]:
    cuts = [
        match.span()
        for match in re.finditer(_BETWEEN_TERMS, body.plain)
        if not (aside and aside.start() <= match.start() < aside.end())
    ]
    starts, ends = [0, *(end for _, end in cuts)], [*(start for start, _ in cuts), None]
    return [text for a, b in zip(starts, ends, strict=True) if (text := body.cut(a, b))]


def _term(draft: Draft, text: Text, tags: Tagged) -> Term | None:
    plain = Text(re.sub("|".join(_IDIOMS), "", text.plain, flags=re.IGNORECASE))
    rest = draft.tags(plain)
    if rest.unknown(_WORDS) or any(tag.kind not in _USABLE for tag in rest.tags):
        return None
    if (
        "kVA" in rest.values("unit")
        or len(rest.all("percent")) > 1
        or len(rest.all("lookback")) > 1
    ):
        return None
    share = next((number_of(tag) / 100 for tag in rest.all("percent")), Decimal(1))
    source = draft.source(text)
    if text.search(_AVERAGE):
        return Term(kind="average", source=source)
    peak = plain.search(r"maximum|highest|greatest|measured|registered")
    if rest.first("contract") or plain.search(r"contracted for"):
        return None if peak or rest.first("power") else _contract_term(draft, text, share)
    if power := rest.first("power"):
        return None if peak else Term(kind="floor", share=share, kw=power.numbers[0], source=source)
    return _peak_term(draft, text, rest, share) if peak else None


def _contract_term(draft: Draft, text: Text, share: Decimal) -> Term | None:
    other = text.search(_OTHER_CONTRACT)
    if other and Decimal(other[1]) / 100 != share:
        return None
    return Term(
        kind="fact",
        share=share,
        fact="contract_kw",
        unless_fact="on_peak_contract_kw" if other else None,
        until_reached=bool(text.search(_UNTIL_REACHED)),
        source=draft.source(text),
    )


def _peak_term(draft: Draft, text: Text, tags: Tagged, share: Decimal) -> Term | None:
    period = next(iter(tags.values("period")), None)
    own_clock = period and any(clock.name == "demand" for clock in draft.clocks)
    term = Term(
        kind="measured",
        share=share,
        period=period,
        clock="demand" if own_clock else MAIN_CLOCK,
        source=draft.source(text),
    )
    if text.search(_THIS_SEASON):
        return term.model_copy(update={"kind": "history"})
    lookback = tags.first("lookback")
    if not lookback:
        return None if tags.first("months") else term
    seasons = (seasons_in(draft, text) or []) if tags.first("months") else []
    return term.model_copy(
        update={
            "kind": "history",
            "months": int(number_of(lookback)) - (lookback.value == "including"),
            "with_current": lookback.value != "before",
            "in_months": tuple(month for dates in seasons for month in dates.months),
        }
    )
