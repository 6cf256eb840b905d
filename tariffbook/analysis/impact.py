"""What a new version or a proposal does to bills: typical ones, or a customer's own."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from catalog.snapshot import Snapshot
from catalog.store import Catalog, snapshot_of
from tariffbook.analysis.cases import Case, Pair
from tariffbook.analysis.notes import dated_notes
from tariffbook.analysis.rider_steps import PriceStep, explain_steps
from tariffbook.analysis.typical import (
    Level,
    load_assumed,
    prices_demand,
    seasons_of,
    usage_at,
    usual_levels,
)
from tariffs.account import Facts
from tariffs.errors import NotBillable, UsageTooCoarse
from tariffs.facts import facts_taken
from tariffs.usage.model import Span, Usage


@dataclass
class Impact:
    old: str
    new: str
    cases: list[Case]
    assumptions: list[str]
    steps: list[PriceStep]
    notes: list[str]
    missing: list[str]
    unreviewed: list[str]
    commit: str

    @property
    def adds_riders(self) -> bool:
        return any(case.base != case.total for case in self.cases)

    def to_json(self) -> dict[str, object]:
        return {
            "old": self.old,
            "new": self.new,
            "bills": [case.to_json() for case in self.cases],
            "assumptions": self.assumptions,
            "steps": [step.to_json() for step in self.steps],
            "notes": self.notes,
            "missing": self.missing,
            "needs_review": bool(self.unreviewed),
            "commit": self.commit,
        }


def bill_impact(
    catalog: Catalog | Snapshot,
    old: str,
    new: str,
    usage: Usage | None = None,
    facts: Facts | None = None,
    *,
    kwh: Sequence[Decimal] = (),
    kw: Decimal | None = None,
    days: Span | None = None,
    read_files: bool = False,
) -> Impact:
    """Bill both versions on the same days: on `usage`, on each of `kwh`, or on typical loads."""
    snapshot = snapshot_of(catalog)
    records = snapshot.resolve(old), snapshot.resolve(new)
    for record in records:
        if record.kind == "rider":
            raise NotBillable(
                f"{record.ref} is a rider, which has no bill of its own; name two versions of a "
                "schedule, or use `tariffbook diff`"
            )
    pair = Pair(snapshot, records, facts or {}, read_files)
    assumptions: list[str] = []
    if usage is not None:
        cases = [pair.case("Your usage", "", usage, Level())]
    else:
        if kwh and kw is None and prices_demand(records):
            raise UsageTooCoarse(f"{records[1].ref} prices demand; give --kw with --kwh")
        levels = [Level(level, kw) for level in kwh] or usual_levels(records, pair.facts)
        cases, assumptions = _typical(pair, levels, days)
    steps, unknown, unreviewed = explain_steps(snapshot, *records, pair.facts)
    notes = dated_notes(pair.bills)
    if len({any(use.treatment == "included" for use in r.riders) for r in records}) > 1:
        notes.append("Only one version has riders inside its prices, so base rates are not alike.")
    if steps and unknown:
        notes.append(
            f"The prices also include {', '.join(unknown)}, which the catalogue does not price for "
            "both versions; any step in those is in the unexplained rest."
        )
    return Impact(
        records[0].ref,
        records[1].ref,
        cases,
        assumptions,
        steps,
        notes,
        list(dict.fromkeys(entry for bill in pair.bills for entry in bill.missing)),
        list(dict.fromkeys([*(ref for b in pair.bills for ref in b.unreviewed), *unreviewed])),
        snapshot.commit,
    )


def _typical(pair: Pair, levels: list[Level], days: Span | None) -> tuple[list[Case], list[str]]:
    records = pair.records
    start = records[1].effective or records[0].effective or pair.snapshot.log()[-1].time.date()
    seasons = [("", days)] if days else seasons_of(records, start)
    cases = [
        pair.case(level.label, season, usage_at(level, span, records), level)
        for season, span in seasons
        for level in levels
    ]
    spans = " and ".join(f"{first} to {last}" for _, (first, last) in seasons)
    shown = {
        fact.name: pair.facts.get(fact.name, fact.default)
        for fact in facts_taken(records[1])
        if fact.kind == "choice" and fact.default
    }
    account = ", ".join(f"{name}={value}" for name, value in (shown | pair.facts).items())
    assumptions = [f"Both versions are billed for {spans}.", *load_assumed(levels, records)]
    return cases, assumptions + [f"The account has {account}."] * bool(account)
