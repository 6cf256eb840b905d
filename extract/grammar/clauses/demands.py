"""Definitions of billing demand, and which of them a price per kW is charged on."""

import calendar
import re

from extract.grammar.clauses.demand_terms import NEXT_ITEM, read_terms
from extract.grammar.draft import Draft
from extract.grammar.lexicon import FILLER
from extract.grammar.meaning import Meaning
from extract.grammar.outline import Passage
from extract.grammar.seasons import months_of, seasons_in
from extract.grammar.tags import Tagged
from extract.grammar.text import Text, join
from tariffs.schema import Demand, Range, Term

_DEFINITION = (
    r"^(?:however, )?(?:the )?(?:minimum )?(?P<subject>(?:[\w-]+ ){0,5}?demand)"
    r"(?: each month| for billing purposes| in kilowatts| for (?:the|any|each) month"
    r"|(?: to be)? billed(?: under .{1,40}?)?,?)*"
    r"(?::| -| (?P<floor>(?:shall|will) (?:not|never|in no (?:case|event)) be less than)"
    r"| shall be| will be| is)(?: defined as| determined as)?:? (?P<body>.+)"
)
_NEVER_BELOW = (
    r"^in no (?:case|event)(?:, however,)? (?P<floor>shall|will) the (?P<subject>(?:[\w-]+ ){0,3}?"
    r"demand) be (?:taken as )?less than (?P<body>.+)"
)
_COMPARED = (
    r"to determine the (?P<subject>[\w -]+ demand), (?P<body>the larger of.+?)[ ¦]*"
    r"shall be compared to the (?P<less>[\w -]+? demand)(?: as determined in \S+ above)?\.[ ¦]*"
    r"if the demand determined by the larger of [\w. ]{1,24} exceeds the (?P=less), "
    r"the difference shall be the (?P=subject)\."
)
_WHERE_IT_HAS_NO_PRICE = r"\(not applicable to \w+ service rate\)"
_SAME_AS = r"^the (?P<other>[\w -]+ demand) (?:as )?determined under (?:paragraph )?[\w.]+$"
_MONTHS_PRICED = r"do not apply|" + "|".join(calendar.month_name[1:])
# Words that tell one demand from another, and are no period of the day.
_OWN_NAMES = {"base": "base", "max": "max", "maximum": "max"}
_PARAGRAPH = re.compile(r"\b[IVX]+\.[A-Z]\.(?:\d\.)?")
_SUBJECT_WORDS = FILLER | {*_OWN_NAMES}
_SUBJECT_TAGS = frozenset(["name", "unit", "period", "part", "every"])
_LESS = r",? less the (?P<less>[\w -]+ demand)\.?$"
_ONLY_IF = r"^billed only when the (?P<other>[\w -]+ demand) is [\d,]+ kw or (?:greater|more)\.?$"
PLAIN, REACTIVE, CONTRACT = "billing", "reactive", "contract"


def read_demands(draft: Draft) -> None:
    for passage in draft.passages:
        if passage.topic == "demand" and passage.text.search("to determine the"):
            _read_comparison(draft, passage)
    for passage, sentence in draft.sentences("demand"):
        if passage.topic == "demand" or sentence.search(r"^(however, )?the [\w -]*billing demand "):
            _read_definition(draft, passage, sentence)


def read_demand_months(draft: Draft) -> None:
    """A sentence that only repeats the months in which the demand prices hold."""
    for _, sentence in draft.sentences("demand charges are applicable", "demand charges do not"):
        priced = {draft.seasons.get(c.season or "") for c in draft.charges if c.name == "demand"}
        said = {month for dates in seasons_in(draft, sentence) or [] for month in dates.months}
        months = {m for season in priced if season for m in months_of(season.spans)}
        if said == (set(range(1, 13)) - months if sentence.search("do not") else months):
            draft.accept(sentence, _MONTHS_PRICED)


def check_demands_are_whole(draft: Draft) -> None:
    """A definition that no price uses, or that measures nothing, has lost or gained some words."""
    if draft.findings or draft.provisions:
        return
    charges = [*draft.charges, *(c for minimum in draft.minimums for c in minimum.charges)]
    used = {charge.demand for charge in charges}
    used |= {block.per_kw_of for charge in charges for block in charge.blocks}
    used |= {name for each in draft.demands.values() for name in (each.less, *each.only_if)}
    for name, sentence in draft.defined_in.items():
        if name not in used:
            draft.not_understood("No price is charged on this demand, so its part", sentence)
        elif all(term.kind in ("floor", "fact") for term in draft.demands[name].terms):
            draft.not_understood("This demand has no measured peak, so its rule", sentence)


def demand_name(draft: Draft, subject: Text) -> str:
    tags = draft.tags(subject)
    if "kVAr" in tags.values("unit"):
        return REACTIVE
    return "-".join([*tags.values("period"), *tags.values("part")] or _own(tags)) or PLAIN


def _own(tags: Tagged) -> list[str]:
    return [*dict.fromkeys(_OWN_NAMES[word] for word in tags.loose if word in _OWN_NAMES)]


def _items(passage: Passage, sentence: Text) -> list[Passage]:
    """The list that a sentence leads into."""
    if sentence.at[-1] != passage.text.at[-1] or sentence.plain.endswith("."):
        return []
    return [each for each in passage.below() if each.strip.marker]


def _read_definition(draft: Draft, passage: Passage, sentence: Text) -> None:
    items = _items(passage, sentence)
    text = join([sentence, *(each.text for each in items)], NEXT_ITEM)
    match = text.search(_DEFINITION) or text.search(_NEVER_BELOW)
    if not match or draft.unread(text) or text.search(r"as follows:$"):
        return
    tags = draft.tags(subject := text.part(match, "subject"))
    if tags.unknown(_SUBJECT_WORDS) or not tags.kinds <= _SUBJECT_TAGS:
        return
    name = demand_name(draft, subject)
    if name == PLAIN and not subject.search("billing"):
        name = demand_name(draft, passage.outermost.text)
    body = text.part(match, "body")
    draft.claim(text)
    draft.defined_in.setdefault(name, sentence)
    cited = _PARAGRAPH.findall(text.plain[: match.start("body")])
    draft.demand_billed_under |= dict.fromkeys(cited, name)
    same = body.search(_SAME_AS)
    if same and (twin := draft.demands.get(demand_name(draft, body.part(same, "other")))):
        _extend(draft, name, sentence, [*twin.terms], twin.minutes, less=twin.less)
        return
    if only := body.search(_ONLY_IF):
        at_least = Range(at_least=draft.tags(body).all("power")[0].numbers[0])
        other = demand_name(draft, body.part(only, "other"))
        _extend(draft, name, sentence, [], None, only_if={other: at_least})
        return
    less = body.search(_LESS)
    compared = body.cut(0, less.start()) if less else body
    terms, minutes = read_terms(draft, compared, floors=bool(match["floor"]))
    if less and len(terms) > 1:
        draft.not_understood("Which of its terms the other demand is taken from", body)
    if not terms and name not in draft.demands:
        period = next(iter(draft.tags(subject).values("period")), None)
        terms = [Term(kind="measured", period=period, source=draft.source(sentence))]
        draft.report(
            "unread-clause", "This demand was not understood; the month's peak is assumed.", body
        )
    changes = {"less": demand_name(draft, body.part(less, "less"))} if less else {}
    _extend(draft, name, sentence, terms, minutes, **changes)


def _read_comparison(draft: Draft, passage: Passage) -> None:
    """The excess of the larger of some terms over another demand, told in several sentences."""
    following = draft.passages[draft.passages.index(passage) :][: len([*passage.below()]) + 2]
    text = join((each.text for each in following), NEXT_ITEM)
    if match := text.search(_COMPARED):
        terms, minutes = read_terms(draft, text.part(match, "body"))
        name = demand_name(draft, text.part(match, "subject"))
        less = demand_name(draft, text.part(match, "less"))
        terms = terms or [Term(kind="measured", source=draft.source(passage.text))]
        _extend(draft, name, passage.text, terms, minutes, less=less)
        draft.accept(text.cut(0, match.start()), _WHERE_IT_HAS_NO_PRICE)
        draft.claim(text.part(match))


def _extend(
    draft: Draft, name: str, quote: Text, terms: list[Term], minutes: int | None, **changes: object
) -> None:
    """A demand is often defined in one sentence and given a floor in the next."""
    demand = draft.demands.get(name) or Demand(
        name=name,
        label=f"{name.replace('-', ' ').replace(' peak', '-peak').capitalize()} demand",
        unit="kVAr" if name == REACTIVE else "kW",
        terms=(),
        source=draft.source(quote),
    )
    known = [term.model_dump(exclude={"source"}) for term in demand.terms]
    new = [term for term in terms if term.model_dump(exclude={"source"}) not in known]
    draft.demands[name] = demand.model_copy(
        update={"terms": (*demand.terms, *new), "minutes": demand.minutes or minutes, **changes}
    )


def define_demand(
    draft: Draft, name: str, quote: Text, terms: list[Term], minutes: int | None = None
) -> str:
    _extend(draft, name, quote, terms, minutes)
    return name


def contract_demand(draft: Draft, quote: Text) -> str:
    term = Term(kind="fact", fact="contract_kw", source=draft.source(quote))
    return define_demand(draft, CONTRACT, quote, [term])


def _period_of(draft: Draft, name: str) -> str | None:
    return next(iter(draft.tags(Text(name)).values("period")), None)


def _billed_under(draft: Draft, passage: Passage) -> str | None:
    """The demand whose definition cites the paragraph that a price stands in."""
    marks = "".join(each.strip.marker.plain for each in reversed([passage, *passage.above()]))
    cited = draft.demand_billed_under.items()
    return next((name for paragraph, name in cited if marks.startswith(paragraph)), None)


def demand_for(draft: Draft, meaning: Meaning) -> str:
    """The defined demand that a price's words fit best, or a plain peak and a finding."""
    quote = meaning.mention.quote
    if draft.tags(meaning.mention.words).first("contract"):
        return contract_demand(draft, quote)
    period = next((p for p in meaning.choices.get("period", []) if isinstance(p, str)), None)
    if meaning.unit == "kWh":
        period = None
    wanted = REACTIVE if meaning.unit == "kVAr" else period or PLAIN
    if wanted != REACTIVE and (cited := _billed_under(draft, meaning.mention.passage)):
        return cited
    words: set[str] = set()
    for text in meaning.layers if wanted != REACTIVE else ():
        tags = draft.tags(text)
        words.update(
            *(value.split("-") for value in (*tags.values("part"), *tags.values("period")))
        )
        words.update(_own(tags))
        fitting = [name for name in draft.demands if set(name.split("-")) <= words]
        if fitting := [
            name for name in fitting if _period_of(draft, name) in (None, period) or not period
        ]:
            return max(fitting, key=lambda name: (name.count("-"), len(name)))
    if wanted not in draft.demands:
        peak = Term(kind="measured", period=period, source=draft.source(quote))
        define_demand(draft, wanted, quote, [peak])
        draft.report(
            "undefined-demand",
            f"No rule was read for the {wanted} demand that this price is charged on, so the "
            "month's measured peak is assumed.",
            quote,
            action="Check the sheet for a ratchet or floor; correct the demand or accept this.",
        )
    return wanted
