"""Meter reads put in order and checked, and daily readings gathered into bills."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import groupby, pairwise

from tariffs.errors import UsageError
from tariffs.usage.model import MeterRead, Span

ONE_DAY = timedelta(days=1)


def month_of(day: date) -> Span:
    first = day.replace(day=1)
    return first, (first + timedelta(days=31)).replace(day=1) - ONE_DAY


def gather_reads(
    name: str, reads: Sequence[MeterRead], bills: tuple[Span, ...], notes: Sequence[str]
) -> list[MeterRead]:
    """One read a bill, oldest first. The file's notes go on the first."""
    notes = list(notes)
    distinct = sorted(set(reads), key=lambda read: (read.first, read.last))
    if repeats := len(reads) - len(distinct):
        notes.append(f"{repeats:,} duplicate read(s) were counted once.")
    chained = all(a.first < a.last == b.first < b.last for a, b in pairwise(distinct))
    if chained and len(distinct) > 1:
        distinct = [replace(read, last=read.last - ONE_DAY) for read in distinct]
        notes.append("Each read ends on the day that the next starts, which counts in the next.")
    for earlier, later in pairwise(distinct):
        if later.first <= earlier.last:
            raise UsageError(
                f"{name}: the reads from {earlier.first} to {earlier.last} and from {later.first} "
                f"to {later.last} overlap; correct the dates, or remove the wrong duplicate"
            )
    if all(read.first == read.last for read in distinct) and (bills or len(distinct) > 1):
        distinct = _bills_of_days(name, distinct, bills, notes)
    elif bills:
        raise UsageError(f"{name} holds meter reads with their own dates; leave out --read-dates")
    distinct[0] = replace(distinct[0], notes=(*notes, *distinct[0].notes))
    return distinct


def _bills_of_days(
    name: str, days: list[MeterRead], bills: tuple[Span, ...], notes: list[str]
) -> list[MeterRead]:
    def bill_of(read: MeterRead) -> Span | None:
        if not bills:
            return month_of(read.first)
        return next((span for span in bills if span[0] <= read.first <= span[1]), None)

    gathered = [_add_up(span, list(group)) for span, group in groupby(days, bill_of) if span]
    if not gathered:
        raise UsageError(
            f"{name} runs from {days[0].first} to {days[-1].last}, outside the read dates; "
            "check --read-dates"
        )
    if outside := sum(bill_of(day) is None for day in days):
        notes.append(f"{outside:,} day(s) of usage lie outside the read dates, and are not billed.")
    return gathered


def _add_up(span: Span, days: list[MeterRead]) -> MeterRead:
    first, last = days[0].first, days[-1].last
    notes = []
    if (first, last) != span:
        notes.append(f"Partial bill: of {span[0]} to {span[1]}, usage covers {first} to {last}.")
    if holes := [a.last + ONE_DAY for a, b in pairwise(days) if b.first - a.last > ONE_DAY]:
        count = (last - first).days + 1 - len(days)
        notes.append(f"Gap: {count} day(s) have no reading and count none, the first {holes[0]}.")
    received = [day.received_kwh for day in days if day.received_kwh is not None]
    return MeterRead(
        first,
        last,
        kwh=sum((day.kwh for day in days if day.kwh), Decimal(0)),
        kw=_peak(day.kw for day in days),
        kvar=_peak(day.kvar for day in days),
        received_kwh=sum(received, Decimal(0)) if received else None,
        notes=tuple(notes),
    )


def _peak(values: Iterable[Decimal | None]) -> Decimal | None:
    """Unknown where any day's is."""
    every = list(values)
    return None if None in every else max(value for value in every if value is not None)
