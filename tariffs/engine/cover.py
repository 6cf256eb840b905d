"""Refuses a bill that would leave energy unpriced, and names charges with no price that fits."""

from collections.abc import Iterator, Sequence

from tariffs.account import Account
from tariffs.blocks import base_energy, flaws_in
from tariffs.calendar import Calendar, days_from
from tariffs.engine.book import CORRECT_IT
from tariffs.engine.days import Days, cut
from tariffs.engine.steps import Row
from tariffs.errors import NotBillable
from tariffs.schema import Charge, Record


def require_energy_priced(
    schedule: Record, held: int, rows: Sequence[Row], days: Days, calendar: Calendar
) -> None:
    base = {id(charge) for charge in base_energy(schedule.charges)}
    if not base:
        return
    rows = [row for row in rows if id(row.charge) in base or "energy" in row.charge.replaces]
    timed = any(row.charge.period for row in rows)
    for piece in cut(held, (row.days for row in rows)):
        charges = [row.charge for row in rows if row.days & piece]
        for period in _periods(calendar, days, piece) if timed else [None]:
            here = [charge for charge in charges if charge.period in (None, period)]
            hours = f"{period} energy" if period else "hours in no period" if timed else "energy"
            if not here:
                raise NotBillable(
                    f"{schedule.ref} has no price for {hours} on {days.earliest(piece)} for this "
                    f"account; check its facts with `tariffbook show`, or {CORRECT_IT}"
                )
            if gap := next((flaw for flaw in flaws_in(here) if flaw.is_gap), None):
                raise NotBillable(f"{schedule.ref} has no price for {hours} {gap}; {CORRECT_IT}")


def _periods(calendar: Calendar, days: Days, piece: int) -> list[str | None]:
    held = (day for n, day in enumerate(days_from(days.first, days.last)) if piece >> n & 1)
    plans = dict.fromkeys(calendar.day(day, days.last) for day in held)
    return list(dict.fromkeys(period for plan in plans for _, _, period in plan))


def without_a_column(record: Record, account: Account) -> Iterator[str]:
    """Charges priced for other classes, voltages or sizes, on a sheet silent on this account's."""
    charges = [charge for charge in record.charges if charge.role == "billed" and charge.price > 0]
    for fact in ("class", "voltage", "size"):
        own = account.get(fact)
        if own is None or any(charge.when.get(fact) == own for charge in record.charges):
            continue
        groups: dict[tuple[str, str | None], list[Charge]] = {}
        for charge in charges:
            rest = {name: value for name, value in charge.when.items() if name != fact}
            if account.may_hold(rest) and charge.quantity not in ("item", "once"):
                groups.setdefault((charge.name, charge.demand), []).append(charge)
        for (name, _), group in groups.items():
            columns = {charge.when.get(fact) for charge in group}
            if None not in columns and (len(columns) > 1 or name == "reps"):
                label = "REPS" if name == "reps" else group[0].label
                yield f"{label}: {record.ref} has no price for {fact}={own}"
