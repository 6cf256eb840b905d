"""Energy prices as URDB's periods and tiers."""

from datetime import date

from catalog.export.plans import Ladder, blocks_of, energy_steps, ladder
from catalog.export.urdb.year import Fields, Month, Year, tiers


def energy_fields(year: Year) -> Fields:
    steps = [step for month in year.months for step in month.steps if step.reading]
    calendars = list(
        {step.reading.calendar for step in steps if step.reading and step.reading.period}
    )
    blocks = [block for step in steps for nested in blocks_of(step) for block in nested]
    per_kw = {bool(block.per_kw_of) for block in blocks}
    if len(per_kw) > 1:
        year.refuse("kWh blocks inside blocks that are sized per kW")
    if blocks and calendars:
        year.refuse("whether a block counts all kWh or one time-of-use period's")
    unit = "kWh/kW" if True in per_kw else "kWh"
    if True in per_kw:
        year.note("Blocks per kW are sized on the month's peak, not on the billing demand.")

    def period_at(month: Month, day: date, minute: int) -> tuple[str | None, Ladder]:
        own, added = (energy_steps(s, day, minute) for s in (month.plan.steps, month.plan.added))
        return next((s.charge.period for s in own if s.charge.period), None), ladder(own, added)

    periods, schedules = year.schedules("energy", calendars, period_at)
    return {"energyratestructure": [tiers(prices, unit) for _, prices in periods]} | schedules
