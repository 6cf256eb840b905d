"""Step charts of prices over time. Across is in percent, so that text keeps its size on a phone."""

from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from catalog.diff.trails import Trail
from catalog.history import Revision
from tariffs.schema import Charge

TOP, BOTTOM = 26, 132
_LEFT, _RIGHT = 2, 98
_MOST_TICKS = 5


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


def charts(trails: Sequence[Trail], history: Sequence[Revision]) -> list[Chart]:
    """One for each charge whose price moved between dated versions, the energy prices first."""
    dated = {
        revision.ref: (revision.effective, revision) for revision in history if revision.effective
    }
    drawn = [
        _chart(trail, list(dated.values()))
        for trail in trails
        if len({price.charge.price for ref, price in trail.prices.items() if ref in dated}) > 1
    ]
    return sorted(drawn, key=lambda chart: chart.unit != "kWh")


def _chart(trail: Trail, dated: list[tuple[date, Revision]]) -> Chart:
    first, latest = min(day for day, _ in dated), max(day for day, _ in dated)
    days = max((latest - first).days * 1.25, 60)
    prices = [Decimal(0), *(price.charge.price for price in trail.prices.values())]
    low, high = min(prices), max(prices)

    def across(day: date) -> float:
        return round(_LEFT + (_RIGHT - _LEFT) * min((day - first).days / days, 1), 2)

    def down(price: Decimal) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * float((price - low) / (high - low)), 1)

    steps: list[Point] = []
    proposals: list[Point] = []
    for place, (day, revision) in enumerate(dated):
        if revision.ref not in trail.prices:
            continue
        following = next(
            (pair for pair in dated[place + 1 :] if pair[1].status == "approved"), None
        )
        end = min(revision.ends or date.max, following[0] if following else date.max)
        sure = not (following and following[1].gap) or end == revision.ends
        charge = trail.prices[revision.ref].charge
        point = Point(revision, charge, across(day), down(charge.price), across(end), sure)
        (steps if revision.status == "approved" else proposals).append(point)
    last = first + timedelta(min(days, (date.max - first).days))
    ticks = [(across(day), label) for day, label in _ticks(first, last)]
    return Chart(trail.label, trail.unit, steps, proposals, down(Decimal(0)), ticks)


def _ticks(first: date, last: date) -> list[tuple[date, str]]:
    """The starts of years, or of months in a short span, at a round interval."""
    start, end = (12 * day.year + day.month - 1 for day in (first, last))
    intervals = (1, 3, 6, 12, 24, 60, 120, 600, 24_000)
    every = next(months for months in intervals if (end - start) // months < _MOST_TICKS)
    days = (date(n // 12, n % 12 + 1, 1) for n in range(start, end + 1) if n % every == 0)
    return [(day, f"{day:%b %Y}" if every < 12 else str(day.year)) for day in days if day >= first]
