"""Everything on a sheet but its prices, in words that can be shown and compared."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from catalog import describe
from catalog.diff.model import RuleChange
from catalog.diff.pairing import Pair
from tariffs.schema import Charge, Record, Source

_APPLIES = {
    "included": "it is included in the schedules' prices",
    "added": "it is added to the bill",
    "elected": "the customer chooses it",
}
_BASES = {"service": "service rendered", "bills": "bills rendered", None: ""}


class Rule(NamedTuple):
    topic: str
    subject: str
    words: str
    source: Source | None = None


def rules_of(record: Record) -> list[Rule]:
    """In the order a reader would want them. The prices inside a minimum bill are left out."""
    return [*_time(record), *_billing(record), *_scope(record)]


def _time(record: Record) -> Iterator[Rule]:
    for season in record.seasons:
        yield Rule("seasons", "seasons", describe.describe_season(season), season.source)
    for clock in record.clocks:
        source = clock.windows[0].source if clock.windows else None
        for subject, words in describe.describe_hours(clock).items():
            yield Rule("hours", subject, words, source)
    if holidays := record.holidays:
        yield Rule("holidays", "holidays", describe.describe_holidays(holidays), holidays.source)


def _billing(record: Record) -> Iterator[Rule]:
    name = describe.describe_name
    for demand in record.demands:
        subject = f"{name(demand.name).removesuffix(' demand')} demand"
        yield Rule("demands", subject, describe.describe_demand(demand), demand.source)
    for minimum in record.minimums:
        words = describe.describe_minimum(minimum, prices=False)
        yield Rule("minimums", f"{name(minimum.name)} bill", words, minimum.source)
    for provision in record.provisions:
        words = describe.describe_provision(provision)
        yield Rule("provisions", provision.label, words, provision.source)
    for rider in record.riders:
        subject = f"Rider {rider.code}" if rider.code else rider.label
        yield Rule("riders", subject, describe.describe_rider(rider), rider.source)
    if record.applies:
        yield Rule("riders", "how it applies", _APPLIES[record.applies])
    for charge in record.unpriced:
        when = describe.describe_conditions(charge.when)
        words = f"called for, but not priced here{when and f' (for {when})'}"
        yield Rule("unpriced", charge.label, words, charge.source)


def _scope(record: Record) -> Iterator[Rule]:
    if record.residential:
        yield Rule("availability", "customers", "residential")
    for limit in record.availability:
        subject = "purpose" if limit.on == "purpose" else "availability"
        yield Rule("availability", subject, describe.describe_limit(limit), limit.source)
    for fact in record.facts:
        default = f"; by default {fact.default}" if fact.default else ""
        yield Rule("account facts", fact.name, f"{' or '.join(fact.choices) or fact.kind}{default}")


def changed_rules(old: Record, new: Record, pairs: Iterable[Pair]) -> list[RuleChange]:
    changes = [change for pair in pairs for change in _of_charge(pair)]
    before, after = _by_subject(old), _by_subject(new)
    for topic, subject in {**after, **before}:
        was, now = before.get((topic, subject), []), after.get((topic, subject), [])
        if sorted(was) != sorted(now):
            old_words, new_words = "; ".join(was) or None, "; ".join(now) or None
            changes.append(RuleChange(topic=topic, subject=subject, old=old_words, new=new_words))
    # A side that does not state its title or basis, as a redline's old side, has not changed it.
    for subject, said, says in (
        ("title", old.title, new.title),
        ("dates go by", _BASES[old.basis], _BASES[new.basis]),
        ("time zone", old.timezone, new.timezone),
    ):
        if said and says and said.casefold() != says.casefold():
            changes.append(RuleChange(topic="sheet", subject=subject, old=said, new=says))
    return changes


def _by_subject(record: Record) -> dict[tuple[str, str], list[str]]:
    grouped: dict[tuple[str, str], list[str]] = {}
    # A purpose is held as the sheet's own words, and the redline shows how those changed.
    for rule in (rule for rule in rules_of(record) if rule.subject != "purpose"):
        grouped.setdefault((rule.topic, rule.subject), []).append(rule.words)
    return grouped


def _of_charge(pair: Pair) -> Iterator[RuleChange]:
    if not (pair.old and pair.new):
        return
    before, after = _settings(pair.old.charge), _settings(pair.new.charge)
    if pair.old.charge.price != pair.new.charge.price:
        del after["row's date"]  # It is told with the new price.
    for topic, words in after.items():
        if words != before[topic]:
            about = pair.new.charge
            about = about.model_copy(update={"blocks": ()}) if topic == "blocks" else about
            subject = describe.describe_charge(about)
            yield RuleChange(topic=topic, subject=subject, old=before[topic], new=words)


def _settings(charge: Charge) -> dict[str, str | None]:
    """What decides a charge's amount beside its price."""
    name, load = describe.describe_name, charge.item_kwh
    blocks = (describe.describe_block(block, charge.unit) for block in charge.blocks)
    sized_on = (name(block.per_kw_of) for block in charge.blocks if block.per_kw_of)
    return {
        "blocks": ", ".join(blocks) or None,
        "blocks sized on": ", ".join(sized_on) or None,
        "billed on": name(charge.quantity),
        "assigned energy": None if load is None else f"{describe.describe_number(load)} kWh",
        "stands in for": ", ".join(sorted(map(name, charge.replaces))) or None,
        "length of month": f"{charge.per_days} days" if charge.per_days else None,
        "role": charge.role,
        "schedules covered": ", ".join(sorted(charge.schedules)) or None,
        "row's date": charge.effective.isoformat() if charge.effective else None,
    }
