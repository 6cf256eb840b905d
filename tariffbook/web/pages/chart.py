"""Step charts of prices over time. Across is in percent, so that text keeps its size on a phone."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from catalog.diff.trails import Trail
from catalog.history import Revision
from tariffs.schema import Charge

_TOP, _BOTTOM = 26, 132
_LEFT, _RIGHT = 2, 98
_MOST_TICKS = 5


class _Stint(NamedTuple):
    """One version's price, from one day's ordinal until another's."""

    revision: Revision
    charge: Charge
    start: int
    end: int | None
    sure: bool


class Point(NamedTuple):
    revision: Revision
    charge: Charge
    x: float
    y: float
    until: float
    """Where its step ends."""
    sure: bool
    """False where the chain has a gap after it, so the price may not have held that long."""


class Chart(NamedTuple):
    label: str
    unit: str
    steps: list[Point]
    proposals: list[Point]
    zero: float
    ticks: list[tuple[float, str]]


def charts(trails: Sequence[Trail], history: Sequence[Revision], shown: str) -> list[Chart]:
    """One for each charge whose price moved; those of the version `shown` first, energy leading."""
    dated = [(revision.effective, revision) for revision in history if revision.effective]
    drawn = []
    for trail in sorted(trails, key=lambda t: (shown not in t.prices, t.unit != "kWh")):
        stints = _stints(trail, dated)
        if len({stint.charge.price for stint in stints}) > 1:
            drawn.append(_chart(trail, stints))
    return drawn


def _stints(trail: Trail, dated: list[tuple[date, Revision]]) -> list[_Stint]:
    stints = []
    for place, (day, revision) in enumerate(dated):
        if revision.ref not in trail.prices:
            continue
        later = (pair for pair in dated[place + 1 :] if pair[1].status == "approved")
        replaced, successor = next(later, (None, None))
        ends = [replaced.toordinal()] if replaced else []
        ends += [revision.ends.toordinal() + 1] if revision.ends else []
        sure = bool(revision.ends) or not (successor and successor.gap)
        charge = trail.prices[revision.ref].charge
        stints.append(_Stint(revision, charge, day.toordinal(), min(ends, default=None), sure))
    return stints


def _chart(trail: Trail, stints: list[_Stint]) -> Chart:
    first = min(stint.start for stint in stints)
    span = max(stint.start for stint in stints) - first
    # The newest price needs a little room to be seen as a step.
    days = span + max(min(span // 4, 365), 30)
    prices = [Decimal(0), *(stint.charge.price for stint in stints)]
    low, high = min(prices), max(prices)

    def across(day: int | None) -> float:
        share = 1 if day is None else min((day - first) / days, 1)
        return round(_LEFT + (_RIGHT - _LEFT) * share, 2)

    def down(price: Decimal) -> float:
        return round(_BOTTOM - (_BOTTOM - _TOP) * float((price - low) / (high - low)), 1)

    steps: list[Point] = []
    proposals: list[Point] = []
    for revision, charge, start, end, sure in stints:
        point = Point(revision, charge, across(start), down(charge.price), across(end), sure)
        (steps if revision.status == "approved" else proposals).append(point)
    last = date.fromordinal(min(first + days, date.max.toordinal()))
    ticks = [(across(day.toordinal()), name) for day, name in _ticks(date.fromordinal(first), last)]
    return Chart(trail.label, trail.unit, steps, proposals, down(Decimal(0)), ticks)


def _ticks(first: date, last: date) -> list[tuple[date, str]]:
    """The starts of years, or of months in a short span, at a round interval."""
    start, end = (12 * day.year + day.month - 1 for day in (first, last))
    intervals = (1, 3, 6, 12, 24, 60, 120, 600, 24_000)
    every = next(months for months in intervals if (end - start) // months < _MOST_TICKS)
    days = (date(n // 12, n % 12 + 1, 1) for n in range(start, end + 1) if n % every == 0)
    return [(day, f"{day:%b %Y}" if every < 12 else str(day.year)) for day in days if day >= first]
