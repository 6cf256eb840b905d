"""A charge made ready for one bill's days, and its pricing once the usage is known."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from tariffs.bill import Line
from tariffs.blocks import inside, reach_of
from tariffs.engine.book import CORRECT_IT, Book, DemandRule, Scope
from tariffs.engine.days import Days, cut
from tariffs.engine.demands import demand_of
from tariffs.engine.meter import Reading
from tariffs.engine.worksheet import Worksheet
from tariffs.errors import NotBillable
from tariffs.facts import BILL_KWH
from tariffs.numbers import ONE, SETTLED, ZERO, dollars
from tariffs.schema import Block, Charge, Range, Season


class Row(NamedTuple):
    """A charge that holds for the account on some of a bill's days."""

    charge: Charge
    scope: Scope
    days: int
    label: str
    price: Decimal
    demand: str | None


@dataclass(eq=False, slots=True)
class Step:
    charge: Charge
    label: str
    price: Decimal
    head: tuple[object, ...]
    """The fields of its line that come before the quantity."""
    fixed: Decimal | None = None
    line: Line | None = None
    """The whole line, where it does not depend on usage."""
    reading: Reading | None = None
    seasonal: tuple[Reading, int, int] | None = None
    """Where a season holds only part of the bill: its energy, and the bill's days over its."""
    demand: DemandRule | None = None
    taken: list[tuple[Block, ...]] = field(default_factory=list)
    """The blocks of the charges that stand in for this one."""
    sizes: dict[str, DemandRule] = field(default_factory=dict)
    weight: tuple[int, int] | None = None
    only_at: tuple[Reading, Range] | None = None
    """The bill's energy must be in this range."""
    is_whole: bool = True
    """Whether the quantity is priced as it comes, with no blocks, weight or range."""


def season_of(charge: Charge, scope: Scope) -> tuple[Season, Scope] | None:
    if charge.season is None:
        return None
    for record in scope:
        for season in record.seasons:
            if season.name == charge.season:
                return season, Scope(record, record)
    raise NotBillable(f"{scope.own.ref} does not say when {charge.season} is; {CORRECT_IT}")


def make_steps(
    rows: Sequence[Row], days: Days, book: Book, counts: dict[str, Decimal]
) -> Iterator[Step]:
    """A step for each row, or for each piece of its days where others stand in for it."""
    replacing = [row for row in rows if row.charge.replaces]
    for row in rows:
        rivals = [rival for rival in replacing if _stands_in(rival.charge, row.charge)]
        for piece in cut(row.days, (rival.days for rival in rivals)):
            there = [rival.charge for rival in rivals if rival.days & piece]
            if all(rival.blocks for rival in there):
                taken = [rival.blocks for rival in there if rival.quantity == row.charge.quantity]
                yield _step(row._replace(days=piece), taken, days, book, counts)


def _stands_in(rival: Charge, charge: Charge) -> bool:
    return (
        charge.name in rival.replaces
        and charge.name not in charge.replaces
        and rival is not charge
        and rival.period in (None, charge.period)
        and rival.item in (None, charge.item)
    )


def _step(
    row: Row, taken: list[tuple[Block, ...]], days: Days, book: Book, counts: dict[str, Decimal]
) -> Step:
    charge, scope = row.charge, row.scope
    notes = [days.share(row.days)]
    over, under = row.days.bit_count(), days.count
    if charge.per_days:
        under = charge.per_days
        notes.append(f"{over} days at a {under}-day rate")
    note = ", ".join(filter(None, notes))
    head = (row.label, charge.name, charge.unit, row.price, scope.own.ref, charge.source, charge)
    step = Step(charge, row.label, row.price, (*head, note), taken=taken)
    step.weight = None if over == under else (over, under)
    names = {block.per_kw_of for blocks in (charge.blocks, *taken) for block in blocks}
    step.sizes = {name: book.demand(scope, name) for name in names if name}
    if isinstance(bounds := charge.when.get(BILL_KWH), Range):
        step.only_at = (Reading("kWh", book.calendar(scope.schedule)), bounds)
    step.is_whole = not (charge.blocks or taken or step.weight or step.only_at)
    if charge.quantity == "energy":
        step.reading = Reading("kWh", book.calendar_with(scope, charge.period), charge.period)
        season = season_of(charge, scope)
        if season and (held := days.of_season(season[0]).bit_count()) < days.count:
            calendar = book.calendar_with(season[1], charge.period)
            step.seasonal = (
                Reading("kWh", calendar, charge.period, charge.season),
                days.count,
                held,
            )
            step.is_whole = False
    elif charge.quantity == "demand":
        step.demand = book.demand(scope, row.demand)
    else:
        count = counts.get(charge.item or "", ZERO)
        step.fixed = {"month": ONE, "day": Decimal(days.count), "item": count}.get(charge.quantity)
        if step.fixed and step.is_whole:
            step.line = _line(step, step.fixed)
    return step


def _line(step: Step, quantity: Decimal) -> Line:
    return tuple.__new__(Line, (*step.head, quantity, dollars(quantity, step.price)))


def price(steps: Sequence[Step], sheet: Worksheet) -> list[Line]:
    """The lines of the steps that have something to price."""
    lines = []
    for step in steps:
        if step.line:
            lines.append(step.line)
            continue
        if step.reading:
            quantity = sheet.energy(step.reading)
            if quantity is None:
                quantity = _without_energy(step, sheet)
        elif step.demand:
            quantity = demand_of(step.demand, sheet)
            if quantity is None:
                sheet.missing.append(f"{step.label}: no kVAr was given")
        else:
            quantity = _named(step, sheet) if step.fixed is None else step.fixed
        if quantity and not step.is_whole:
            quantity = _portion(step, quantity, sheet)
        if quantity:
            lines.append(_line(step, quantity))
    return lines


def _without_energy(step: Step, sheet: Worksheet) -> Decimal | None:
    """A schedule's own energy price needs kWh. A rider's on unmetered service goes unpriced."""
    if any(charge.quantity == "energy" for charge in sheet.schedule.charges):
        return sheet.need(None, "kWh", "energy charges")
    sheet.missing.append(f"{step.label}: no kWh was given, and the sheet assigns none")
    return None


def _named(step: Step, sheet: Worksheet) -> Decimal | None:
    name = step.charge.quantity
    if name in sheet.quantities:
        return sheet.quantities[name]
    if name in sheet.account.accepted:
        return sheet.account.number(name)
    sheet.missing.append(f"{step.label}: nothing gives its quantity, {name}")
    return None


def _portion(step: Step, quantity: Decimal, sheet: Worksheet) -> Decimal:
    """What lies in the step's blocks on a whole bill, times its share of the days."""
    if step.only_at:
        reading, bounds = step.only_at
        if not bounds.holds(sheet.need(sheet.meter[reading][sheet.index], "kWh", step.label)):
            return ZERO
    if step.seasonal and sheet.meter.knows_days and sheet.billed_kwh is None:
        reading, over, under = step.seasonal
        quantity = (sheet.meter[reading][sheet.index] or ZERO) * over / under
    if step.charge.blocks or step.taken:

        def size(name: str) -> Decimal:
            return demand_of(step.sizes[name], sheet) or ZERO

        taken = [reach_of(blocks, size) for blocks in step.taken]
        quantity = inside(quantity, reach_of(step.charge.blocks, size), taken)
    if step.weight:
        quantity = quantity * step.weight[0] / step.weight[1]
        # Scaling a season up to the bill and back down can leave 99.999... for 100.
        if len((short := quantity.normalize(SETTLED)).as_tuple().digits) < SETTLED.prec - 8:
            quantity = short + ZERO
    return quantity
