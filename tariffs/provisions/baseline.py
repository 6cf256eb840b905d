"""The bill on a baseline load, and how its lines join those of hourly pricing."""

from decimal import Decimal

from tariffs.bill import Bill, Line
from tariffs.engine.meter import Reading
from tariffs.engine.worksheet import Worksheet
from tariffs.numbers import ZERO, dollars
from tariffs.provisions.inputs import HOUR
from tariffs.provisions.lines import sheet_of
from tariffs.provisions.load import baseline_of, given_baseline
from tariffs.riders import is_rider, is_summary
from tariffs.schema import Record

STANDBY = "standby-demand"
_LENDERS = "lenders"


def baseline_contract(sheet: Worksheet) -> Decimal:
    if "baseline_contract_kw" in sheet.account.given:
        return sheet.account.number("baseline_contract_kw")
    whole = given_baseline(sheet)
    return Decimal(int(whole.delivered.max()) * HOUR) / (whole.per_kwh * whole.seconds)


def bill_baseline(sheet: Worksheet, ref: str) -> Bill:
    """A baseline has no reactive load: power factor is priced on what was really used."""
    facts = {"contract_kw": round(baseline_contract(sheet), 6), "power_factor_correction": None}
    return sheet.bill_other(ref, baseline_of(sheet), facts)


def billed_demand(sheet: Worksheet, bill: Bill) -> Decimal:
    """The demand that the baseline's bill pays for, with any excess; at least its peak."""
    reading = Reading("kW", sheet.run.book.calendar(sheet.schedule))
    peak = sheet.meter_on(baseline_of(sheet))[reading][sheet.index] or ZERO
    main = (each.value for each in bill.demands if each.demand.name in ("billing", "on-peak"))
    excess = (each.value for each in bill.demands if each.demand.less)
    return max(peak, max(main, default=ZERO) + max(excess, default=ZERO))


def _is_riders(line: Line, bill: Bill) -> bool:
    return sheet_of(line.ref) != sheet_of(bill.refs[0])


def borrow(sheet: Worksheet, line: Line, record: Record) -> None:
    """Add another schedule's line as one of this record's, so that its minimum counts it."""
    is_demand = line.unit == "kW" and line.amount > 0
    name = STANDBY if line.name == STANDBY else "baseline-demand" if is_demand else "baseline"
    label = line.label if name == STANDBY else f"Baseline: {line.label}"
    sheet.lines.append(line._replace(name=name, label=label, ref=record.ref))
    sheet.run.state.setdefault(_LENDERS, {})[len(sheet.lines) - 1] = line.ref


def restore_refs(sheet: Worksheet) -> None:
    """Once minimums are settled, each borrowed line cites the record that priced it again."""
    for place, ref in sheet.run.state.pop(_LENDERS, {}).items():
        sheet.lines[place] = sheet.lines[place]._replace(ref=ref)


def add_baseline(sheet: Worksheet, bill: Bill, record: Record) -> None:
    """A charge that both schedules make, such as REPS, is billed once, by this one."""
    own = {charge.name for charge in record.charges}
    for line in bill.lines:
        if not _is_riders(line, bill) and line.name not in own:
            borrow(sheet, line, record)
    sheet.missing += (entry for entry in bill.missing if "kVAr" not in entry)


def merge_riders(sheet: Worksheet, bill: Bill, record: Record) -> None:
    """Each added rider is billed once: by this schedule's rows, or else by the baseline's."""
    riders = {rider.schedule: rider for rider in sheet.riders}
    lines, covered = [], set()
    for line in sheet.lines:
        rider = riders.get(sheet_of(line.ref))
        if rider and line.charge:
            if line.unit == "kW" or _is_for_baseline_only(rider, record):
                continue
            covered.add((rider.schedule, line.charge.quantity))
            line = _on_its_column(sheet, line, rider, bill)
        lines.append(line)
    has_reps = any(line.name == "reps" for line in lines)
    lines += (
        line._replace(label=f"Baseline: {line.label}")
        for line in bill.lines
        if _is_riders(line, bill)
        and (sheet_of(line.ref), line.charge and line.charge.quantity) not in covered
        and not (has_reps and line.name == "reps")
    )
    sheet.lines[:] = lines


def _is_for_baseline_only(rider: Record, record: Record) -> bool:
    """Only a rider that the sheet names without that limit reaches the other hours.

    Any other may be inside the baseline schedule's prices already.
    """
    if is_summary(rider):
        return any(provision.kind == "rider-adjustment" for provision in record.provisions)
    return all("baseline" in use.label.lower() for use in record.riders if is_rider(use, rider))


def _on_its_column(sheet: Worksheet, line: Line, rider: Record, bill: Bill) -> Line:
    """Beside a column for incremental energy, the plain column is for the baseline's."""
    row = line.charge
    if row is None or row.quantity != "energy":
        return line
    classes = {each.rate_class for each in rider.charges if each.quantity == "incremental-energy"}
    if row.rate_class not in classes:
        return line
    baseline = bill.kwh or ZERO
    quantity = line.quantity * baseline / (baseline + sheet.quantities["incremental-energy"])
    return line._replace(quantity=quantity, amount=dollars(quantity, line.price))
