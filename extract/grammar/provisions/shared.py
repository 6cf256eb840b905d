"""What several provisions' recognisers put in a draft."""

from collections.abc import Iterable
from typing import Any

from extract.grammar.draft import Draft
from tariffs.provisions.facts import ASKED, known_facts
from tariffs.schema import Charge, Demand, Source, Term

STANDBY = "standby"
SERVED_FROM = {"transmission": ("transmission",), "distribution": ("secondary", "primary")}


def define(
    draft: Draft, name: str, label: str, source: Source, *terms: dict[str, Any], **fields: Any
) -> str:
    made = tuple(Term(source=source, **term) for term in terms)
    draft.demands[name] = Demand(name=name, label=label, terms=made, source=source, **fields)
    return name


def fact(name: str) -> dict[str, Any]:
    return {"kind": "fact", "fact": name}


def per_kw(demand: str) -> dict[str, Any]:
    return {"unit": "kW", "quantity": "demand", "demand": demand}


def standby_demand(draft: Draft, source: Source) -> str:
    draft.facts |= {each.name: each for each in known_facts(ASKED, "standby_kw")}
    return define(draft, STANDBY, "Standby demand", source, fact("standby_kw"))


def for_each(charges: Iterable[Charge], name: str, values: Iterable[str]) -> list[Charge]:
    """A copy of each charge for each value of a fact."""
    return [
        charge.model_copy(update={"when": {**charge.when, name: value}})
        for charge in charges
        for value in values
    ]
