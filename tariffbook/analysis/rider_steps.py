"""Explains a step in a schedule's prices by the steps in the riders that they include."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from catalog.describe.charges import describe_charge
from catalog.describe.figures import describe_price
from catalog.diff import pair_prices
from catalog.snapshot import Snapshot
from tariffs.account import Account
from tariffs.blocks import base_energy
from tariffs.engine.days import Days, dated_rows
from tariffs.facts import facts_accepted
from tariffs.numbers import ZERO
from tariffs.riders import is_rider, rows_for
from tariffs.schema import Charge, Record, RiderUse

_QUANTITIES = {"kWh": "energy", "kW": "demand"}
_MOST_NAMED = 2


class RiderShare(NamedTuple):
    rider: str
    old: Decimal
    new: Decimal
    refs: tuple[str, ...]

    @property
    def change(self) -> Decimal:
        return self.new - self.old


class PriceStep(NamedTuple):
    """The prices of one unit that all moved by `change`, and how much of it each rider explains."""

    unit: str
    labels: list[str]
    change: Decimal
    riders: list[RiderShare]

    @property
    def unexplained(self) -> Decimal:
        return self.change - sum(share.change for share in self.riders)

    @property
    def words(self) -> str:
        """Such as `Energy: +1.395¢ per kWh = BA +1.251¢, JAA +0.144¢; nothing unexplained`."""

        def signed(amount: Decimal) -> str:
            return describe_price(amount, self.unit, signed=True)

        subject = " and ".join(self.labels)
        if len(self.labels) > _MOST_NAMED:
            subject = f"{len(self.labels)} {_QUANTITIES[self.unit]} prices"
        parts = ", ".join(f"{share.rider} {signed(share.change)}" for share in self.riders)
        rest = f"{signed(self.unexplained) if self.unexplained else 'nothing'} unexplained"
        return f"{subject}: {signed(self.change)} per {self.unit}{parts and ' = '}{parts}; {rest}"

    def to_json(self) -> dict[str, object]:
        return {
            "unit": self.unit,
            "prices": self.labels,
            "change": f"{self.change:f}",
            "riders": [
                {"rider": share.rider, "refs": list(share.refs)}
                | {name: f"{getattr(share, name):f}" for name in ("old", "new", "change")}
                for share in self.riders
            ],
            "unexplained": f"{self.unexplained:f}",
        }


class Explanation(NamedTuple):
    steps: list[PriceStep]
    unknown: list[str]
    """Included riders whose price is not held for both versions."""
    unreviewed: list[str]


class _Side:
    """A version, and the riders in force on the day that its prices were set."""

    def __init__(self, snapshot: Snapshot, record: Record, day: date, facts: dict[str, object]):
        self.record, self.day = record, day
        self.uses = [use for use in record.riders if use.treatment == "included"]
        entries = snapshot.riders(record.utility, day, day) if self.uses else []
        self.riders = [snapshot.record(entry) for entry in entries if entry.applies != "elected"]
        accepted = facts_accepted(record, self.riders)
        # The schedule's prices hold every rider whole, whatever an account has opted out of.
        kept = {name: facts.get(name) for name in ("class", "voltage", "size")}
        self.account = Account(accepted, kept, record.ref)

    def sheet(self, use: RiderUse) -> Record | None:
        return next((rider for rider in self.riders if is_rider(use, rider)), None)

    def prices(self, name: str) -> dict[str, Decimal] | None:
        """By unit, what the rider puts into the prices; None where that is not known."""
        use = next((use for use in self.uses if _name(use) == name), None)
        if use is None:
            return dict.fromkeys(_QUANTITIES, ZERO)
        sheet = self.sheet(use)
        rows = sheet and rows_for(sheet, self.record, self.account, self.riders)
        if not rows:
            return None
        held = [
            row
            for row, days, _ in dated_rows(rows, Days(self.day, self.day))
            if days and self.account.may_hold(row.when)
        ]
        if any(row.period or row.season or row.blocks for row in held):
            return None
        return {
            unit: sum((row.price for row in held if row.quantity == quantity), ZERO)
            for unit, quantity in _QUANTITIES.items()
        }

    def sheets(self, name: str) -> list[Record]:
        return [sheet for use in self.uses if _name(use) == name and (sheet := self.sheet(use))]


def _name(use: RiderUse) -> str:
    return use.code or use.label


def explain_steps(
    snapshot: Snapshot, old: Record, new: Record, facts: dict[str, object]
) -> Explanation:
    if new.effective is None:
        return Explanation([], [], [])
    before = _Side(snapshot, old, old.effective or new.effective - timedelta(1), facts)
    after = _Side(snapshot, new, new.effective, facts)
    shares: dict[str, list[RiderShare]] = {unit: [] for unit in _QUANTITIES}
    unknown, unreviewed = [], []
    names = list(dict.fromkeys(map(_name, (*after.uses, *before.uses))))
    for name in names:
        was, now = before.prices(name), after.prices(name)
        if was is None or now is None:
            unknown.append(name)
            continue
        sheets = before.sheets(name) + after.sheets(name)
        unreviewed += [sheet.ref for sheet in sheets if sheet.needs_review]
        refs = tuple(dict.fromkeys(sheet.ref for sheet in sheets))
        for unit in _QUANTITIES:
            if was[unit] or now[unit]:
                shares[unit].append(RiderShare(name, was[unit], now[unit], refs))
    steps: dict[tuple[str, Decimal], PriceStep] = {}
    for charge, change in _changes(old, new, after.account) if names else ():
        riders = shares[charge.unit]
        if change or any(share.change for share in riders):
            step = PriceStep(charge.unit, [], change, riders)
            steps.setdefault((charge.unit, change), step).labels.append(describe_charge(charge))
    return Explanation(list(steps.values()), unknown, list(dict.fromkeys(unreviewed)))


def _changes(old: Record, new: Record, account: Account) -> Iterator[tuple[Charge, Decimal]]:
    """The prices that riders are folded into, with their steps."""
    carriers = {id(charge) for charge in (*base_energy(new.charges), *_main_demand(new))}
    for before, after in pair_prices(old, new):
        if (
            before
            and after
            and id(after.charge) in carriers
            and account.may_hold(after.charge.when)
        ):
            yield after.charge, after.charge.price - before.charge.price


def _main_demand(record: Record) -> Sequence[Charge]:
    """Not excess demand, which a rider's price per kW does not reach."""
    plain = {demand.name for demand in record.demands if demand.unit == "kW" and not demand.less}
    billed = (charge for charge in record.charges if charge.role == "billed" and charge.price > 0)
    return [charge for charge in billed if charge.demand in plain and charge.unit == "kW"]
