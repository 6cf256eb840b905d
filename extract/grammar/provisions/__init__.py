"""Clauses that price more than one meter's plain usage."""

from extract.grammar.draft import Draft
from extract.grammar.provisions.baseline import read_baseline_pricing
from extract.grammar.provisions.curtailment import read_curtailment_options
from extract.grammar.provisions.generators import read_generators
from extract.grammar.provisions.given import read_cost_shares, read_given_prices
from extract.grammar.provisions.interruptible import read_interruptible
from extract.grammar.provisions.real_time import read_real_time_pricing
from extract.grammar.provisions.seasonal import read_charge_months
from extract.grammar.provisions.standby import read_contract_ratchet, read_standby_rider
from tariffs.provisions.facts import facts_of


def read_provisions(draft: Draft) -> None:
    """Runs before the general recognisers, to claim what they would misread."""
    read_charge_months(draft)
    read_baseline_pricing(draft)
    read_real_time_pricing(draft)
    read_standby_rider(draft)
    read_generators(draft)
    read_interruptible(draft)
    read_curtailment_options(draft)
    read_given_prices(draft)


def finish_provisions(draft: Draft) -> None:
    """Runs after them, for clauses that lean on the items and demands that they read."""
    read_cost_shares(draft)
    read_contract_ratchet(draft)
    for provision in draft.provisions:
        for fact in facts_of(provision):
            draft.facts.setdefault(fact.name, fact)
