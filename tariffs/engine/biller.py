"""Bills one account's usage, bill by bill."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from decimal import Decimal, localcontext
from typing import TYPE_CHECKING

from tariffs.account import Account, Facts, by_fact_name
from tariffs.bill import Bill, Line
from tariffs.engine.book import Book
from tariffs.engine.days import Days
from tariffs.engine.meter import Meter, ReadMeter
from tariffs.engine.minimums import apply_minimum
from tariffs.engine.plan import Plan, Planner
from tariffs.engine.shelf import Shelf
from tariffs.engine.shelf import Versions as Versions
from tariffs.engine.steps import price
from tariffs.engine.worksheet import Run, Worksheet
from tariffs.errors import FactError, NotBillable
from tariffs.facts import facts_accepted
from tariffs.numbers import NO_DOLLARS, WORKING, dollars, rounded
from tariffs.schema import Record
from tariffs.usage.model import Intervals, Span, Usage

if TYPE_CHECKING:
    from tariffs.engine.grid import Grid

MOST_PLANS = 2000
MOST_GRIDS = 8


class Biller:
    """A schedule, its riders and one set of facts, ready for any number of customers' usage.

    It remembers what it has worked out for a bill's days and for a set of interval starts, so
    reuse it. It is for one thread at a time. `schedules` finds a schedule that a provision names.
    With `spare_facts`, a fact that this schedule does not take is passed over and is no error.
    """

    def __init__(
        self,
        versions: Versions,
        facts: Facts | None = None,
        riders: Sequence[Record] = (),
        *,
        commit: str | None = None,
        schedules: Callable[[str], Versions] | None = None,
        spare_facts: bool = False,
    ) -> None:
        self._facts = by_fact_name(facts)
        self._riders, self._commit, self._schedules = riders, commit, schedules
        self._shelf = Shelf(versions, riders, self._facts)
        schedule = self._shelf.newest
        accepted = facts_accepted(schedule, self._shelf.records())
        if spare_facts:
            self._facts = {name: v for name, v in self._facts.items() if name in accepted}
        for name in sorted(self._facts.keys() - accepted.keys()):
            self._refuse_if_a_riders(name)
        ref = schedule.ref if isinstance(versions, Record) else schedule.schedule
        with localcontext(WORKING):
            self.account = Account(accepted, self._facts, ref)
        self._book = Book(self.account)
        tax = self.account.get("sales_tax")
        self._tax = tax if isinstance(tax, Decimal) else None
        self._plans: dict[Span, Plan] = {}
        self._grids: list[Grid] = []

    def bill(self, usage: Usage) -> list[Bill]:
        """One bill for each read, or each calendar month of intervals, in order."""
        with localcontext(WORKING):
            meter = self._meter(usage)
            run = Run(self._book, usage, meter, self._meter, self._other)
            return [self._bill(run, index, span) for index, span in enumerate(meter.spans)]

    def _bill(self, run: Run, index: int, span: Span) -> Bill:
        plan = self._plans.get(span) or self._plan(span)
        sheet = Worksheet(run, index, plan.schedule, plan.riders)
        if plan.item_kwh and sheet.energy(plan.energy) is None:
            sheet.billed_kwh = {None: plan.item_kwh}
        for rule in plan.rules:
            rule.prepare(sheet)
        sheet.lines += price(plan.steps, sheet)
        for rule in plan.rules:
            rule.adjust(sheet)
        for floor in plan.floors:
            apply_minimum(floor, sheet)
        if plan.added:
            sheet.lines += price(plan.added, sheet)
        for rule in plan.rules:
            rule.finish(sheet)
        if run.meter.exports and not plan.rules:
            sheet.notes.append("Energy sent to the grid earns no credit without a rider for it.")
        return self._close(plan, sheet)

    def _close(self, plan: Plan, sheet: Worksheet) -> Bill:
        total = NO_DOLLARS
        for line in sheet.lines:
            total += line.amount
        if self._tax and total > 0:
            tax = dollars(total, self._tax)
            label = f"Sales tax at {rounded(self._tax * 100)}%"
            sheet.lines.append(
                Line(label, "sales-tax", "dollar", self._tax, "", None, None, "", total, tax)
            )
            total += tax
        missing, refs, unreviewed = plan.missing, plan.refs, plan.unreviewed
        if sheet.missing:
            missing = tuple(dict.fromkeys((*missing, *sheet.missing)))
        for other in sheet.other_bills:
            refs = tuple(dict.fromkeys(refs + other.refs))
            unreviewed = tuple(dict.fromkeys(unreviewed + other.unreviewed))
        for record in sheet.records_used:
            if record.ref not in refs:
                refs += (record.ref,)
                unreviewed += (record.ref,) * record.needs_review
        kwh = sheet.run.meter[plan.energy][sheet.index]
        fields = (
            sheet.first,
            sheet.last,
            total,
            tuple(sheet.lines),
            plan.item_kwh if kwh is None else kwh,
            tuple(filter(None, sheet.demands.values())),
            missing,
            (*sheet.run.meter.notes[sheet.index], *plan.notes, *sheet.notes),
            refs,
            unreviewed,
            self._commit,
        )
        return tuple.__new__(Bill, fields)

    def _plan(self, span: Span) -> Plan:
        if len(self._plans) >= MOST_PLANS:
            self._plans.clear()
        plan = self._plans[span] = Planner(self._shelf, self._book, Days(*span)).plan()
        return plan

    def _meter(self, usage: Usage) -> Meter:
        if not isinstance(usage, Intervals):
            return ReadMeter(usage)
        # NumPy loads here, so that a bill from reads starts without it.
        from tariffs.engine.grid import Grid
        from tariffs.engine.interval_meter import IntervalMeter

        shape = (usage.starts, usage.seconds, usage.reads)
        grid = next((grid for grid in self._grids if grid.fits(*shape)), None)
        if grid is None:
            grid = Grid(*shape, self._shelf.newest.timezone)
            self._grids = [grid, *self._grids[: MOST_GRIDS - 1]]
        return IntervalMeter(usage, grid)

    def _other(self, ref: str, facts: Facts) -> Biller:
        """Another schedule for this account, with no tax, elections or further schedules."""
        if self._schedules is None:
            raise NotBillable(
                f"{self._shelf.newest.ref} is billed on another schedule, {ref}, which is not at "
                "hand; name a schedule that stands by itself"
            )
        given = self._facts | {"sales_tax": None, "riders": None} | dict(facts)
        return Biller(self._schedules(ref), given, self._riders, spare_facts=True)

    def _refuse_if_a_riders(self, name: str) -> None:
        for code, sheets in self._shelf.optional.items():
            if name in facts_accepted(sheets[-1]):
                raise FactError(
                    f"{name} belongs to Rider {code}; elect it with --set riders={code}"
                )


def bill_usage(
    versions: Versions, usage: Usage, facts: Facts | None = None, riders: Sequence[Record] = ()
) -> list[Bill]:
    """Bill usage on one record whatever the dates, or on the versions in force in a list."""
    return Biller(versions, facts, riders).bill(usage)
