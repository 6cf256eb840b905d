"""Everything about one bill that does not depend on usage, so that it is settled only once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from tariffs.engine.added import Added, RiderRow, rider_label
from tariffs.engine.book import CORRECT_IT, Book, Scope
from tariffs.engine.cover import require_energy_priced, without_a_column
from tariffs.engine.days import Days, Stretch, cut, dated_rows
from tariffs.engine.meter import Reading
from tariffs.engine.minimums import Floor
from tariffs.engine.shelf import Shelf
from tariffs.engine.steps import Row, Step, make_steps, season_of
from tariffs.engine.worksheet import Rule
from tariffs.errors import FactError, FactNeeded, NotBillable
from tariffs.inventory import count_items
from tariffs.numbers import ZERO
from tariffs.riders import demands_priced, names_code, rows_for
from tariffs.schema import Charge, Record


@dataclass(slots=True)
class Plan:
    schedule: Record
    energy: Reading
    steps: list[Step] = field(default_factory=list)
    floors: list[Floor] = field(default_factory=list)
    added: list[Step] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    riders: Sequence[Record] = ()
    item_kwh: Decimal | None = None
    """The energy that the sheet assigns to the inventory."""
    missing: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    refs: tuple[str, ...] = ()
    unreviewed: tuple[str, ...] = ()


class Planner:
    def __init__(self, shelf: Shelf, book: Book, days: Days) -> None:
        self._shelf, self._book, self._days = shelf, book, days
        self._account = book.account
        self._missing: dict[str, int] = {}
        self._added: dict[tuple[int, str | None], Row] = {}
        self._used: dict[str, Record] = {}

    def plan(self) -> Plan:
        days = self._days
        versions = self._shelf.versions_on(days)
        schedule = versions[-1][0]
        plan = Plan(schedule, Reading("kWh", self._book.calendar(schedule)))
        self._used = {version.ref: version for version, _ in versions}
        elected = self._shelf.elected_on(days, schedule)
        for version, held in versions:
            self._plan_version(plan, version, held, elected)
            self._plan_added(version, held)
        closing = days.at_close(elected)
        plan.riders = days.at_close(self._shelf.riders_on(days, schedule))
        for rider in closing:
            self._plan_minimums(plan, Scope(rider, schedule), days.every, set(self._used))
        for record in (schedule, *closing):
            self._plan_provisions(plan, record)
        plan.added = list(make_steps(list(self._added.values()), days, self._book, {}))
        self._used.update((row.scope.own.ref, row.scope.own) for row in self._added.values())
        plan.missing = tuple(self._missing_entries(plan))
        plan.notes = tuple(self._shelf.notes_on(versions))
        if any(c.critical for c in schedule.clocks) and not self._account.dates("critical_days"):
            plan.notes += ("No critical_days were given, so no hour is priced as critical.",)
        plan.refs = tuple(self._used)
        plan.unreviewed = tuple(ref for ref, record in self._used.items() if record.needs_review)
        return plan

    def _miss(self, entry: str, held: int) -> None:
        if held:
            self._missing[entry] = self._missing.get(entry, 0) | held

    def _missing_entries(self, plan: Plan) -> Iterable[str]:
        has_reps = any(step.charge.name == "reps" for step in plan.added)
        for entry, held in self._missing.items():
            if not (has_reps and names_code(entry, "REPS") and held == self._days.every):
                share = self._days.share(held)
                yield f"{entry} ({share})" if share else entry

    def _rows(
        self, charges: Iterable[Charge], scope: Scope, held: int, *, settled: bool = False
    ) -> list[Row]:
        """The charges that hold for the account, each with those of the days that are its own.

        With `settled`, their conditions have been weighed already.
        """
        rows = []
        billed = [c for c in charges if c.role == "billed" and c.quantity != "once"]
        for charge, own, early in dated_rows(billed, self._days):
            if season := season_of(charge, scope):
                in_season = self._days.of_season(season[0])
                own, early = own & in_season, early & in_season
            if (own | early) & held and (settled or self._account.holds(charge.when)):
                is_rider = scope.own is not scope.schedule
                label = rider_label(RiderRow(scope.own, charge)) if is_rider else charge.label
                self._miss(f"{label}: its price starts on a later day", early & held)
                if own & held and (row := self._row(charge, scope, own & held, label)):
                    rows.append(row)
        return rows

    def _row(self, charge: Charge, scope: Scope, held: int, label: str) -> Row | None:
        demand = charge.demand
        defined = {demand.name for record in scope for demand in record.demands}
        if charge.quantity == "demand" and demand not in defined and scope.own.kind == "rider":
            # A rider's price per kW is on the schedule's billing demand.
            priced = demands_priced(scope.schedule, self._account)
            usual = [name for name in priced if name.startswith(("billing", "on-peak"))]
            if len(usual or priced) != 1:
                self._miss(f"{label}: {scope.schedule.ref} has no one billing demand", held)
                return None
            demand = (usual or priced)[0]
        return Row(charge, scope, held, label, charge.price, demand)

    def _plan_version(
        self, plan: Plan, version: Record, held: int, elected: Sequence[Stretch]
    ) -> None:
        scope = Scope(version, version)
        sheets = [(scope, held, list(version.charges))]
        for rider, own in elected:
            if own & held:
                self._used[rider.ref] = rider
                covering = rows_for(rider, version, self._account)
                if covering is None:
                    self._miss(f"Rider {rider.code}: no one rate class fits {version.code}", held)
                sheets.append((Scope(rider, version), own & held, covering or []))
        counts = self._inventory(version, [c for _, _, charges in sheets for c in charges])
        rows = []
        for where, own, charges in sheets:
            wanted = (c for c in charges if c.quantity != "item" or c.item in counts)
            rows += self._rows(wanted, where, own)
            self._note_unpriced(where.own, own)
        self._require_prices(version, rows, counts)
        plan.steps += make_steps(rows, self._days, self._book, counts)
        require_energy_priced(version, held, rows, self._days, self._book.calendar(version))
        self._plan_minimums(plan, scope, held, {version.ref})
        assigned = {row.charge.item: row.charge.item_kwh for row in rows if row.charge.item_kwh}
        if assigned:
            plan.item_kwh = sum(
                (counts[item] * kwh for item, kwh in assigned.items() if item), ZERO
            )

    def _inventory(self, version: Record, charges: Sequence[Charge]) -> dict[str, Decimal]:
        items = [charge for charge in charges if charge.quantity == "item"]
        metered = any(c.quantity in ("energy", "demand") and not c.when for c in version.charges)
        inventory = self._account.get("inventory")
        if items and not metered and not inventory:
            raise FactNeeded(
                f"{version.ref} bills by the item, and needs the fact inventory. Give it with "
                f"--set inventory={items[0].item}:1, or name a CSV file of item and count; "
                f"`tariffbook show {version.ref}` lists the items",
                "inventory",
            )
        return count_items(inventory, items, version.ref) if items and inventory else {}

    def _require_prices(self, version: Record, rows: list[Row], counts: dict[str, Decimal]) -> None:
        if unpriced := counts.keys() - {row.charge.item for row in rows}:
            raise FactError(
                f"{version.ref} has no price for {min(unpriced)} on an account with these facts; "
                f"see `tariffbook show {version.ref}`"
            )
        if not version.provisions and not any(row.scope.own is version for row in rows):
            raise NotBillable(
                f"{version.ref} has no monthly price for this account, so it cannot be billed; "
                f"see `tariffbook show {version.ref}`, or {CORRECT_IT}"
            )

    def _note_unpriced(self, record: Record, held: int) -> None:
        for entry in without_a_column(record, self._account):
            self._miss(entry, held)
        for unpriced in record.unpriced:
            if self._account.may_hold(unpriced.when):
                self._miss(f"{unpriced.label}: not priced on the sheet", held)

    def _plan_minimums(self, plan: Plan, scope: Scope, held: int, refs: set[str]) -> None:
        days = self._days
        for minimum in scope.own.minimums:
            if not self._account.holds(minimum.when):
                continue
            own, lines = held, refs
            if minimum.every == "year":
                # One version settles the year, and it counts the lines of them all.
                own, lines = days.every if held & days.since(days.last) else 0, set(self._used)
            if own:
                steps = make_steps(self._rows(minimum.charges, scope, own), days, self._book, {})
                plan.floors.append(Floor(minimum, scope.own, list(steps), lines, plan.energy))

    def _plan_added(self, version: Record, held: int) -> None:
        stretches = self._shelf.riders_on(self._days, version)
        for piece in cut(held, (own for _, own in stretches)):
            riders = [rider for rider, own in stretches if own & piece]
            added = Added(version, riders, self._account)
            for entry in added.missing:
                self._miss(entry, piece)
            for rider in {id(row.rider): row.rider for row in added.rows}.values():
                own = [row for row in added.rows if row.rider is rider]
                self._add_rows(own, Scope(rider, version), piece)

    def _add_rows(self, found: list[RiderRow], scope: Scope, held: int) -> None:
        credits = {id(row.charge): row for row in found if row.is_credit}
        for row in self._rows([row.charge for row in found], scope, held, settled=True):
            if credit := credits.get(id(row.charge)):
                row = row._replace(price=-row.price, label=rider_label(credit))
            # A row is one line, rounded once, even across a change of the schedule's version.
            key = (id(row.charge), scope.schedule.ref if row.demand or row.charge.period else None)
            earlier = self._added[key].days if key in self._added else 0
            self._added[key] = row._replace(days=row.days | earlier)

    def _plan_provisions(self, plan: Plan, record: Record) -> None:
        provisions = [each for each in record.provisions if self._account.holds(each.when)]
        if not provisions:
            return
        from tariffs.provisions import RULES  # Most bills need none, and some load NumPy.

        for provision in provisions:
            if provision.kind not in RULES:
                raise NotBillable(
                    f"{record.ref} has a {provision.kind} provision that this release cannot "
                    "bill; upgrade tariffbook"
                )
            plan.rules.append(RULES[provision.kind](provision, record))
