"""The rider rows that join a schedule's bill without being elected, and those that are missing."""

from collections.abc import Sequence
from typing import NamedTuple

from tariffs.account import Account
from tariffs.facts import OPT_OUTS
from tariffs.riders import is_rider, is_summary, names_code, row_is_for, rows_for
from tariffs.schema import Charge, Record, RiderUse


class RiderRow(NamedTuple):
    rider: Record
    charge: Charge
    is_credit: bool = False
    """Whether it is handed back, because the schedule's prices hold it and the account is out."""


class Added:
    """Settles the riders of one version of a schedule on days when `riders` are in force."""

    def __init__(self, schedule: Record, riders: Sequence[Record], account: Account) -> None:
        self._schedule, self._riders, self._account = schedule, riders, account
        self._sheets = [rider for rider in riders if not is_summary(rider)]
        self.rows: list[RiderRow] = []
        self.missing: list[str] = []
        self._opt_outs_seen: set[str] = set()
        self._adds = {use.treatment for use in schedule.riders} == {"added"}
        self._summary = [row for rider in filter(is_summary, riders) for row in self._from(rider)]
        settled: set[str] = set()
        # The schedule's word that a rider is included wins over any word that it is added.
        for use in sorted(schedule.riders, key=lambda use: use.treatment != "included"):
            self._settle(use, settled)
        for sheet in self._sheets:
            if sheet.applies == "added" and sheet.code not in settled:
                self._settle_unnamed(sheet)
        self.rows = [row for row in self._summary + self.rows if self._holds(row)]
        # Under hourly pricing, the baseline's own bill gives the credit or reports it.
        on_baseline = any(provision.kind == "hourly-pricing" for provision in schedule.provisions)
        for fact in () if on_baseline else OPT_OUTS:
            if account.get(fact) == "yes" and fact not in self._opt_outs_seen:
                self.missing.append(f"Opt-out credit ({fact}): no rider in force prices it")

    def _covering(self, rider: Record) -> list[Charge] | None:
        return rows_for(rider, self._schedule, self._account, self._riders)

    def _reaches(self, rider: Record) -> bool:
        """Whether a rider that the schedule does not name is added to its bills all the same."""
        if any(use.treatment == "included" for use in self._schedule.riders):
            return not is_summary(rider) and self._lists_schedule(rider)
        return self._adds or self._lists_schedule(rider) or rider.status == "proposed"

    def _lists_schedule(self, rider: Record) -> bool:
        return any(self._schedule.code in row.schedules for row in rider.charges)

    def _from(self, summary: Record) -> list[RiderRow]:
        if not self._reaches(summary):
            return []
        rows = self._covering(summary)
        if not rows:
            self.missing.append(f"{_title(summary)}: {self._no_rows(summary)}")
        return [RiderRow(summary, row) for row in rows or ()]

    def _no_rows(self, rider: Record) -> str:
        return f"{rider.ref} has no one rate class for {self._schedule.code}"

    def _settle(self, use: RiderUse, settled: set[str]) -> None:
        sheet = next((sheet for sheet in self._sheets if is_rider(use, sheet)), None)
        wants_reps = names_code(use.label, "REPS")
        if sheet and sheet.code not in settled:
            settled.add(sheet.code)
            if use.treatment == "included":
                self._hand_back(sheet)
                return
            self._add_sheet(sheet, use.label, named=True)
        if use.treatment == "included":
            return
        if wants_reps:
            # REPS can be one part of a wider rider, whose other rows do not stand for it.
            rows = (row.charge for row in self._summary + self.rows)
            found = any(row.name == "reps" for row in (*rows, *self._schedule.charges))
        else:
            found = any(row_is_for(row.charge, use.code, use.label) for row in self._summary)
        if not found and (sheet is None or wants_reps):
            self.missing.append(f"{use.label}: not in the catalogue for these days")

    def _settle_unnamed(self, sheet: Record) -> None:
        if self._reaches(sheet):
            self._add_sheet(sheet, _title(sheet), named=False)
        elif self._covering(sheet):
            self.missing.append(
                f"{_title(sheet)}: {sheet.ref} says that it is added to bills, but neither it nor "
                f"{self._schedule.ref} names the other"
            )

    def _add_sheet(self, sheet: Record, label: str, *, named: bool) -> None:
        """Add a rider's own rows, but never one that a summary's rows already stand for."""
        twins = [row for row in self._summary if row_is_for(row.charge, sheet.code, sheet.title)]
        twins = twins or [row for row in self._summary if row_is_for(row.charge, None, label)]
        rows = self._covering(sheet)
        if twins and sheet.effective:
            dates = [row.charge.effective or row.rider.effective for row in twins]
            if rows and all(
                sheet.effective > (t.rider.effective or sheet.effective) for t in twins
            ):
                self._summary = [row for row in self._summary if row not in twins]
                twins = []
            elif any(day and day > sheet.effective for day in dates):
                return  # The summary shows that this sheet has since been replaced.
        if not rows and not twins and (named or rows is None):
            self.missing.append(f"{label}: {self._no_rows(sheet)}")
        units = {row.charge.unit for row in twins}
        has_reps = any(charge.name == "reps" for charge in self._schedule.charges)
        self.rows += [
            RiderRow(sheet, row)
            for row in rows or ()
            if row.unit not in units and not (has_reps and row.name == "reps")
        ]

    def _hand_back(self, sheet: Record) -> None:
        taken = [fact for fact in OPT_OUTS if self._account.get(fact) == "yes"]
        for row in (self._covering(sheet) if taken else None) or ():
            if any(row.when.get(fact) == "no" for fact in taken):
                self.rows.append(RiderRow(sheet, row, is_credit=True))

    def _holds(self, row: RiderRow) -> bool:
        when = row.charge.when
        self._opt_outs_seen.update(when.keys() & OPT_OUTS)
        if row.is_credit:
            when = {fact: value for fact, value in when.items() if fact not in OPT_OUTS}
        return self._account.holds(when)


def _title(rider: Record) -> str:
    return rider.title or f"Rider {rider.code}"


def rider_label(row: RiderRow) -> str:
    """The line's label, which always names the rider."""
    charge = row.charge
    name = charge.rider or row.rider.code
    label = f"{charge.label} (opt-out credit)" if row.is_credit else charge.label
    if names_code(label, name) or (charge.rider and not name.isupper()):
        return label
    return f"Rider {name}: {label}"
