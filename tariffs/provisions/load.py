"""A bill's intervals, summed or cut to other lengths. NumPy loads only where it is needed."""

from dataclasses import replace
from datetime import datetime, time, timedelta
from decimal import Decimal
from math import gcd
from zoneinfo import ZoneInfo

from tariffs.calendar import periods_of
from tariffs.engine.meter import Meter, Reading
from tariffs.engine.worksheet import Worksheet
from tariffs.errors import FactError, UsageTooCoarse
from tariffs.provisions.inputs import HOUR, local_time
from tariffs.usage.model import Intervals

QUARTER_HOUR = 900


def intervals_of(sheet: Worksheet, purpose: str) -> Intervals:
    usage = sheet.run.usage
    if not isinstance(usage, Intervals) or HOUR % usage.seconds:
        raise UsageTooCoarse(
            f"{purpose} depends on each hour's load, which this usage does not show; give "
            "intervals of an hour or less with --usage"
        )
    return usage


def bounds_of(sheet: Worksheet, index: int | None = None) -> tuple[int, int]:
    """The Unix seconds at which this bill, or another of the run, starts and ends."""
    first, last = sheet.run.meter.spans[sheet.index if index is None else index]
    zone = ZoneInfo(sheet.schedule.timezone)
    start, end = (datetime.combine(day, time(), zone) for day in (first, last + timedelta(1)))
    return int(start.timestamp()), int(end.timestamp())


def summed(
    usage: Intervals, bounds: tuple[int, int], seconds: int, channel: str = "delivered"
) -> dict[int, Decimal]:
    """The kWh in each of the clock's windows of this length, by its start. Gaps have no entry."""
    low, high = usage.starts.searchsorted(bounds)
    units: dict[int, int] = {}
    values = getattr(usage, channel)[low:high].tolist()
    for start, value in zip(usage.starts[low:high].tolist(), values, strict=True):
        window = start - start % seconds
        units[window] = units.get(window, 0) + value
    per_kwh = Decimal(usage.per_kwh)
    return {window: value / per_kwh for window, value in units.items()}


def energy_by_period(
    sheet: Worksheet, meter: Meter, unit: str = "kWh"
) -> dict[str | None, Decimal]:
    """This bill's energy in each period that the schedule prices, or in all under None."""
    calendar = sheet.run.book.calendar(sheet.schedule)
    timed = any(c.period and c.quantity == "energy" for c in sheet.schedule.charges)
    periods: list[str | None] = [*periods_of(calendar.clock)] if timed else [None]
    reading = Reading("kWh" if unit == "kWh" else "received", calendar)
    return {
        period: sheet.need(
            meter[reading._replace(period=period)][sheet.index], unit, "energy charges"
        )
        for period in periods
    }


def _cut(usage: Intervals, seconds: int) -> Intervals:
    """Each interval's energy, spread evenly over shorter ones."""
    import numpy as np

    parts = usage.seconds // seconds
    starts = (usage.starts[:, None] + np.arange(parts) * seconds).ravel()
    return Intervals(starts, seconds, usage.delivered.repeat(parts), usage.per_kwh * parts)


def given_baseline(sheet: Worksheet) -> Intervals:
    baseline = sheet.account.need("baseline")
    if not isinstance(baseline, Intervals) or HOUR % baseline.seconds:
        raise FactError("baseline must be a load in intervals of an hour or less; check the file")
    return baseline


def baseline_of(sheet: Worksheet) -> Intervals:
    """The baseline, on exactly the times that were metered, so that a gap earns no credit.

    It is cut fine enough for any schedule's demand, since an hourly baseline is level in its hour.
    """
    if "baseline" not in sheet.run.state:
        sheet.run.state["baseline"] = _aligned(sheet, intervals_of(sheet, "Hourly pricing"))
    baseline: Intervals = sheet.run.state["baseline"]
    return baseline


def _aligned(sheet: Worksheet, usage: Intervals) -> Intervals:
    import numpy as np

    given = given_baseline(sheet)
    seconds = gcd(usage.seconds, given.seconds, QUARTER_HOUR)
    baseline, metered = _cut(given, seconds), _cut(usage, seconds).starts
    first, last = bounds_of(sheet, 0)[0], bounds_of(sheet, -1)[1]
    metered = metered[(metered >= first) & (metered < last)]
    if len(absent := metered[~np.isin(metered, baseline.starts)]):
        raise FactError(
            f"baseline has no load for {local_time(sheet, int(absent[0])):%Y-%m-%d %H:%M}; give "
            "the baseline as the utility mapped it to the days billed"
        )
    delivered = baseline.delivered[np.isin(baseline.starts, metered)]
    return replace(baseline, starts=metered, delivered=delivered, received=np.zeros_like(delivered))


def capped(sheet: Worksheet, usage: Intervals, seconds: int, kw: list[Decimal]) -> Intervals:
    """The load in windows of this length, held on each bill to that bill's kW."""
    import numpy as np

    windows, edges = np.unique(usage.starts - usage.starts % seconds, return_index=True)
    # Caps are whole units too: kW to three places, over a fraction of an hour.
    unit = 1000 * HOUR // seconds
    scale = unit // gcd(unit, usage.per_kwh)
    per_kwh = usage.per_kwh * scale
    delivered = np.add.reduceat(usage.delivered, edges, dtype=np.int64) * scale
    for index, cap in enumerate(kw):
        low, high = windows.searchsorted(bounds_of(sheet, index))
        most = min(int(cap * per_kwh * seconds / HOUR), 2**62)
        delivered[low:high] = delivered[low:high].clip(max=most)
    kvarh = None if usage.kvarh is None else np.add.reduceat(usage.kvarh, edges) * scale
    return Intervals(windows, seconds, delivered, per_kwh, kvarh=kvarh)
