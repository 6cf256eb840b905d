"""Energy and peaks from intervals, summed as whole numbers."""

from __future__ import annotations

from decimal import Decimal
from typing import TYPE_CHECKING

import numpy as np

from tariffs.engine.grid import Grid
from tariffs.engine.meter import Column, Meter, Reading
from tariffs.errors import UsageTooCoarse
from tariffs.usage.model import Intervals

if TYPE_CHECKING:
    from tariffs.usage.model import Integers

HOUR = 3600
USUAL_DEMAND_SECONDS = 900


class IntervalMeter(Meter):
    knows_days = True

    def __init__(self, usage: Intervals, grid: Grid) -> None:
        self._usage, self._grid = usage, grid
        self.spans, self.months = grid.spans, grid.months
        self.notes = [usage.notes + grid.notes[0], *grid.notes[1:]]
        self.exports = usage.received is not None and bool(usage.received.any())
        self._by_run: dict[tuple[str, object], Integers] = {}

    def _read(self, reading: Reading) -> Column:
        usage, unit = self._usage, reading.unit
        if reading.period and usage.seconds > HOUR:
            raise UsageTooCoarse(
                f"the schedule prices {reading.period} hours, which intervals of "
                f"{usage.seconds // 60} minutes do not show; give intervals of an hour or less"
            )
        channel = {"kWh": usage.delivered, "kW": usage.delivered, "received": usage.received}
        values = channel.get(unit, usage.kvarh)
        if values is None:
            return [None] * len(self.spans)
        is_energy = unit in ("kWh", "received")
        seconds = usage.seconds if is_energy else self._demand_seconds(reading.minutes)
        runs = self._grid.runs(reading.calendar, seconds)
        combine = np.add if is_energy else np.maximum
        if (unit, runs) not in self._by_run:
            values = self._over(values, seconds)
            if unit == "kVA":
                # Squares can pass 64 bits, so they are Python's own integers.
                real = self._over(usage.delivered, seconds)
                values = values.astype(object) ** 2 + real.astype(object) ** 2
            # The zero at the end is what the padding of each bill's row picks.
            by_run = np.zeros(len(runs.edges) + 1, np.result_type(values.dtype, np.int64))
            combine.reduceat(values, runs.edges, dtype=by_run.dtype, out=by_run[:-1])
            self._by_run[unit, runs] = by_run
        picked = self._by_run[unit, runs][runs.pick(reading.period, reading.season)]
        figures = combine.reduce(picked, axis=1).tolist()
        if is_energy:
            per_kwh = Decimal(usage.per_kwh)
            return [units / per_kwh for units in figures]
        if unit == "kVA":
            figures = [Decimal(square).sqrt() for square in figures]
        per_kw = Decimal(usage.per_kwh * seconds)
        return [units * HOUR / per_kw for units in figures]

    def _over(self, values: Integers, seconds: int) -> Integers:
        if seconds == self._usage.seconds:
            return values
        return np.add.reduceat(values, self._grid.windows(seconds), dtype=np.int64)

    def _demand_seconds(self, minutes: int | None) -> int:
        """The length that a peak is averaged over. Where the sheet is silent, 15 minutes."""
        length = self._usage.seconds
        if minutes is None and length <= HOUR:
            return length if USUAL_DEMAND_SECONDS % length else USUAL_DEMAND_SECONDS
        seconds = minutes * 60 if minutes else USUAL_DEMAND_SECONDS
        if seconds % length:
            raise UsageTooCoarse(
                f"the schedule prices {seconds // 60}-minute demand, which intervals of "
                f"{length / 60:g} minutes do not show; give intervals of {seconds // 60} minutes, "
                "or meter reads with kW"
            )
        return seconds
