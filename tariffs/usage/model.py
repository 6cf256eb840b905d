"""Usage as the engine takes it: meter reads, or intervals on arrays.

NumPy is imported only where intervals are made, so that billing from reads starts fast.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import TYPE_CHECKING

from tariffs.errors import UsageError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

    Integers = NDArray[np.int64]

Span = tuple[date, date]
"""A first and a last day, both included."""

LARGEST_READING = 10**15
LONGEST_BILL_DAYS = 400
YEAR_2200 = 7_258_118_400


def _check_span(first: date, last: date) -> None:
    if last < first:
        raise UsageError(f"the bill from {first} to {last} ends before it starts; swap the dates")
    if (last - first).days >= LONGEST_BILL_DAYS or not 1900 <= first.year <= last.year < 2200:
        raise UsageError(f"{first} to {last} cannot be the days of one bill; check the years")


@dataclass(frozen=True, slots=True)
class MeterRead:
    """The usage of one bill, from `first` to `last`, both days included."""

    first: date
    last: date
    kwh: Decimal | None = None
    """Energy delivered to the customer. None for service with no meter, such as lighting."""
    kw: Decimal | None = None
    kvar: Decimal | None = None
    received_kwh: Decimal | None = None
    """Energy that the customer sent to the grid."""
    notes: tuple[str, ...] = ()
    """What the reader of the file wants said on this bill."""

    def __post_init__(self) -> None:
        _check_span(self.first, self.last)
        for name in ("kwh", "kw", "kvar", "received_kwh"):
            given = getattr(self, name)
            if given is None:
                continue
            try:
                value = Decimal(str(given))
                sound = 0 <= value < LARGEST_READING
            except ArithmeticError:
                sound = False
            if not sound:
                raise UsageError(
                    f"{name} is {given} in the read from {self.first} to {self.last}; "
                    "give a meter's reading, zero or more"
                )
            object.__setattr__(self, name, value)


@dataclass(frozen=True, eq=False)
class Intervals:
    """Energy in intervals of one length. An interval that was not metered is left out.

    Energy is in whole units, `per_kwh` to a kWh, so that sums are exact: 1000 for Wh, or 12000
    for W averaged over five minutes. `from_kwh` makes them from ordinary numbers.
    """

    starts: Integers
    """Unix seconds, rising."""
    seconds: int
    delivered: Integers
    per_kwh: int = 1000
    received: Integers | None = None
    kvarh: Integers | None = None
    """Lagging reactive energy, in the same units."""
    reads: tuple[Span, ...] = ()
    """The days of each bill. With none, there is one bill a calendar month."""
    notes: tuple[str, ...] = ()
    """What the reader of the file found, such as repeated rows. Bills count their own gaps."""

    def __post_init__(self) -> None:
        if not len(self.starts):
            raise UsageError("there are no intervals to bill; check the usage")
        if self.seconds <= 0 or self.per_kwh <= 0:
            raise UsageError("the intervals' length and their units to a kWh must be above zero")
        if not 0 <= self.starts[0] <= self.starts[-1] < YEAR_2200:
            raise UsageError("the intervals' starts must be Unix seconds, from the earliest on")
        for name in ("delivered", "received", "kvarh"):
            if (values := getattr(self, name)) is not None:
                self._check_channel(name, values)
        overlaps = self.starts[1:] - self.starts[:-1] < self.seconds
        if overlaps.any():
            moment = datetime.fromtimestamp(int(self.starts[overlaps.argmax() + 1]), UTC)
            raise UsageError(
                f"the interval at {moment:%Y-%m-%d %H:%M} UTC starts before the one ahead of it "
                "ends; sort the intervals and remove repeats"
            )
        for first, last in self.reads:
            _check_span(first, last)

    def _check_channel(self, name: str, values: Integers) -> None:
        if values.shape != self.starts.shape or values.dtype.kind != "i":
            raise UsageError(f"{name} energy must be one whole number for each interval")
        if values.min() < 0:
            raise UsageError(
                f"{name} energy is negative in an interval; give what was sent to the grid "
                "as received energy"
            )
        if int(values.max()) * len(values) >= 2**63:
            raise UsageError(f"{name} energy is too large to add up; give it fewer decimals")

    @classmethod
    def from_kwh(
        cls,
        starts: ArrayLike,
        kwh: ArrayLike,
        *,
        minutes: int,
        received_kwh: ArrayLike | None = None,
        kvarh: ArrayLike | None = None,
        decimals: int = 6,
        reads: Sequence[Span] = (),
    ) -> Intervals:
        """From kWh, kept to `decimals` places. Starts are Unix seconds or UTC `datetime64`."""
        import numpy as np

        stamps = np.asarray(starts)
        if stamps.dtype.kind == "M":
            stamps = stamps.astype("datetime64[s]")
        stamps = stamps.astype(np.int64, copy=False)
        order = np.argsort(stamps) if (stamps[1:] < stamps[:-1]).any() else slice(None)

        def units(values: ArrayLike) -> Integers:
            scaled = np.asarray(values, dtype=np.float64) * 10**decimals
            limit = 2.0**53
            if scaled.shape != stamps.shape or not (
                -limit < scaled.min(initial=0) <= scaled.max(initial=0) < limit
            ):
                raise UsageError("give one finite number for each interval, and leave gaps out")
            whole: Integers = np.rint(scaled, out=scaled).astype(np.int64)
            return whole[order]

        return cls(
            starts=stamps[order],
            seconds=minutes * 60,
            delivered=units(kwh),
            per_kwh=10**decimals,
            received=None if received_kwh is None else units(received_kwh),
            kvarh=None if kvarh is None else units(kvarh),
            reads=tuple(reads),
        )


Usage = Sequence[MeterRead] | Intervals
