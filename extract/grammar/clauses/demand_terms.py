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
    r"|,? nor less than| and (?=[\d.]+% of )"
    r"|,? whichever is (?:greater|higher|larger)"
)
_UNTIL_REACHED = (
    r"until such time as the billing demand first equals or exceeds the \w* ?contract demand"
)
_OTHER_CONTRACT = (
    r"\(or (\d+)% of the on-peak contract demand if (?:such|one) is specified"
    r"(?: in the contract)?\)"
)
_AVERAGE = (
    r"average demand (?:for the billing month )?(?:as )?(?:is )?determined by dividing the kwh by "
    r"the product of 24 and the number of days"
)
_THIS_SEASON = (
    r"previously registered during the current season(?: \(period of continuous connection\))?"
)
_AS_ABOVE = r"as determined under (?:paragraph )?[\w.]+,? above"
_PEAK_AVERAGE = r"(?<=highest )average|(?<=maximum )average"
_ANY_TIME = r"regardless of (?:the )?(?:time|period)(?: of (?:day|use))?"
_COMPARISON = rf"{_GREATEST_OF}|less than|whichever is|^the larger of"
_EITHER_SEASON = r"applicable summer or winter|on-peak (?=month)"
_IDIOMS = re.compile(
    f"{_UNTIL_REACHED}|{_OTHER_CONTRACT}|{_AVERAGE}|{_THIS_SEASON}|{_EITHER_SEASON}|{_AS_ABOVE}"
    f"|{_PEAK_AVERAGE}|{_ANY_TIME}",
    re.IGNORECASE,
)
_WORDS = FILLER - {"plus", "above", "below", "net", "following", "+"} | frozenset(
    """any computed contracted current established facilities greatest highest hour hours integrated
    interval load location maximum may measured meter metered metering occurring or purposes
    recorded registered rendered such which within""".split()
)
_USABLE = frozenset(
    ["unit", "name", "every", "percent", "minutes", "power", "months", "follows", "lookback"]
) | {"period", "contract"}


def read_terms(draft: Draft, body: Text, *, floors: bool = False) -> tuple[list[Term], int | None]:
    """The terms, and the minutes that a peak is averaged over. An unknown term is reported.

    Several terms need words that compare them, unless the sentence has called them `floors`.
    """
    terms: list[Term] = []
    minutes: list[int] = []
    parts = 0
    for text in _split(body, body.search(_OTHER_CONTRACT)):
        tags = draft.tags(text)
        if not tags.tags and not tags.unknown(FILLER | {"or"}):
            continue
        if found := _terms(draft, text, terms):
            terms += found
            parts += 1
            minutes += [int(number_of(tag)) for tag in tags.all("minutes")]
        else:
            message = f'This part of a billing demand was not understood: "{text.plain}".'
            draft.report("unread-clause", message, text)
    if parts > 1 and not (floors or body.search(_COMPARISON)):
        draft.not_understood("How the parts of this demand combine", body)
    if len(set(minutes)) > 1:
        draft.not_understood("A demand with intervals of different lengths", body)
    return terms, next(iter(minutes), None)


def _split(body: Text, aside: re.Match[str] | None) -> list[Text]:
    cuts = [
        match.span()
        for match in re.finditer(_BETWEEN_TERMS, body.plain)
        if not (aside and aside.start() <= match.start() < aside.end())
    ]
    starts, ends = [0, *(end for _, end in cuts)], [*(start for start, _ in cuts), None]
    return [text for a, b in zip(starts, ends, strict=True) if (text := body.cut(a, b))]


def _terms(draft: Draft, text: Text, earlier: list[Term]) -> list[Term]:
    """One part's term. A peak over several periods is a term for each."""
    plain = Text(_IDIOMS.sub("", text.plain).replace("periods", "period"))
    rest = draft.tags(plain)
    if not _is_understood(rest):
        return []
    share = next((number_of(tag) / 100 for tag in rest.all("percent")), Decimal(1))
    source = draft.source(text)
    if text.search(_AVERAGE):
        return [] if rest.first("period") else [Term(kind="average", share=share, source=source)]
    peak = plain.search(r"maximum|highest|greatest|measured|registered")
    power = rest.first("power")
    if peak and not (power or rest.first("contract")):
        inherited = [term.period for term in earlier[:1] if text.search(_AS_ABOVE)]
        periods = rest.values("period") or inherited or [None]
        found = [_peak_term(draft, text, rest, share, period) for period in periods]
        return [term for term in found if term]
    if peak or rest.first("period", "months", "lookback"):
        return []
    if rest.first("contract") or plain.search(r"contracted for"):
        return [] if power else [*filter(None, [_contract_term(draft, text, share)])]
    return [Term(kind="floor", share=share, kw=power.numbers[0], source=source)] if power else []


def _is_understood(tags: Tagged) -> bool:
    return not (
        tags.unknown(_WORDS)
        or not tags.kinds <= _USABLE
        or {"kVA", "kWh"} & set(tags.values("unit"))
        or {"day", "year"} & set(tags.values("every"))
        or any(len(tags.all(kind)) > 1 for kind in ("percent", "lookback", "power"))
    )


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


def _peak_term(
    draft: Draft, text: Text, tags: Tagged, share: Decimal, period: str | None
) -> Term | None:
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
    if text.search(r"billing demand|demand billed"):
        return None  # History holds what was measured, which a ratchet on billed demand outruns.
    seasons = (seasons_in(draft, text) or []) if tags.first("months") else []
    return term.model_copy(
        update={
            "kind": "history",
            "months": int(number_of(lookback)) - (lookback.value == "including"),
            "with_current": lookback.value != "before",
            "in_months": tuple(month for dates in seasons for month in dates.months),
        }
    )
