"""The parts of a record in plain words, for terminals, pages and redlines."""

import re
from collections.abc import Iterable
from decimal import Decimal

from tariffs.schema import (
    MAIN_CLOCK,
    WEEK,
    Block,
    Charge,
    Clock,
    Conditions,
    Demand,
    Holiday,
    Holidays,
    Limit,
    Minimum,
    PowerFactor,
    Provision,
    Range,
    Record,
    RiderUse,
    Season,
    Term,
    Terms,
    Weekday,
    Window,
)

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_SPELLINGS = {"kw": "kW", "kwh": "kWh", "kva": "kVA", "kvar": "kVAr"} | {
    word.lower(): word for word in ("DSM", "EE", "EMF", "LED", "REPS", "RTP", "SSI")
}
_ORDINALS = {1: "first", 2: "second", 3: "third", 4: "fourth", -1: "last"}


def describe_number(number: Decimal) -> str:
    """A quantity without trailing zeros: `2,000`."""
    return f"{number.normalize():,f}"


def describe_price(price: Decimal, unit: str, *, signed: bool = False) -> str:
    """As sheets print it: cents for energy, dollars otherwise. `signed` writes a plus too."""
    sign = "-" if price < 0 else "+" if signed and price else ""
    if unit == "kWh":
        return f"{sign}{abs(price).scaleb(2):f}¢"
    whole, _, fraction = f"{abs(price):,f}".partition(".")
    return f"{sign}${whole}.{fraction:0<2}"


def describe_unit(unit: str) -> str:
    return unit if unit == "each" else f"per {unit}"


def describe_name(name: str) -> str:
    """A slug as words: `on-peak-demand` is `on-peak demand`."""
    words = " ".join(_SPELLINGS.get(word, word) for word in re.split("[-_]", name))
    for compound in ("on peak", "off peak", "mid peak", "three phase", "single phase"):
        words = words.replace(compound, compound.replace(" ", "-"))
    return words


def describe_range(bounds: Range) -> str:
    words = {
        "at least": bounds.at_least,
        "over": bounds.above,
        "at most": bounds.at_most,
        "under": bounds.below,
    }
    return " and ".join(f"{w} {describe_number(n)}" for w, n in words.items() if n is not None)


def describe_conditions(when: Conditions) -> str:
    return ", ".join(_condition(fact, value) for fact, value in sorted(when.items()))


def _condition(fact: str, value: str | Range) -> str:
    name = describe_name(fact)
    if isinstance(value, Range):
        return f"{name} {describe_range(value)}"
    choice = describe_name(f"{value}-{fact}")
    return {"yes": name, "no": f"not {name}"}.get(value, choice)


def describe_block(block: Block, unit: str) -> str:
    """`first 750 kWh`, `750 to 2,000 kWh`, `over 2,000 kWh`."""
    low = describe_number(block.over)
    if block.up_to is None:
        extent = f"over {low}" if block.over else "all"
    else:
        high = describe_number(block.up_to)
        extent = f"{low} to {high}" if block.over else f"first {high}"
    return f"{extent} {unit}{' per kW' if block.per_kw_of else ''}"


def describe_scope(charge: Charge) -> str:
    """What limits a charge: `on-peak, Jun-Sep, first 750 kWh`. Empty where nothing does."""
    return ", ".join(_scope(charge))


def _scope(charge: Charge) -> list[str]:
    parts = [
        charge.rate_class,
        charge.period,
        charge.season and _season_name(charge.season),
        *(describe_block(block, charge.unit) for block in charge.blocks),
        *(_condition(fact, value) for fact, value in sorted(charge.when.items())),
    ]
    return [part for part in parts if part]


def describe_charge(charge: Charge) -> str:
    """What a price is for, with no price: `Energy, on-peak, Jun-Sep`."""
    subject = _subject(charge)
    unsaid = (p for p in _scope(charge) if p == charge.rate_class or f" {p} " not in f" {subject} ")
    words = ", ".join([subject, *unsaid])
    return words[:1].upper() + words[1:]


def _subject(charge: Charge) -> str:
    """The common charges are named alike on every sheet; any other goes by its own label."""
    name = describe_name(charge.name)
    if charge.item or charge.rider:
        return charge.label
    if charge.name in ("customer", "fixed", "three-phase", "reps"):
        return f"{name} charge"
    if charge.name == "demand" and charge.demand:
        return f"{describe_name(charge.demand).removesuffix(' demand')} demand"
    unlabelled = charge.label.lower() in (charge.name, "minimum bill")
    return name if unlabelled or charge.name in ("energy", "demand") else charge.label


def describe_prices(terms: Terms) -> dict[str, str]:
    """Words for every key of `Terms.prices()`, which say when a price is part of a minimum."""
    yearly = {minimum.name for minimum in terms.minimums if minimum.every == "year"}
    labels = {}
    for key, charge in terms.prices():
        labels[key] = describe_charge(charge)
        if key != charge.key:
            floor = "yearly minimum" if key.partition("|")[0] in yearly else "minimum bill"
            labels[key] += f" (in the {floor})"
    return labels


def _season_name(name: str) -> str:
    return name.title().replace("-Bills", " bills")


def describe_season(season: Season) -> str:
    spans = " and ".join(f"{_day(first)} to {_day(last)}" for first, last in season.spans)
    return f"{spans}, by {'day of use' if season.follows == 'use' else 'billing month'}"


def _day(month_day: str) -> str:
    month, day = map(int, month_day.split("-"))
    return f"{MONTHS[month - 1]} {day}"


def describe_days(days: Iterable[Weekday]) -> str:
    places = sorted({WEEK.index(day) for day in days})
    names = [WEEK[place].title() for place in places]
    if len(places) == len(WEEK):
        return "every day"
    if len(places) > 2 and places[-1] - places[0] == len(places) - 1:
        return f"{names[0]}-{names[-1]}"
    return ", ".join(names)


def describe_window(window: Window) -> str:
    """The hours alone, without period or season: `10:00 to 22:00 Mon-Fri`."""
    holidays = ", holidays too" if window.on_holidays else ""
    return f"{window.start} to {window.end} {describe_days(window.days)}{holidays}"


def describe_hours(clock: Clock) -> dict[str, str]:
    """A clock's rules by subject: `{"on-peak hours, Apr-Sep": "10:00 to 22:00 Mon-Fri"}`."""
    suffix = "" if clock.name == MAIN_CLOCK else f" for {describe_name(clock.name)}"
    grouped: dict[str, list[str]] = {}
    for window in sorted(clock.windows, key=lambda window: (window.start, window.days)):
        season = f", {_season_name(window.season)}" if window.season else ""
        subject = f"{window.period} hours{suffix}{season}"
        grouped.setdefault(subject, []).append(describe_window(window))
    hours = {subject: "; ".join(windows) for subject, windows in sorted(grouped.items())}
    if clock.otherwise:
        hours[f"all other hours{suffix}"] = clock.otherwise
    if critical := clock.critical:
        hours[f"critical days{suffix}"] = f"{critical.replaces} hours become {critical.period}"
    return hours


def describe_holidays(holidays: Holidays) -> str:
    rules = [", ".join(f"{day.name} ({_holiday(day)})" for day in holidays.days)]
    if holidays.saturday_to_friday:
        rules.append("one on a Saturday moves to Friday")
    if holidays.sunday_to_monday:
        rules.append("one on a Sunday moves to Monday")
    return "; ".join(rules)


def _holiday(day: Holiday) -> str:
    month = MONTHS[(day.month or 1) - 1]
    if day.easter:
        words = "Easter"
    elif day.weekday:
        words = f"{_ORDINALS.get(day.nth or 1, day.nth)} {day.weekday.title()} of {month}"
    else:
        words = f"{month} {day.day}"
    if day.offset:
        days = "the day" if abs(day.offset) == 1 else f"{abs(day.offset)} days"
        return f"{days} {'after' if day.offset > 0 else 'before'} {words}"
    return words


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
    return words + _if(term.when)


def _if(when: Conditions) -> str:
    return f" (for {describe_conditions(when)})" if when else ""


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
    return words + _if(rule.when)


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
    return words + _if(minimum.when)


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
    return provision.describe() + _if(provision.when)


def describe_dockets(dockets: Iterable[str]) -> str:
    """`E-2, Sub 1292, 1293; M-100, Sub 138`."""
    series: dict[str, list[str]] = {}
    for docket in dockets:
        prefix, _, number = docket.rpartition(" ")
        series.setdefault(prefix, []).append(number)
    return "; ".join(f"{prefix} {', '.join(ends)}".strip() for prefix, ends in series.items())


def describe_cautions(record: Record) -> list[str]:
    """What a reader should know before relying on a record."""
    cautions = {
        "is a proposal or a suspended revision, and is not in force": record.status == "proposed",
        "waits for review, so its prices may be wrong or incomplete": record.needs_review,
        "was recovered from a redline; no clean copy is in the catalogue": record.recovered,
    }
    return [f"{record.ref} {caution}" for caution, holds in cautions.items() if holds]
