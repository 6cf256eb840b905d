"""What the columns of a table of usage mean."""

import re
from typing import NamedTuple

from tariffs.usage.formats.numbers import is_blank
from tariffs.usage.formats.series import UNITS, Channel, Unit, named_unit
from tariffs.usage.formats.table import Table, quoted, words_of

_START = {"start", "starts", "starting", "from", "begin", "beginning", "first", "previous"}
_END = {"end", "ends", "ending", "to", "through", "thru", "until", "last", "stop", "current"}
_DAY = {"date", "day", "month", "startdate", "enddate"}
_TIME = {"time", "hour", "starttime", "endtime"}
_STAMP = {"datetime", "timestamp", "stamp", "dt", "dttm", "ts", "interval", "period"}
_AROUND_TIME = {"read", "reading", "meter", "bill", "billing", "service", "usage", "of", "and"} | {
    *("local", "utc", "gmt", "et", "est", "edt", "ept", "eastern", "prevailing", "iso"),
    *("standard", "america", "new", "york"),
    *("yyyy", "yy", "mm", "dd", "hh", "ss"),
}
_TIMELY = "|".join(sorted(_START | _END | _DAY | _TIME | _STAMP))
_FILLER = "|".join(sorted(_AROUND_TIME))
TIME_HEADING = rf"(({_FILLER}) )*({_TIMELY})( ({_TIMELY}|{_FILLER}))*"
ACCOUNT_HEADING = r"(account|acct)( ?(id|number|no))?"

_USED = "usage|consumption|consumed|used|energy|delivered|import|imported|value|quantity|net"
_PLAIN = {*_USED.split("|"), *UNITS, "total", "interval", "electric", "electricity", "in"} | {
    *("demand", "max", "maximum", "measured", "actual", "metered", "average", "load", "power"),
}
USAGE_HEADING = rf"(.* )?({'|'.join(UNITS)}|{_USED}|demand|load)( .*)?"
RECEIVED = (
    r"\b(received|rec|export(ed|s)?|returned|sent|surplus|to grid|reverse|feed in|out(flow)?)\b"
)
_NOT_USAGE = (
    r"[$¢%]|\b(cost|price|rate|charges?|per [km]?wh?|gas|therms?|water|units?|uom|type|quality|"
    r"flag|generat\w+|produc\w+|solar|pv|contract|kvah?|factor|direction|id|number)\b"
    r"|^(?!.*wh?\b).*\b(amount|estimated?)\b"
)


class When(NamedTuple):
    """The column of dates, and the column of times where they stand apart."""

    day: int
    time: int | None = None


class Times(NamedTuple):
    start: When | None
    end: When | None
    unsaid: When | None
    """Stamps whose heading says neither start nor end."""


class Quantity(NamedTuple):
    column: int
    unit: Unit


def time_columns(table: Table) -> Times:
    sides: dict[str, list[int]] = {"start": [], "end": [], "unsaid": []}
    for column in table.find_all(TIME_HEADING):
        words = set(table.words[column].split())
        side = "unsaid"
        if words & {*_START, "startdate", "starttime"}:
            side = "start"
        elif words & {*_END, "enddate", "endtime"}:
            side = "end"
        sides[side].append(column)
    shared = [column for column in sides["unsaid"] if _holds(table, column) == "date"]
    start, end = (_when(table, sides[side], shared) for side in ("start", "end"))
    return Times(start, end, None if start or end else _when(table, sides["unsaid"], []))


def _holds(table: Table, column: int) -> str | None:
    """By the cells, since a column called Time can hold dates and one called Day weekdays."""
    cell = next((text for text in table.texts(column) if text), "")
    if re.match(r"\d\d?:\d\d|\d\d? ?[AaPp]\.?[Mm]", cell):
        return "time"
    if re.fullmatch(r"\d{1,4}|0\.\d+", cell):
        return "time" if set(table.words[column].split()) & _TIME else None
    return "date" if re.search(r"\d", cell) else None


def _when(table: Table, columns: list[int], shared_dates: list[int]) -> When | None:
    dates, times = ([c for c in columns if _holds(table, c) == kind] for kind in ("date", "time"))
    if times and not dates:
        dates = shared_dates
    if len(dates) > 1:
        # Of a month, a day and a full stamp, the longest says the most.
        dates = [max(dates, key=lambda column: len(table.texts(column)[0]))]
    if len(times) > 1:
        times = [column for column in times if ":" in table.texts(column)[0]] or times
    if len(times) > 1:
        raise table.error(f"the columns {table.listed(times)} each hold a time; keep only one")
    return When(dates[0], *times) if dates else None


def energy_columns(table: Table) -> dict[Channel, Quantity]:
    """The column of each kind of energy. One of power stands in where there is none of energy."""
    found: dict[Channel, Quantity] = {}
    used = _chosen_by_user(table)
    if used is None:
        used = _best(table, "delivered", power=False)
    if used is None:
        used = _best(table, "delivered", power=True)
    if used is not None:
        net = "net" in table.words[used].split()
        found["net" if net else "delivered"] = Quantity(used, _unit(table, used))
        if not table.options.column:
            _say_which(table, used, "Usage")
    others: tuple[Channel, ...] = ("reactive",) if "net" in found else ("received", "reactive")
    for channel in others:
        candidates = (_best(table, channel, power) for power in (False, True))
        column = next((column for column in candidates if column is not None), None)
        if column is not None and column != used:
            found[channel] = Quantity(column, _unit(table, column, found.get("delivered")))
    taken = {quantity.column for quantity in found.values()}
    spare = [at for at in table.find_all(r"(.* )?[km]?wh( .*)?") if at not in taken]
    if spare := [at for at in spare if not re.search(r"[$¢]|cost|price|rate", table.words[at])]:
        table.note(f"Energy under {table.listed(spare)} was not used.")
    return found


def _say_which(table: Table, column: int, what: str) -> None:
    if not set(table.words[column].split()) <= _PLAIN:
        table.note(f"{what} was read from the column {table.listed([column])}.")


def peak_column(table: Table, channel: Channel) -> Quantity | None:
    """In a table of reads, the column of a bill's highest kW or kVAr."""
    column = _best(table, channel, power=True)
    if column is None:
        return None
    _say_which(table, column, "Demand")
    return Quantity(column, _printed_unit(table.words[column]) or UNITS["kw"])


def _chosen_by_user(table: Table) -> int | None:
    if not table.options.column:
        return None
    column = table.find(re.escape(words_of(table.options.column)))
    if column is None:
        every = table.listed(range(len(table.headings)))
        raise table.error(f"there is no column {quoted(table.options.column)}; choose from {every}")
    return column


def _printed_unit(words: str) -> Unit | None:
    return next((UNITS[word] for word in reversed(words.split()) if word in UNITS), None)


def _channel(words: str) -> Channel | None:
    if re.fullmatch(TIME_HEADING, words) or re.search(_NOT_USAGE, words):
        return None
    if re.search(r"\br?[km]?varh?\b|\breactive\b|\brkva\b", words):
        return None if re.search(rf"\blead|{RECEIVED}", words) else "reactive"
    if re.search(RECEIVED, words) and not re.search(r"\bfrom (the )?(grid|utility)", words):
        return "received"
    return "delivered" if re.fullmatch(USAGE_HEADING, words) else None


def _best(table: Table, channel: Channel, power: bool) -> int | None:
    def is_power(words: str) -> bool:
        unit = _printed_unit(words)
        return unit.power if unit else bool(re.search(r"\b(demand|rkva)\b", words))

    def rank(column: int) -> tuple[bool, ...]:
        words = set(table.words[column].split())
        empty = all(map(is_blank, table.texts(column)))
        return (empty, not words <= _PLAIN, "net" in words, not words & set(UNITS))

    fits = [
        column
        for column, words in enumerate(table.words)
        if _channel(words) == channel and is_power(words) == power
    ]
    if len(fits) > 1:
        best = min(map(rank, fits))
        fits = [column for column in fits if rank(column) == best]
    if len(fits) > 1:
        choose = channel == "delivered" and not (power and table.options.column)
        advice = "name the one to bill with --column" if choose else "keep only one"
        raise table.error(f"the columns {table.listed(fits)} could each be the usage; {advice}")
    return fits[0] if fits else None


def _unit(table: Table, column: int, like: Quantity | None = None) -> Unit:
    printed = _printed_unit(table.words[column])
    if like and (printed or _channel(table.words[column]) == "reactive"):
        return printed or UNITS["kvar"]
    if table.options.unit:
        return named_unit(table.options.unit)
    if printed or like:
        return printed or (like.unit if like else UNITS["kwh"])
    for units in table.find_all(r"(usage |energy )?(units?|uom|unit of measure(ment)?)"):
        names = {words_of(text) for text in table.texts(units)} - {""}
        if len(names) != 1 or not names <= set(UNITS):
            raise table.error(
                f"the units are {', '.join(map(quoted, sorted(names)[:4])) or 'blank'}; "
                "keep only the rows of electricity, in one unit"
            )
        return UNITS[names.pop()]
    raise table.error(
        f"the column {table.listed([column])} does not say its unit; give --unit kWh, Wh or kW"
    )
