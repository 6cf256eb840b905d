"""Readings in time, from a file of any form, made into the usage that the engine takes."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, tzinfo
from decimal import Decimal
from typing import Literal, NamedTuple

from tariffs.errors import UsageError
from tariffs.usage.formats.clock import DAY, HOUR, check_one_length, local_text
from tariffs.usage.formats.reads import gather_reads
from tariffs.usage.model import Intervals, MeterRead, Span, Usage

Channel = Literal["delivered", "received", "net", "reactive"]

MOST_DECIMALS = 9
LARGEST_SUM = 2**60


class Unit(NamedTuple):
    exponent: int
    """The power of ten that makes it kWh or kW."""
    power: bool
    """Whether it is an average over the interval, and not energy."""


UNITS = {
    f"{prefix}{base}{'' if power else 'h'}": Unit(exponent, power)
    for prefix, exponent in (("", -3), ("k", 0), ("m", 3))
    for base in ("w", "var")
    for power in (False, True)
}


def named_unit(name: str) -> Unit:
    if name.lower() not in UNITS or "var" in name.lower():
        raise UsageError(f"{name!r} is not a unit of usage; give --unit kWh, Wh, MWh, kW, W or MW")
    return UNITS[name.lower()]


@dataclass
class Series:
    """One meter's readings by their start in Unix seconds, all `seconds` long."""

    name: str
    zone: tzinfo
    seconds: int
    notes: list[str]
    channels: dict[Channel, dict[int, Decimal]] = field(default_factory=dict)
    """In kWh; in kW for a channel in `averages`, since a twelfth of an hour has no decimal."""
    averages: set[Channel] = field(default_factory=set)

    def add(self, channel: Channel, unit: Unit, readings: Iterable[tuple[int, Decimal]]) -> None:
        """A reading that is given twice counts once. Two that disagree are refused."""
        values: dict[int, Decimal] = {}
        repeats = []
        for start, value in readings:
            if start not in values:
                values[start] = value
            elif values[start] == value:
                repeats.append(start)
            else:
                raise UsageError(
                    f"{self.name}: {local_text(start, self.zone)} has two readings, "
                    f"{values[start]} and {value}; remove the wrong duplicate, or keep one meter "
                    "to a file"
                )
        if repeats:
            self.notes.append(
                f"{len(repeats):,} duplicate reading(s) of {channel} energy were counted once, "
                f"the first at {local_text(min(repeats), self.zone)}."
            )
        if unit.exponent:
            values = {start: value.scaleb(unit.exponent) for start, value in values.items()}
        if values:
            self._keep(channel, values, unit.power)

    def _keep(self, channel: Channel, values: dict[int, Decimal], power: bool) -> None:
        zero = Decimal(0)
        if channel == "net":
            self._keep("delivered", {at: max(net, zero) for at, net in values.items()}, power)
            self._keep("received", {at: max(-net, zero) for at, net in values.items()}, power)
            if min(values.values()) < 0:
                self.notes.append("Net readings below zero were read as energy sent to the grid.")
            return
        if min(values.values()) < 0:
            if channel == "reactive":
                values = {at: max(value, zero) for at, value in values.items()}
                self.notes.append("Reactive readings below zero are leading, and count as zero.")
            elif channel == "received" and max(values.values()) <= 0:
                values = {at: -value for at, value in values.items()}
            else:
                first = min(at for at, value in values.items() if value < 0)
                raise UsageError(
                    f"{self.name}: {channel} energy is negative at {local_text(first, self.zone)}; "
                    "correct it, or head the column net_kwh if it is energy sent to the grid"
                )
        self.channels[channel] = values
        if power:
            self.averages.add(channel)

    def usage(self, bills: tuple[Span, ...]) -> Usage:
        if "delivered" not in self.channels:
            raise UsageError(f"{self.name} holds no readings of energy used; export it again")
        if self.seconds == DAY:
            return gather_reads(self.name, self._days(), bills, self.notes)
        if self.seconds < 60 or HOUR % self.seconds:
            raise UsageError(
                f"{self.name}: the readings are {self.seconds / 60:g} minutes apart, which does "
                "not divide an hour; export intervals of 5 to 60 minutes, or give --minutes"
            )
        return self._intervals(bills)

    def _days(self) -> list[MeterRead]:
        def kwh(channel: Channel, start: int) -> Decimal | None:
            value = self.channels.get(channel, {}).get(start)
            return value * 24 if value and channel in self.averages else value

        # Noon names the day, whichever zone's midnight the reading starts at.
        return [
            MeterRead(day, day, kwh("delivered", start), received_kwh=kwh("received", start))
            for start in self.channels["delivered"]
            for day in [datetime.fromtimestamp(start + DAY // 2, self.zone).date()]
        ]

    def _intervals(self, bills: tuple[Span, ...]) -> Intervals:
        import numpy as np

        starts = sorted(self.channels["delivered"])
        check_one_length(starts, self.seconds, self.name, self.zone)
        columns = {channel: self._column(channel, starts) for channel in self.channels}
        parts = HOUR // self.seconds if self.averages else 1
        distinct = {value for column in columns.values() for value in column}
        decimals = min(max(0, *(-int(v.as_tuple().exponent) for v in distinct)), MOST_DECIMALS)
        while max(distinct) * 10**decimals * parts * len(starts) >= LARGEST_SUM:
            if decimals <= 3:
                raise UsageError(f"{self.name}: {max(distinct)} is too large; check the unit")
            decimals -= 1
        whole = {value: round(value.scaleb(decimals)) for value in distinct}
        arrays = {
            channel: np.array([whole[value] for value in column], dtype=np.int64)
            * (1 if channel in self.averages else parts)
            for channel, column in columns.items()
        }
        return Intervals(
            starts=np.array(starts, dtype=np.int64),
            seconds=self.seconds,
            delivered=arrays["delivered"],
            per_kwh=10**decimals * parts,
            received=arrays.get("received"),
            kvarh=arrays.get("reactive"),
            reads=bills,
            notes=tuple(self.notes),
        )

    def _column(self, channel: Channel, starts: list[int]) -> list[Decimal]:
        values = self.channels[channel]
        if channel != "delivered":
            if lacking := set(starts) - set(values):
                self.notes.append(
                    f"{len(lacking):,} interval(s) have no reading of {channel} energy, and count "
                    f"none, the first at {local_text(min(lacking), self.zone)}."
                )
            if stray := set(values) - set(starts):
                self.notes.append(
                    f"{len(stray):,} reading(s) of {channel} energy fall in gaps of the usage, and "
                    f"were left out, the first at {local_text(min(stray), self.zone)}."
                )
        return [values.get(start, Decimal(0)) for start in starts]
