"""For any account, every kWh has one energy price, and blocks have no gap or overlap."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import islice, product

from tariffs.blocks import Flaw, base_energy, flaws_in
from tariffs.calendar import stretches
from tariffs.facts import facts_accepted
from tariffs.numbers import ZERO
from tariffs.schema import MAIN_CLOCK, Charge, Finding, Range, Record
from tariffs.sense.hours import days_in_words, kinds_of_day, parts_of_year

MOST_ACCOUNTS = 500
NUDGE = Decimal("0.001")

Moment = tuple[str, frozenset[str], str | None]
"""Part of the year in words, its seasons, and a period that occurs in it."""


def check_cover(record: Record) -> Iterator[Finding]:
    billed = [c for c in record.charges if c.role == "billed" and c.quantity != "once"]
    if record.kind == "schedule" and not (billed or record.provisions or _is_closed(record)):
        yield Finding(
            code="no-prices",
            message="The schedule has no monthly price, so it cannot be billed.",
            action="Add the prices that the sheet prints, or accept this if it prints none.",
        )
    moments = _moments(record)
    if record.kind == "schedule":
        base = [charge for charge in base_energy(billed) if not charge.replaces]
        for words, here, charges in _cases(record, base, moments):
            if not here:
                yield Finding(
                    code="unpriced-energy",
                    message=f"No price covers the energy {words}.",
                    action="Add the missing price, or correct the period or season of another.",
                    source=charges[0].source,
                )
            yield from (_finding(flaw, words) for flaw in flaws_in(here) if flaw.is_gap)
    groups: dict[object, list[Charge]] = {}
    for c in billed:
        where = (c.rate_class, c.rider, c.schedules, c.effective, c.replaces)
        groups.setdefault((c.name, c.quantity, c.unit, c.demand, c.item, where), []).append(c)
    for group in groups.values():
        # Those with one key are reported as duplicates.
        if len(distinct := list({charge.key: charge for charge in group}.values())) > 1 or (
            group[0].name == "demand"
        ):
            for words, here, _ in _cases(record, distinct, moments):
                yield from (_finding(flaw, words) for flaw in flaws_in(here) if _is_fault(flaw))


def _is_closed(record: Record) -> bool:
    return any(limit.on == "closed" for limit in record.availability)


def _is_fault(flaw: Flaw) -> bool:
    """The first kW are often free, and a discount or a stand-in may stop at any point."""
    charge = flaw.charge
    return not flaw.is_gap or (flaw.low > 0 and charge.price >= 0 and not charge.replaces)


def _finding(flaw: Flaw, words: str) -> Finding:
    fault = "no price" if flaw.is_gap else "more than one price"
    return Finding(
        code="block-gap" if flaw.is_gap else "block-overlap",
        message=f"The {flaw.charge.name} charge has {fault} {flaw}, {words}.",
        action="Compare the blocks with the sheet; correct a bound, or add or remove a price.",
        source=flaw.charge.source,
    )


def _moments(record: Record) -> list[Moment]:
    clock = next((clock for clock in record.clocks if clock.name == MAIN_CLOCK), None)
    moments: dict[tuple[frozenset[str], str | None], str] = {}
    for first, last, seasons in parts_of_year(record):
        periods: list[str | None] = []
        if clock:
            for kind in kinds_of_day(record):
                for _, _, windows in stretches(clock, seasons, *kind):
                    periods += [window.period for window in windows] or [clock.otherwise]
            if clock.critical and clock.critical.replaces in periods:
                periods.append(clock.critical.period)
        for period in [period for period in periods if period or not any(periods)] or [None]:
            moments.setdefault((seasons, period), days_in_words(first, last))
    return [(words, seasons, period) for (seasons, period), words in moments.items()]


def _cases(
    record: Record, charges: Sequence[Charge], moments: Sequence[Moment]
) -> Iterator[tuple[str, list[Charge], list[Charge]]]:
    """Each account and moment in words, with the charges then, and all of that account's."""
    if any(charge.period for charge in charges) and not record.clocks:
        return  # Reported as a name that is not defined.
    seen = set()
    for account, own in _accounts(record, charges):
        timed = any(charge.period for charge in own)
        for days, seasons, period in moments:
            here = [c for c in own if c.period in (None, period) and c.season in (None, *seasons)]
            if (key := (*map(id, here), id(own[0]))) not in seen:
                seen.add(key)
                hours = f"in {period} hours " if timed and period else ""
                yield f"{hours}{days}{account}", here, own


def _accounts(record: Record, charges: Sequence[Charge]) -> Iterator[tuple[str, list[Charge]]]:
    """Every kind of account that the charges' conditions tell apart and give any price."""
    values: dict[str, dict[str | Decimal, None]] = {}
    for name, wanted in (item for charge in charges for item in charge.when.items()):
        values.setdefault(name, {}).update(dict.fromkeys(_samples(wanted)))
    if values:
        for name, fact in facts_accepted(record).items():
            if name in values and fact.default and fact.kind in ("choice", "flag"):
                values[name] = {fact.default: None} | values[name]
    for chosen in islice(product(*values.values()), MOST_ACCOUNTS):
        facts = dict(zip(values, chosen, strict=True))
        own = [c for c in charges if all(_meets(facts[n], want) for n, want in c.when.items())]
        if own:
            words = ", ".join(f"{name}={value}" for name, value in facts.items())
            yield (f", for {words}" if words else ""), own


def _samples(wanted: str | Range) -> list[str | Decimal]:
    if isinstance(wanted, str):
        return [wanted]
    bounds = (wanted.at_least, wanted.above, wanted.at_most, wanted.below)
    return [ZERO, *(bound + step for bound in bounds if bound for step in (ZERO, NUDGE))]


def _meets(value: str | Decimal, wanted: str | Range) -> bool:
    if isinstance(wanted, Range):
        return isinstance(value, Decimal) and wanted.holds(value)
    return value == wanted
