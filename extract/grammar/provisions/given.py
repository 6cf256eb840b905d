"""Prices that a sheet leaves to a contract, to another sheet, or to a cost that the account has."""

import re
from decimal import Decimal
from typing import Any

from extract.grammar.draft import Draft
from extract.grammar.provisions.wording import Clause, Wording, speaks_of
from extract.grammar.text import Text
from tariffs.schema import Source
from tariffs.schema.provisions import CostShare, GivenPrice

_SHARE = re.compile(
    r"(?P<share>\d*\.?\d+) ?% (?:of|times) the (?:estimated (?:installed )?|installed )?"
    r"(?:cost|difference in cost)",
    re.IGNORECASE,
)
_IS_MONTHLY = r"\bmonthly\b|added to the charges"
# What the cost is of, by the first of these that the sentence names.
_COSTS = {
    "pavement": "Pavement cutting",
    "duct system": "Duct system conductor",
    "primary extension": "Primary extension",
    "mast-arm": "Mast-arm pole",
    r"^\W*decorative|fixture cost": "Nonstandard luminaire",
    r"\bpoles?\b": "Nonstandard pole",
}


def give(draft: Draft, label: str, name: str, source: Source, **fields: Any) -> None:
    draft.provisions.append(
        GivenPrice(kind="given-price", label=label, fact=name, source=source, **fields)
    )


def read_given_prices(draft: Draft) -> None:
    if speaks_of(draft, "levelized capital cost"):
        _read_formula(Wording(draft))
    if speaks_of(draft, "equalization", "difference in annual revenue"):
        _read_equalization(Wording(draft))
    if sentences := [each for _, each in draft.sentences("extra facilities charge")]:
        _read_extra_facilities(Wording(draft, sentences))


def _read_formula(words: Wording) -> None:
    formula = words.take(
        r"payment = levelized capital cost \+ expenses \+ energy x <$price> per kwh"
    )
    if formula is None:
        return
    draft, source = words.draft, formula.source
    draft.charges += formula.price(name="energy", label="Energy", unit="kWh", quantity="energy")
    give(draft, "Levelized capital cost", "capital_cost", source, per="month", absent="ask")
    give(draft, "Levelized expenses", "expenses", source, per="month", absent="ask")
    words.close(formula)


def _read_equalization(words: Wording) -> None:
    clause = words.take(
        "the resulting difference in annual revenue divided by the annual ~ increment or decrement "
        "~ applied to all (?:kilowatt hours|kwh) used per month(?: under this schedule)?"
    )
    if clause is None:
        words.watch("equalization adjustment will")
        return
    words.allow("equalization adjustment will apply to ~ total monthly usage in addition")
    label = "Rate equalization adjustment"
    give(words.draft, label, "kwh_factor", clause.source, per="energy", absent="zero")
    words.close(clause)


def _name_for(draft: Draft, name: str) -> str:
    """A rider's facilities are its own, beside those of the schedule that it goes with."""
    return f"rider_{name}" if draft.identity.kind == "rider" else name


def _read_extra_facilities(words: Wording) -> None:
    clause = words.take(
        "monthly extra facilities charge (?:equal to|of|is) <share> % of (?:the )?installed cost "
        "of ~ (?:under schedule \\w+ )?(?:but not less than|with a (?:minimum|floor) of) <$price> "
        "(?:and )?@is (?:billed|charged) ~ (?:in addition to|on top of) ~ "
        "(?:bill under schedule \\w+ described under ~ baseline charge|demand plus energy ~ "
        "regulations|bill)"
    )
    if clause is None:
        return
    draft = words.draft
    name = _name_for(draft, "extra_facilities")
    floor = clause.price(
        name="extra-facilities",
        label="Extra facilities, least charge",
        unit="month",
        quantity=f"least-{name.replace('_', '-')}",
    )
    draft.charges += floor
    draft.provisions.append(
        CostShare(
            kind="cost-share",
            label="Extra facilities",
            fact=f"{name}_cost",
            share=clause.share("share"),
            at_least=floor[0].key if floor else None,
            required=True,
            source=clause.source,
        )
    )
    words.close(clause)


def leave_facilities_to_regulations(draft: Draft, clause: Clause | None) -> None:
    """The service regulations price these, and only for an account that has any."""
    if clause:
        label = "Extra facilities under the service regulations"
        name = _name_for(draft, "facilities_charge")
        give(draft, label, name, clause.source, per="month", absent="zero")


def read_cost_shares(draft: Draft) -> None:
    """`1.1% of the estimated cost of ...`, after the items have taken their dollar amounts."""
    if not any(charge.quantity == "item" for charge in draft.charges):
        return
    shares: dict[str, CostShare] = {}
    for passage in draft.passages:
        if "%" in passage.text.plain:
            for sentence in passage.text.sentences():
                if _SHARE.search(sentence.plain) and sentence.search(_IS_MONTHLY):
                    _read_cost_share(draft, sentence, shares)
    draft.provisions += shares.values()


def _read_cost_share(draft: Draft, sentence: Text, shares: dict[str, CostShare]) -> None:
    label = next((label for cue, label in _COSTS.items() if sentence.search(cue)), "Other")
    found = {match["share"] for match in _SHARE.finditer(sentence.plain)}
    share = CostShare(
        kind="cost-share",
        label=label,
        fact=re.sub(r"\W", "_", f"{label} cost".lower()),
        share=Decimal(min(found)).scaleb(-2),
        at_least=_floor_in(draft, sentence),
        source=draft.source(sentence),
    )
    first = shares.setdefault(label, share)
    if len(found) > 1 or (first.share, first.at_least) != (share.share, share.at_least):
        message = f"The sheet gives more than one rule for the cost of: {label.lower()}."
        draft.report("unread-clause", message, sentence)
    draft.claim(sentence)
    for _, floor in draft.sentences("monthly charge shall not be less than zero"):
        draft.claim(floor)


def _floor_in(draft: Draft, sentence: Text) -> str | None:
    """The key of the item whose price follows `not less than`."""
    for mention in draft.mentions:
        if mention.quote.at == sentence.at and re.search(
            r"not (?:be )?less than $", sentence.plain[: mention.figure.start]
        ):
            source = draft.source(mention.quote, mention.figure)
            return next((c.key for c in draft.charges if c.source == source and c.item), None)
    return None
