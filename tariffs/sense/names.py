"""Every name that a record uses is one that it defines, and every rule is complete."""

from collections.abc import Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from zoneinfo import ZoneInfo

from tariffs.calendar import periods_of
from tariffs.facts import BILL_KWH, conditions_in, facts_accepted
from tariffs.schema import MAIN_CLOCK, Charge, Demand, Fact, Finding, Range, Record, Source

_UNITS = {
    "energy": ("kWh",),
    "demand": ("kW", "kVA", "kVAr"),
    "day": ("day",),
    "month": ("month",),
}
# A minimum may list these "if applicable", on a sheet that leaves them to a rider or has none.
_OPTIONAL_CHARGES = frozenset({"reps", "three-phase"})
_NOT_DEFINED = "which the record does not define"


def _undefined(subject: str, kind: str, name: str | None, source: Source | None) -> Finding:
    named = f"the {kind} {name!r}, {_NOT_DEFINED}" if name else f"no {kind}"
    return Finding(
        code="undefined-name",
        message=f"{subject} names {named}.",
        action=f"Add the {kind} from the sheet, or correct the name.",
        source=source,
    )


def _unsound(message: str, source: Source | None) -> Finding:
    action = "Compare it with the sheet, and correct it."
    return Finding(code="unsound-rule", message=message, action=action, source=source)


def check_names(record: Record) -> Iterator[Finding]:
    facts = facts_accepted(record)
    reported = set()
    for _, charge in record.prices():
        for finding in _check_charge(record, charge, facts):
            # One name that many prices use is one thing to put right.
            fault = finding.message.removeprefix(charge.label)
            if not (fault.endswith(f"{_NOT_DEFINED}.") and fault in reported):
                yield finding
            reported.add(fault)
    for demand in record.demands:
        yield from _check_demand(record, demand, facts)
    yield from _check_conditions(record, facts)
    yield from _check_clocks(record)
    yield from _check_minimums(record)
    yield from _check_whole(record)


def _leans_on_schedule(record: Record) -> bool:
    """A rider uses the demands, periods and charges of the schedule that it goes with."""
    return record.kind == "rider"


def _periods(record: Record, name: str = MAIN_CLOCK) -> list[str]:
    return [period for clock in record.clocks if clock.name == name for period in periods_of(clock)]


def _check_charge(record: Record, charge: Charge, facts: Mapping[str, Fact]) -> Iterator[Finding]:
    label, source = charge.label, charge.source
    if charge.season and all(season.name != charge.season for season in record.seasons):
        yield _undefined(label, "season", charge.season, source)
    if charge.unit not in _UNITS.get(charge.quantity, (charge.unit,)):
        yield _unsound(f"{label} is per {charge.unit} but multiplies {charge.quantity}.", source)
    if any(b.over < 0 or (b.up_to is not None and b.up_to <= b.over) for b in charge.blocks):
        yield _unsound(f"{label} has a block that ends before it starts.", source)
    if charge.quantity == "item" and not charge.item:
        yield _undefined(label, "item", None, source)
    if _leans_on_schedule(record) or charge.role != "billed":
        return
    if charge.quantity == "energy" and charge.period not in (None, *_periods(record)):
        yield _undefined(label, "period", charge.period, source)
    demands = [block.per_kw_of for block in charge.blocks if block.per_kw_of]
    for name in [*demands, *([charge.demand] if charge.quantity == "demand" else [])]:
        if all(demand.name != name for demand in record.demands):
            yield _undefined(label, "demand", name, source)
    if charge.replaces and all(other.name not in charge.replaces for other in record.charges):
        yield _undefined(label, "charge", charge.replaces[0], source)
    if charge.quantity not in (*_UNITS, "item", "once", *facts) and not record.provisions:
        yield _undefined(label, "quantity", charge.quantity, source)


def _check_demand(record: Record, demand: Demand, facts: Mapping[str, Fact]) -> Iterator[Finding]:
    label, own = demand.label, not _leans_on_schedule(record)
    if not demand.terms:
        yield _unsound(f"{label} has no term that it could be determined from.", demand.source)
    for name in filter(None, (demand.less, *demand.only_if)):
        if own and all(other.name != name for other in record.demands):
            yield _undefined(label, "demand", name, demand.source)
    if demand.power_factor and not 0 < demand.power_factor.below <= 1:
        yield _unsound(f"{label} has a power factor outside 0 to 1.", demand.power_factor.source)
    for term in demand.terms:
        if own and term.period not in (None, *_periods(record, term.clock)):
            yield _undefined(label, "period", term.period, term.source)
        if term.kind == "fact" and term.fact not in facts and not record.provisions:
            yield _undefined(label, "fact", term.fact, term.source)
        if term.kind == "floor" and term.kw is None:
            yield _unsound(f"{label} has a floor of no stated size.", term.source)
        if not 0 < term.share <= 2 or not all(1 <= month <= 12 for month in term.in_months):
            yield _unsound(f"{label} has a share or a month that cannot be.", term.source)


def _check_conditions(record: Record, facts: Mapping[str, Fact]) -> Iterator[Finding]:
    for name, wanted in (item for when in conditions_in(record) for item in when.items()):
        fact = facts.get(name)
        if name == BILL_KWH and isinstance(wanted, Range):
            continue
        if fact is None:
            yield _undefined("A condition", "fact", name, None)
        elif isinstance(wanted, Range) != (fact.kind == "number") or (
            fact.kind in ("choice", "flag") and wanted not in (fact.choices or ("yes", "no"))
        ):
            yield _unsound(f"A condition needs {name} to be {wanted}, which it never is.", None)


def _check_clocks(record: Record) -> Iterator[Finding]:
    seasons = {None, *(season.name for season in record.seasons)}
    for clock in record.clocks:
        for window in clock.windows:
            if window.season not in seasons:
                yield _undefined(
                    f"A {window.period} window", "season", window.season, window.source
                )
        rule = clock.critical
        if rule and rule.replaces not in (clock.otherwise, *(w.period for w in clock.windows)):
            yield _undefined("The rule for critical days", "period", rule.replaces, rule.source)


def _check_minimums(record: Record) -> Iterator[Finding]:
    names = {charge.name for charge in record.charges} | _OPTIONAL_CHARGES
    for minimum in record.minimums:
        if not (minimum.includes or minimum.charges):
            yield _unsound("The minimum bill has no amount.", minimum.source)
        if not (_leans_on_schedule(record) or record.provisions):
            # A sheet may list a charge that only some of its accounts have, but not only those.
            for listed in (minimum.includes, minimum.compares):
                for name in listed if names.isdisjoint(listed) else set(listed) & {"customer"}:
                    if name not in names:
                        yield _undefined("The minimum bill", "charge", name, minimum.source)


def _check_whole(record: Record) -> Iterator[Finding]:
    if record.effective and record.ends and record.ends < record.effective:
        message = f"The sheet ends on {record.ends}, before it starts on {record.effective}."
        yield _unsound(message, record.cited.get("ends"))
    try:
        ZoneInfo(record.timezone)
    except (KeyError, ValueError, OSError):
        yield _unsound(f"{record.timezone!r} is not a time zone like America/New_York.", None)
    named = [("seasons", season.name, season.source) for season in record.seasons]
    named += [("demands", demand.name, demand.source) for demand in record.demands]
    for place, (kind, name, source) in enumerate(named):
        if any(earlier[:2] == (kind, name) for earlier in named[:place]):
            yield _unsound(f"Two {kind} are named {name}.", source)
    needs = {d.name: [*d.only_if, *filter(None, [d.less])] for d in record.demands}
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        yield _unsound(f"The demand {error.args[1][0]} is determined from itself.", None)
