"""The same usage billed on two versions, charge by charge."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from catalog.describe.charges import describe_charge
from catalog.diff import pair_prices
from catalog.snapshot import Snapshot
from tariffbook.analysis.typical import Level
from tariffbook.billing import CatalogBiller
from tariffs.account import Facts, by_fact_name
from tariffs.bill import Bill, Line
from tariffs.facts import facts_accepted
from tariffs.numbers import NO_DOLLARS, percent_of, plain
from tariffs.schema import Record
from tariffs.usage.model import Usage


class Change(NamedTuple):
    """Dollars before and after."""

    old: Decimal
    new: Decimal

    @property
    def change(self) -> Decimal:
        return self.new - self.old

    @property
    def percent(self) -> Decimal | None:
        return percent_of(self.change, self.old) if self.old else None

    def to_json(self) -> dict[str, object]:
        values = {name: getattr(self, name) for name in ("old", "new", "change", "percent")}
        return {name: None if value is None else f"{value:f}" for name, value in values.items()}


class Case(NamedTuple):
    """One row of the table: a typical bill, or all of a customer's own bills."""

    label: str
    season: str
    first: date
    last: date
    kwh: Decimal | None
    kw: Decimal | None
    base: Change
    """The schedule's own charges."""
    total: Change
    """With the riders that are added to them, and any tax."""
    charges: list[tuple[str, Change]]
    added: list[tuple[str, Change]]

    def to_json(self) -> dict[str, object]:
        return {
            "label": self.label,
            "season": self.season or None,
            "from": str(self.first),
            "to": str(self.last),
            "kwh": None if self.kwh is None else plain(self.kwh),
            "kw": None if self.kw is None else plain(self.kw),
            "base": self.base.to_json(),
            "total": self.total.to_json(),
            "charges": [
                {"label": label, "added": added} | change.to_json()
                for added, lines in ((False, self.charges), (True, self.added))
                for label, change in lines
            ],
        }


def _added(line: Line) -> tuple[tuple[str, str], str]:
    """The row and label of a line that is not the schedule's own."""
    source = (line.charge and line.charge.rider) or line.ref.partition("@")[0] or line.name
    return (source, line.key), line.label


class Pair:
    """Two versions, billed alike, with their lines matched by meaning."""

    def __init__(
        self, snapshot: Snapshot, records: tuple[Record, Record], facts: Facts, read_files: bool
    ) -> None:
        self.snapshot, self.records, self._read_files = snapshot, records, read_files
        self.facts = by_fact_name(facts)
        self.bills: list[Bill] = []
        self._renamed = {old.key: new.charge for old, new in pair_prices(*records) if old and new}
        self._billers: dict[object, CatalogBiller] = {}

    def _bill(self, record: Record, usage: Usage, level: Level) -> list[Bill]:
        key = (record.ref, level.kw, level.item)
        if key not in self._billers:
            # A fact that only the other version takes is no mistake.
            others = facts_accepted(record, self.records).keys() - facts_accepted(record).keys()
            facts = {name: value for name, value in self.facts.items() if name not in others}
            assumed = {"contract_kw": level.kw, "inventory": level.item and {level.item: 1}}
            facts = {name: value for name, value in assumed.items() if value} | facts
            self._billers[key] = CatalogBiller(
                self.snapshot, record.ref, facts, read_files=self._read_files
            )
        return self._billers[key].bill(usage)

    def _own(self, line: Line, *, is_old: bool) -> tuple[tuple[str, str], str]:
        """Its row and label. Seasons share a row, since two versions may cut the year apart."""
        if line.charge is None:
            return ("", line.key), line.label
        charge = self._renamed.get(line.key, line.charge) if is_old else line.charge
        charge = charge.model_copy(update={"season": None})
        return ("", charge.key), describe_charge(charge)

    def case(self, label: str, season: str, usage: Usage, level: Level) -> Case:
        labels: dict[tuple[str, str], str] = {}
        amounts: dict[tuple[str, str], list[Decimal]] = defaultdict(lambda: [NO_DOLLARS] * 2)
        for side in (1, 0):
            record = self.records[side]
            bills = self._bill(record, usage, level)
            self.bills += bills
            for line in (line for bill in bills for line in bill.lines):
                own = line.ref == record.ref
                key, words = self._own(line, is_old=not side) if own else _added(line)
                labels.setdefault(key, words)
                amounts[key][side] += line.amount

        def summed(keys: list[tuple[str, str]]) -> Change:
            return Change(*(sum((amounts[k][side] for k in keys), NO_DOLLARS) for side in (0, 1)))

        energy = [bill.kwh for bill in bills if bill.kwh is not None]
        return Case(
            label,
            season,
            bills[0].first,
            bills[-1].last,
            sum(energy, Decimal(0)) if energy else None,
            level.kw,
            summed([key for key in amounts if not key[0]]),
            summed(list(amounts)),
            [(labels[key], summed([key])) for key in amounts if not key[0]],
            [(labels[key], summed([key])) for key in amounts if key[0]],
        )
