"""Usage from a table: meter reads, daily readings or intervals."""

import re
from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from decimal import Decimal
from itertools import pairwise

from tariffs.errors import UsageError
from tariffs.usage.formats import clock
from tariffs.usage.formats.columns import (
    ACCOUNT_HEADING,
    Quantity,
    Times,
    When,
    energy_columns,
    peak_column,
    time_columns,
)
from tariffs.usage.formats.options import time_zone
from tariffs.usage.formats.reads import ONE_DAY, gather_reads, month_of
from tariffs.usage.formats.series import Channel, Series
from tariffs.usage.formats.shapes import one_row_each
from tariffs.usage.formats.stamps import parse_month, parse_stamp
from tariffs.usage.formats.table import Table
from tariffs.usage.model import MeterRead, Span, Usage

_NO_USAGE = "no column holds the usage; head it kwh, or name it with --column and --unit"


def usage_from_table(table: Table, zone: tzinfo, bills: tuple[Span, ...] = ()) -> Usage:
    for column in table.find_all(ACCOUNT_HEADING):
        if len(set(table.texts(column)) - {""}) > 1:
            raise table.error("it holds several accounts; bill them with `tariffbook batch`")
    table = one_row_each(table)
    times = time_columns(table)
    when = _stamped(table, times)
    months = [parse_month(text) for text in table.texts(when.day)[:1]]
    if all(months) and all(months := [parse_month(text) for text in table.texts(when.day)]):
        return _reads(table, [month_of(month.date()) for month in months if month], bills)
    timed = when.time is not None or _has_times(table, when)
    if times.start and times.end and (not timed or _days_apart(table, times.start, times.end)):
        return _reads(table, table.spans(times.start.day, times.end.day), bills)
    stamps = table.stamps(*when, run=True)
    if timed:
        return _series(table, times, stamps, zone).usage(bills)
    return _reads(table, _spans_of_dates(table, when, stamps), bills)


def _has_times(table: Table, when: When) -> bool:
    """Whether rows share a day and differ in its time, or the user says how long they are."""
    stamps = {parse_stamp(text) or parse_stamp(text, True) for text in table.texts(when.day)[:200]}
    clocks = {stamp.time() for stamp in stamps if stamp}
    days = {stamp.date() for stamp in stamps if stamp}
    return bool(table.options.minutes) or len(days) < len(stamps - {None}) or len(clocks) > 12


def _days_apart(table: Table, start: When, end: When) -> bool:
    """Whether the first rows are bills, whatever time of day the meter was read at."""
    firsts, lasts = (map(parse_stamp, table.texts(when.day)[:2]) for when in (start, end))
    pairs = zip(firsts, lasts, strict=True)
    return all(a and b and b.toordinal() - a.toordinal() > 1 for a, b in pairs)


def _spans_of_dates(table: Table, when: When, stamps: list[datetime]) -> list[Span]:
    """The days of rows that have one date each."""
    days = [stamp.date() for stamp in stamps]
    if (lengths := table.find(r"((bill|billing|service|number of) )?days")) is not None:
        counts = [min(max(int(count), 0), 1000) for count in table.numbers(lengths)]
        if re.search(r"start|from|begin", table.words[when.day]):
            return [(d, d + timedelta(n - 1)) for d, n in zip(days, counts, strict=True)]
        return [(d - timedelta(n - 1), d) for d, n in zip(days, counts, strict=True)]
    if "month" in table.words[when.day].split():
        return [month_of(day) for day in days]
    step = clock.usual_step([day.toordinal() for day in days])
    if step == 1:
        ends = table.options.stamps == "end" or re.search(r"\bend", table.words[when.day])
        midnight = all(":" in text for text in table.texts(when.day)) and stamps[0].time() == time()
        back = ONE_DAY if ends and midnight else timedelta()
        return [(day - back, day - back) for day in days]
    raise table.error(
        "each row has one date, so the days that it covers are not known; give `from` and `to` "
        "columns for meter reads, or the time of day and --minutes for intervals"
    )


def _reads(table: Table, spans: Sequence[tuple[date, date]], bills: tuple[Span, ...]) -> Usage:
    energy = {name: found for name, found in energy_columns(table).items() if not found.unit.power}
    used = energy.get("delivered") or energy.get("net")
    # Service with no meter has dates alone.
    if used is None and sum(map(bool, table.headings)) > 2:
        raise table.error(_NO_USAGE)

    def values(quantity: Quantity | None) -> list[Decimal | None]:
        if quantity is None:
            return [None] * len(spans)
        numbers = table.numbers_or_blanks(quantity.column)
        return [number and number * Decimal(10) ** quantity.unit.exponent for number in numbers]

    peaks = values(peak_column(table, "delivered")), values(peak_column(table, "reactive"))
    columns = zip(spans, values(used), *peaks, values(energy.get("received")), strict=True)
    reads = []
    for row, ((first, last), kwh, kw, kvar, received) in enumerate(columns):
        if used and kwh is None:
            if first == last and len(spans) > 1:
                continue  # a day with no reading, which its bill reports as a gap
            raise table.error(f"{table.listed([used.column])} has no value; fill it in", row)
        if "net" in energy and kwh is not None:
            kwh, received = max(kwh, Decimal(0)), max(-kwh, Decimal(0))
        try:
            reads.append(MeterRead(first, last, kwh, kw, kvar, received and abs(received)))
        except UsageError as error:
            raise table.error(str(error), row) from None
    if not reads:
        raise table.error("no row has a reading; export the data again")
    return gather_reads(table.name, reads, bills, table.notes)


def _series(table: Table, times: Times, stamps: list[datetime], zone: tzinfo) -> Series:
    quantities = energy_columns(table)
    if not quantities.keys() & {"delivered", "net"}:
        raise table.error(_NO_USAGE)
    columns = {name: table.numbers_or_blanks(found.column) for name, found in quantities.items()}
    used: Channel = "net" if "net" in columns else "delivered"
    _refuse_register(table, quantities[used].column, stamps, columns[used])
    readings = [row if any(row) else None for row in zip(*columns.values(), strict=True)]
    starts, seconds = _starts(table, times, stamps, zone, readings)
    blank = [row for row, value in enumerate(columns[used]) if value is None]
    if blank := [row for row in blank if starts[row] is not None]:
        table.note(
            f"{len(blank):,} row(s) have no value and are gaps, the first on line "
            f"{table.rows[blank[0]].line}."
        )
    series = Series(table.name, zone, seconds, table.notes)
    for channel, values in columns.items():
        pairs = zip(starts, values, strict=True)
        known = ((at, value) for at, value in pairs if at is not None and value is not None)
        series.add(channel, quantities[channel].unit, known)
    return series


def timed_rows(
    table: Table, zone: tzinfo, readings: Sequence[object]
) -> tuple[list[int | None], int]:
    """For any table of intervals, such as hourly prices: each row's start, and their length.

    Starts are Unix seconds; None marks an empty row in the hour that spring skips. `readings`
    are the rows' values, with None for an empty row.
    """
    times = time_columns(table)
    return _starts(table, times, table.stamps(*_stamped(table, times), run=True), zone, readings)


def _stamped(table: Table, times: Times) -> When:
    when = times.start or times.end or times.unsaid
    if when is None:
        raise table.error("no column holds dates; give `from` and `to`, or `start`")
    return when


def _starts(
    table: Table, times: Times, stamps: list[datetime], zone: tzinfo, readings: Sequence[object]
) -> tuple[list[int | None], int]:
    when = _stamped(table, times)
    headings = " ".join(table.words[column] for column in when if column is not None)
    if table.options.timezone:
        zone = time_zone(table.options.timezone)
    elif re.search(r"\b(utc|gmt)\b", headings):
        stamps = [stamp if stamp.tzinfo else stamp.replace(tzinfo=UTC) for stamp in stamps]
    elif re.search(r"\b(est|standard)\b", headings):
        table.note(
            "Times were read as prevailing time; --timezone EST keeps them on standard time."
        )
    seconds = _length(table, times, stamps)
    if times.start and times.end:
        at_end = False
    elif table.options.stamps or not times.unsaid:
        at_end = table.options.stamps == "end" or not (table.options.stamps or times.start)
    elif len({stamp.tzinfo is None for stamp in stamps}) > 1 or seconds >= clock.DAY:
        at_end = False
    else:
        at_end = clock.stamps_mark_ends(table, stamps, seconds, zone)
    return clock.interval_starts(table, stamps, zone, readings, seconds * at_end), seconds


def _length(table: Table, times: Times, stamps: list[datetime]) -> int:
    """As the file or the user states it, else the usual distance between rows."""
    if table.options.minutes:
        return table.options.minutes * 60
    step = clock.usual_step([clock.face_seconds(stamp) for stamp in stamps])
    if times.start and times.end:
        pairs = zip(stamps, table.stamps(*times.end), strict=True)
        lengths = sorted(clock.face_seconds(b) - clock.face_seconds(a) for a, b in pairs)
        # An end can be the interval's last minute or second, as 00:14 or 00:14:59 is.
        stated = lengths[len(lengths) // 2] % clock.DAY
        rounded = -(-stated // 300) * 300
        if 0 < rounded <= clock.HOUR and rounded - stated <= 60:
            return rounded
    if step is None:
        raise table.error("one row does not show how long its interval is; give --minutes")
    return step


def _refuse_register(
    table: Table, column: int, stamps: list[datetime], values: list[Decimal | None]
) -> None:
    if not re.search(r"\b(read|reading|register|cumulative|index)\b", table.words[column]):
        return
    timed = zip(map(clock.face_seconds, stamps), values, strict=True)
    rising = [value for _, value in sorted(pair for pair in timed if pair[1] is not None) if value]
    if len(set(rising)) > 3 and all(earlier <= later for earlier, later in pairwise(rising)):
        raise table.error(
            f"{table.listed([column])} only rises, as a meter's running total does; "
            "give the energy used in each interval"
        )
