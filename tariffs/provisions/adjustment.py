"""Riders' prices per kWh, on energy that is priced by the hour."""

from datetime import date

from tariffs.engine.worksheet import Rule, Worksheet
from tariffs.numbers import ZERO
from tariffs.riders import rows_for, words_of
from tariffs.schema import Charge, Record
from tariffs.schema.provisions import RiderAdjustment


class RiderAdjustmentRule(Rule):
    provision: RiderAdjustment

    def adjust(self, sheet: Worksheet) -> None:
        rule = self.provision
        kwh = sheet.quantities.get(rule.quantity, ZERO)
        if not kwh:
            return
        rows: dict[int, tuple[Record, Charge]] = {}
        for program in rule.programs:
            found = _rows_of(program, sheet)
            rows |= {id(row): (rider, row) for rider, row in found}
            if not found:
                sheet.missing.append(f"{rule.label} for {program}: no rider in force prices it")
        for rider, row in rows.values():
            if row.price and sheet.account.holds(row.when):
                sheet.add(
                    rider,
                    row.source,
                    name="rider-adjustment",
                    label=f"{rule.label}: {row.label}",
                    quantity=kwh,
                    unit="kWh",
                    price=row.price,
                    note=f"on {rule.quantity.replace('-', ' ')}",
                )
                sheet.records_used += (rider,)


def _rows_of(program: str, sheet: Worksheet) -> list[tuple[Record, Charge]]:
    """Its rows in the newest rider that has any for the schedule, so that none counts twice."""
    for rider in sorted(sheet.riders, key=lambda rider: rider.effective or date.min, reverse=True):
        if found := [
            (rider, row)
            for row in rows_for(rider, sheet.schedule, sheet.account, sheet.riders) or ()
            if row.quantity == "energy"
            and (row.effective or date.min) <= sheet.last
            and program.lower() in words_of(f"{rider.code} {row.rider or ''} {row.name}")
        ]:
            return found
    return []
