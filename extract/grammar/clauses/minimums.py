"""Minimum bills: a sum of named charges and prices of their own, by the month or the year."""

import re
from dataclasses import dataclass, field

from extract.grammar.clauses.demand_terms import read_terms
from extract.grammar.clauses.demands import contract_demand, define_demand, demand_name
from extract.grammar.clauses.riders import REPS_CUES
from extract.grammar.draft import Draft
from extract.grammar.lexicon import FILLER
from extract.grammar.meaning import meaning_of
from extract.grammar.mentions import Mention
from extract.grammar.outline import Passage
from extract.grammar.qualifiers import qualifiers
from extract.grammar.tags import number_of
from extract.grammar.text import Text, slug
from tariffs.schema import Charge, Conditions, Minimum, Term

_MINIMUM = r"the (?:monthly )?minimum (?:monthly )?(?:charge|bill)"
_STATEMENT = (
    rf"^(?:minimum(?: bill| charge)?: )?(?:{_MINIMUM} (?:(?:shall|will) (?:not be less than|be)|is)"
    rf"|in no (?:case|event)(?:, however,)? shall {_MINIMUM} be less than"
    r"|the amount computed under the above rates(?=,? but))(?P<body>.+)"
)
_ONLY_THE_SUM = r"^the (?:sum of the )?(?:basic |customer |demand )[\w ,]*charges?\.$"
_NOT_LESS = r"but (?:the (?P<what>.+?) )?(?:shall )?(?:not|be based on not) (?:be )?less than "
_DEMAND_TAIL = r" for (?=the (?:higher|greater) of)"
_BETWEEN_ITEMS = r"(?i)the sum of|\bplus\b|,? (?:and )?\(\d\)|(?<=kWh) and (?=[\d$])"
_DEMAND_DEFINED = r"^the kw of demand shall be (?P<body>.+)"
_WORDS = FILLER | {"if", "minimum"}
_NAME = "minimum"
_BY_CONTRACT = r"^(?:such )?as may be contracted for\.?$"
_HELD_TO_IT = r"\(if applicable\)"
_KINDS = {"month": "monthly", "year": "annual"}
_IDLE_MONTHS = "no monthly amount will be billed"
_PROVISION = r"\((special provision \w+)\):?$"
_TITLE_WORDS = _WORDS | {"minimums", "determination"}


@dataclass
class _Sum:
    includes: list[str] = field(default_factory=list)
    charges: list[Charge] = field(default_factory=list)


def is_minimum(mention: Mention) -> bool:
    return mention.passage.topic == "minimum" or bool(mention.quote.search(r"\bminimum\b"))


def read_minimums(draft: Draft) -> None:
    for passage, sentence in draft.sentences("minimum", "not less than"):
        if (match := sentence.search(_STATEMENT)) and not sentence.search("applicable riders"):
            _read_statement(draft, passage, sentence, sentence.part(match, "body"))
    for passage, sentence in draft.sentences("charge"):
        under_its_heading = passage.parent and passage.parent.children[0] is passage
        if passage.topic == "minimum" and under_its_heading and sentence.search(_ONLY_THE_SUM):
            _read_statement(draft, passage, sentence, sentence)
    _read_listed(draft)


def _read_statement(draft: Draft, passage: Passage, sentence: Text, body: Text) -> None:
    compares: list[str] = []
    if floor := body.search(_NOT_LESS):
        what = body.part(floor, "what")
        compares = draft.tags(what).values("name")
        draft.accept(body.cut(0, floor.start()))
        draft.accept(what, _HELD_TO_IT)
        body = body.cut(floor.end())
    if body.search(r"^the amount determined as shown below"):
        draft.accept(body)
        if not any(map(is_minimum, draft.unread())):
            draft.not_understood("No amount follows, so this minimum", sentence)
    if draft.is_claimed(body) or body.search(_BY_CONTRACT) or _restates_a_term(draft, body):
        draft.claim(sentence)
        return
    tail = body.search(_DEMAND_TAIL)
    demand = body.cut(tail.end()) if tail else _demand_defined(draft, passage)
    total = _Sum()
    items = (body.cut(0, tail.start()) if tail else body).split(_BETWEEN_ITEMS)
    for item in (item for item in items if item.search(r"\w")):
        if not _add(draft, total, item, passage, demand):
            message = f'This part of the minimum bill was not understood: "{item.plain}".'
            draft.report("unread-clause", message, item)
    draft.claim(sentence)
    if total.includes or total.charges:
        draft.minimums.append(
            Minimum(
                includes=tuple(total.includes),
                charges=tuple(total.charges),
                compares=tuple(compares),
                source=draft.source(sentence),
            )
        )


def _restates_a_term(draft: Draft, body: Text) -> bool:
    match = body.search(r"^[\d.]+% of the contract demand\.?$")
    shares = [t.share for d in draft.demands.values() for t in d.terms if t.kind == "fact"]
    return bool(match) and number_of(draft.tags(body).all("percent")[0]) / 100 in shares


def _demand_defined(draft: Draft, passage: Passage) -> Text:
    near = draft.passages[draft.passages.index(passage) :][:2]
    for sentence in (sentence for each in near for sentence in each.text.sentences()):
        if match := sentence.search(_DEMAND_DEFINED):
            draft.claim(sentence)
            return sentence.part(match, "body")
    return Text()


def _add(draft: Draft, total: _Sum, item: Text, passage: Passage, demand: Text) -> bool:
    if "year" in draft.tags(item).values("every"):
        return False
    if mentions := draft.unread(item):
        charge = _own_price(draft, mentions[0], item, demand) if len(mentions) == 1 else None
        total.charges += [charge] if charge else []
        return charge is not None
    if item.search(r"^a charge for [\d,]+ kw\b"):
        return _add_fixed_demand(draft, total, item)
    names = _lettered(draft, item, passage) or _named(draft, item)
    total.includes += names or []
    return names is not None


def _named(draft: Draft, item: Text) -> list[str] | None:
    tags = draft.tags(item)
    names = [*tags.values("name"), *("three-phase" for _ in tags.all("phase"))]
    known = {charge.name for charge in draft.charges}
    if "reps" in names and "reps" not in known and any(draft.sentences(*REPS_CUES)):
        # A rider prices it, so it is added to the bill whether or not the minimum is reached.
        return None if tags.unknown(_WORDS) or len(tags.tags) > 1 else []
    if tags.unknown(_WORDS) or tags.kinds - {"name", "phase", "every"}:
        return None
    return names if names and known.issuperset(names) else None


def _lettered(draft: Draft, item: Text, passage: Passage) -> list[str] | None:
    """`The charges in A., B. and C., above`"""
    if not item.search(r"^the charges in (?:[a-z]\.,? (?:and )?)+above\.?$") or not passage.parent:
        return None
    letters = re.findall(r"\b[A-Z]\.", item.plain)
    cited = [each for each in passage.parent.children if each.strip.marker.plain in letters]
    if len(cited) != len(letters):
        return None
    within = [part for each in cited for part in (each, *each.below())]
    return [*dict.fromkeys(draft.named_in[part] for part in within if part in draft.named_in)]


def _own_price(draft: Draft, mention: Mention, item: Text, demand: Text) -> Charge | None:
    start = item.at.index(mention.figure.text.at[0])
    words = Text(item.plain[:start] + item.plain[start + len(mention.figure.text.plain) :])
    tags = draft.tags(words)
    units = tags.values("unit") or ["month"]
    dollars = mention.figure.in_dollars
    usable = ("unit", "every", "period", "contract", "name")
    if tags.unknown(_WORDS) or len(units) > 1 or dollars is None:
        return None
    if any(tag.kind not in usable for tag in tags.tags) or "day" in tags.values("every"):
        return None
    if not tags.first("unit") and {"demand", "energy"} & set(tags.values("name")):
        return None
    if len(tags.values("period")) > (units == ["kWh"]):
        return None
    fields: dict[str, str | None] = {"name": "fixed", "quantity": "month"}
    if units == ["kWh"]:
        period = next(iter(tags.values("period")), None)
        fields = {"name": "energy", "quantity": "energy", "period": period}
    elif units == ["kW"] and (tags.first("contract") or demand):
        name = (
            contract_demand(draft, item)
            if tags.first("contract")
            else define_demand(draft, _NAME, demand, *read_terms(draft, demand))
        )
        fields = {"name": "demand", "quantity": "demand", "demand": name}
    elif units != ["month"]:
        return None
    return draft.price(mention, dollars, label="Minimum bill", unit=units[0], **fields)


def _add_fixed_demand(draft: Draft, total: _Sum, item: Text) -> bool:
    """`A charge for 1,000 kW`, at the schedule's own price."""
    rate = item.search(
        r"^a charge for \S+ kw(?: at the (?P<demand>[\w -]+ demand) (?:rate|charge))?\.?$"
    )
    if not rate or qualifiers(item.part(rate, "demand")):
        return False
    demand = demand_name(draft, item.part(rate, "demand"))
    priced = [c for c in draft.charges if c.demand == demand and c.price > 0 and not c.when]
    kw = draft.tags(item).all("power")[0].numbers[0]
    define_demand(draft, _NAME, item, [Term(kind="floor", kw=kw, source=draft.source(item))])
    total.charges += [
        charge.model_copy(update={"demand": _NAME, "label": "Minimum bill"})
        for charge in priced
        if all(block.over < kw for block in charge.blocks)
    ]
    return bool(priced)


def _read_listed(draft: Draft) -> None:
    """Prices that stand by themselves under a heading about the minimum."""
    listed: list[Minimum] = []
    for mention in filter(is_minimum, draft.unread()):
        when = None if mention.in_prose or mention.heads else _whom_it_is_for(draft, mention)
        if when is None or not (charge := _own_price(draft, mention, mention.quote, Text())):
            _keep_for_review(draft, mention)
            continue
        yearly = meaning_of(draft, mention).every == "year"
        listed.append(
            Minimum(
                name="annual-minimum" if yearly else _NAME,
                charges=(charge,),
                every="year" if yearly else "month",
                idle_months_free=yearly and any(draft.sentences(_IDLE_MONTHS)),
                when=when,
                source=charge.source,
            )
        )
    for passage, title in draft.sentences("monthly", "annual") if listed else ():
        kind = title.search(r"^(monthly|annual):?$") if passage.topic == "minimum" else None
        if kind and kind[1].lower() not in {_KINDS[minimum.every] for minimum in listed}:
            draft.not_understood("No amount follows, so this minimum", title)
    if len({minimum.every for minimum in listed}) > 1:
        listed = [
            m.model_copy(update={"when": {**m.when, "minimum": _KINDS[m.every]}}) for m in listed
        ]
    draft.minimums += listed


def _whom_it_is_for(draft: Draft, mention: Mention) -> Conditions | None:
    """What the titles over a price limit it to. None if they say more than can be recorded."""
    when: Conditions = {}
    for title in (each.title for each in mention.passage.above() if each.topic == "minimum"):
        provision = title.search(_PROVISION)
        tags = draft.tags(title.cut(0, provision.start()) if provision else title)
        if tags.unknown(_TITLE_WORDS) or tags.kinds - {"every", "name"}:
            return None
        if provision:
            fact = slug(provision[1]).replace("-", "_")
            when |= draft.flag(fact, f"The account is served under {provision[1]}.")
    return when


def _keep_for_review(draft: Draft, mention: Mention) -> None:
    """The price is listed, and stays off bills until someone says how the minimum uses it."""
    meaning = meaning_of(draft, mention)
    unit = meaning.unit or (None if mention.after.search(r"^per\b") else "month")
    if unit is None or meaning.dollars is None:
        return
    count = sum(charge.name.startswith("in-minimum") for charge in draft.charges)
    name = f"in-minimum-{count + 1}"
    quantity = {"kWh": "energy", "day": "day"}.get(unit, "month")
    fields = {"name": name, "label": "In the minimum bill", "quantity": quantity, "role": "part"}
    if unit == "kW":
        fields |= {"quantity": "demand", "demand": contract_demand(draft, mention.quote)}
    draft.charges.append(draft.price(mention, meaning.dollars, unit=unit, **fields))
    message = f"{mention.figure.text.plain} belongs to a minimum bill that was not understood."
    draft.report("unread-clause", message, mention.quote, mention.figure)
