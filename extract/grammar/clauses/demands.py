"""Definitions of billing demand, and which of them a price per kW is charged on."""

from extract.grammar.clauses.demand_terms import NEXT_ITEM, read_terms
from extract.grammar.draft import Draft
from extract.grammar.meaning import Meaning
from extract.grammar.outline import Passage
from extract.grammar.seasons import months_of, seasons_in
from extract.grammar.text import Text, join
from tariffs.schema import Demand, Range, Term

_DEFINITION = (
    r"^(?:however, )?the (?:minimum )?(?P<subject>(?:[\w-]+ ){0,5}?demand)"
    r"(?: each month| for billing purposes| in kilowatts| for (?:the|any|each) month"
    r"|(?: to be)? billed(?: under .{1,40}?)?,?)*"
    r" (?:shall be|will be|is|shall not be less than) (?P<body>.+)"
)
_COMPARED = (
    r"to determine the (?P<subject>[\w -]+ demand), (?P<body>the larger of.+?)[ ¦]*"
    r"shall be compared to the (?P<less>[\w -]+? demand).* the difference shall be the [\w -]+\."
)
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
            draft.claim(sentence)


def demand_name(draft: Draft, subject: Text) -> str:
    tags = draft.tags(subject)
    if "kVAr" in tags.values("unit"):
        return REACTIVE
    return "-".join([*tags.values("period"), *tags.values("part")]) or PLAIN


def _with_its_list(passage: Passage, sentence: Text) -> Text:
    if sentence.at[-1] != passage.text.at[-1] or sentence.plain.endswith("."):
        return sentence
    return join(
        [sentence, *(each.text for each in passage.below() if each.strip.marker)], NEXT_ITEM
    )


def _read_definition(draft: Draft, passage: Passage, sentence: Text) -> None:
    text = _with_its_list(passage, sentence)
    match = text.search(_DEFINITION)
    if not match or draft.tags(subject := text.part(match, "subject")).first("contract"):
        return
    name = demand_name(draft, subject)
    if name == PLAIN and not subject.search("billing"):
        name = demand_name(draft, [passage, *passage.above()][-1].text)
    body = text.part(match, "body")
    draft.claim(text)
    if only := body.search(_ONLY_IF):
        at_least = Range(at_least=draft.tags(body).all("power")[0].numbers[0])
        other = demand_name(draft, body.part(only, "other"))
        _extend(draft, name, sentence, [], None, only_if={other: at_least})
        return
    less = body.search(_LESS)
    terms, minutes = read_terms(draft, body.cut(0, less.start()) if less else body)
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
        draft.claim(text.cut(0, match.end()))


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


def demand_for(draft: Draft, meaning: Meaning) -> str:
    """The defined demand that a price's words fit best, or a plain peak and a finding."""
    quote = meaning.mention.quote
    if draft.tags(meaning.mention.words).first("contract"):
        return contract_demand(draft, quote)
    period = next((p for p in meaning.choices.get("period", []) if isinstance(p, str)), None)
    if meaning.unit == "kWh":
        period = None
    wanted = REACTIVE if meaning.unit == "kVAr" else period or PLAIN
    words: set[str] = set()
    for text in meaning.layers if wanted != REACTIVE else ():
        tags = draft.tags(text)
        words.update(
            *(value.split("-") for value in (*tags.values("part"), *tags.values("period")))
        )
        if fitting := [name for name in draft.demands if set(name.split("-")) <= words]:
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
