"""Demands, minimums, riders, limits and account facts in words."""

from decimal import Decimal

from catalog.describe.charges import describe_charge
from catalog.describe.figures import (
    describe_if,
    describe_name,
    describe_number,
    describe_price,
    describe_range,
    describe_unit,
)
from tariffs.months import MONTHS
from tariffs.schema import (
    MAIN_CLOCK,
    Demand,
    Fact,
    Limit,
    Minimum,
    PowerFactor,
    Provision,
    RiderUse,
    Term,
)


def describe_term(term: Term) -> str:
    peak = f"{term.period} peak" if term.period else "peak"
    if term.period and term.clock != MAIN_CLOCK:
        peak += f" (by the hours for {describe_name(term.clock)})"
    if term.kind == "history":
        bills = f"the {term.months} bills before" if term.months else "all earlier bills"
        words = f"the highest {peak} of {'this bill and ' if term.with_current else ''}{bills}"
    elif term.kind == "fact":
        words = describe_name(term.fact or "")
        words += f" (or {describe_name(term.unless_fact)} if given)" if term.unless_fact else ""
    elif term.kind == "floor":
        words = f"{describe_number(term.kw or Decimal(0))} kW"
    else:
        words = f"this bill's {peak if term.kind == 'measured' else 'average load'}"
    if term.share != 1:
        words = f"{describe_number(term.share * 100)}% of {words}"
    if term.in_months:
        words += f" in {'/'.join(MONTHS[month - 1] for month in term.in_months)}"
    if term.until_reached:
        words += " until it is first reached"
    return words + describe_if(term.when)


def describe_demand(demand: Demand) -> str:
    terms = [describe_term(term) for term in demand.terms]
    rules = [f"the greatest of: {'; '.join(terms)}" if len(terms) > 1 else "".join(terms)]
    if demand.less:
        rules.append(f"less the {describe_name(demand.less)} demand")
    for other, bounds in demand.only_if.items():
        rules.append(f"only if the {describe_name(other)} demand is {describe_range(bounds)}")
    if demand.minutes:
        rules.append(f"in {demand.unit} over {demand.minutes} minutes")
    if demand.power_factor:
        rules.append(_power_factor(demand.power_factor))
    return "; ".join(rules)


def _power_factor(rule: PowerFactor) -> str:
    words = f"adjusted under a power factor of {describe_number(rule.below * 100)}%"
    if rule.free_share is not None:
        words += f", with {describe_number(rule.free_share * 100)}% of peak kW free"
    return words + describe_if(rule.when)


def describe_minimum(minimum: Minimum, *, prices: bool = True) -> str:
    parts = [f"the {describe_name(name)} charge" for name in minimum.includes]
    for charge in minimum.charges:
        price = f" of {describe_price(charge.price, charge.unit)}" if prices else ""
        parts.append(f"{describe_charge(charge)}{price} {describe_unit(charge.unit)}")
    words = f"{' plus '.join(parts)}, each {minimum.every}"
    if minimum.compares:
        words += f", held against {', '.join(map(describe_name, minimum.compares))} only"
    if minimum.idle_months_free:
        words += ", with no charge for a month of no use"
    return words + describe_if(minimum.when)


def describe_rider(rider: RiderUse) -> str:
    return "included in the prices" if rider.treatment == "included" else "added to the bill"


def describe_limit(limit: Limit) -> str:
    if limit.on == "purpose":
        return limit.source.quote
    if limit.on == "closed":
        return "closed to new customers"
    allowed = describe_range(limit.range) if limit.range else " or ".join(limit.values)
    months = f", unless outside that in {limit.months} months of 12" if limit.months > 1 else ""
    return f"{describe_name(limit.on)} {allowed}{months}"


def describe_provision(provision: Provision) -> str:
    return provision.describe() + describe_if(provision.when)


def describe_values(fact: Fact) -> str:
    """What an account fact can be set to: `single | three; by default single`."""
    values = " | ".join(("yes", "no") if fact.kind == "flag" else fact.choices) or fact.kind
    if fact.default is None:
        return f"{values}; asked for if needed"
    return f"{values}; by default {fact.default}" if fact.default else values
