"""Everything on a sheet but its prices, in words that can be shown and compared."""

from collections.abc import Iterator
from typing import NamedTuple

from catalog.describe.figures import describe_conditions, describe_name
from catalog.describe.terms import (
    describe_demand,
    describe_limit,
    describe_minimum,
    describe_provision,
    describe_rider,
    describe_values,
)
from catalog.describe.times import describe_holidays, describe_hours, describe_season
from tariffs.schema import Record, Source

_APPLIES = {
    "included": "it is included in the schedules' prices",
    "added": "it is added to the bill",
    "elected": "the customer chooses it",
}


class Rule(NamedTuple):
    topic: str
    subject: str
    words: str
    source: Source | None = None


def rules_of(record: Record, *, prices: bool = False) -> list[Rule]:
    """In the order a reader would want them. `prices` gives those inside a minimum bill too."""
    return [*_time(record), *_billing(record, prices), *_scope(record)]


def _time(record: Record) -> Iterator[Rule]:
    for season in record.seasons:
        yield Rule("seasons", "seasons", describe_season(season), season.source)
    for clock in record.clocks:
        source = clock.windows[0].source if clock.windows else None
        for subject, words in describe_hours(clock).items():
            yield Rule("hours", subject, words, source)
    if holidays := record.holidays:
        yield Rule("holidays", "holidays", describe_holidays(holidays), holidays.source)


def _billing(record: Record, prices: bool) -> Iterator[Rule]:
    for demand in record.demands:
        subject = f"{describe_name(demand.name).removesuffix(' demand')} demand"
        yield Rule("demands", subject, describe_demand(demand), demand.source)
    for minimum in record.minimums:
        words = describe_minimum(minimum, prices=prices)
        yield Rule("minimums", f"{describe_name(minimum.name)} bill", words, minimum.source)
    for provision in record.provisions:
        words = describe_provision(provision)
        yield Rule("provisions", provision.label, words, provision.source)
    for rider in record.riders:
        subject = f"Rider {rider.code}" if rider.code else rider.label
        yield Rule("riders", subject, describe_rider(rider), rider.source)
    if record.applies:
        yield Rule("riders", "how it applies", _APPLIES[record.applies])
    for charge in record.unpriced:
        when = describe_conditions(charge.when)
        words = f"called for, but not priced here{when and f' (for {when})'}"
        yield Rule("unpriced", charge.label, words, charge.source)


def _scope(record: Record) -> Iterator[Rule]:
    if record.residential:
        yield Rule("availability", "customers", "residential")
    for limit in record.availability:
        subject = "purpose" if limit.on == "purpose" else "availability"
        yield Rule("availability", subject, describe_limit(limit), limit.source)
    for fact in record.facts:
        yield Rule("account facts", fact.name, describe_values(fact))
