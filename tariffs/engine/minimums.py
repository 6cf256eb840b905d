"""Monthly and yearly minimum bills."""

from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal

from tariffs.engine.meter import Reading
from tariffs.engine.steps import Step, price
from tariffs.engine.worksheet import Worksheet
from tariffs.facts import STANDARD
from tariffs.numbers import NO_DOLLARS, ONE, rounded
from tariffs.schema import Minimum, Record

MONTHS = STANDARD["contract_year_start"].choices


@dataclass(slots=True)
class Floor:
    minimum: Minimum
    record: Record
    steps: list[Step]
    refs: Collection[str]
    """The records whose lines it holds to the floor."""
    energy: Reading


@dataclass(slots=True)
class _Year:
    """A contract year so far."""

    number: int
    months: set[int]
    billed: Decimal = NO_DOLLARS
    included: Decimal = NO_DOLLARS


def apply_minimum(floor: Floor, sheet: Worksheet) -> None:
    minimum = floor.minimum
    includes, compares, refs = minimum.includes, minimum.compares, floor.refs
    if minimum.idle_months_free and sheet.energy(floor.energy) == 0:
        sheet.lines = [line for line in sheet.lines if line.ref not in refs]
        sheet.notes.append("Under the annual minimum, a month with no energy is not billed.")
    billed = included = NO_DOLLARS
    for line in sheet.lines:
        if line.ref in refs:
            if not compares or line.name in compares:
                billed += line.amount
            if line.name in includes:
                included += line.amount
    if minimum.every == "month":
        _make_up(floor, sheet, billed, included)
    elif year := _year_ending(floor, sheet, billed, included):
        _make_up(floor, sheet, year.billed, year.included)


def _year_ending(
    floor: Floor, sheet: Worksheet, billed: Decimal, included: Decimal
) -> _Year | None:
    """Count this bill into its contract year, and give the year if it is whole and ends here."""
    spans, index = sheet.meter.spans, sheet.index
    given = sheet.account.get("contract_year_start")
    start = MONTHS.index(str(given)) + 1 if given else spans[0][1].month
    number, month = divmod(sheet.last.year * 12 + sheet.last.month - start, 12)
    key = ("year", floor.record.code, floor.minimum.name)
    year = sheet.run.state.get(key)
    if not isinstance(year, _Year) or year.number != number:
        if year is not None and year.months:
            sheet.missing.append("Annual minimum: the last contract year has no closing bill")
        year = sheet.run.state[key] = _Year(number, set())
    year.months.add(sheet.meter.months[index])
    year.billed += billed
    year.included += included
    following = spans[index + 1][1] if index + 1 < len(spans) else None
    if month < 11 or (following and following.replace(day=1) == sheet.last.replace(day=1)):
        if following is None:
            sheet.notes.append(f"The annual minimum is settled in {MONTHS[start - 2].title()}.")
        return None
    bills, year.months = len(year.months), set()
    if bills < 12:
        sheet.missing.append(
            f"Annual minimum: the usage has {bills} of the contract year's 12 bills"
        )
        return None
    return year


def _make_up(floor: Floor, sheet: Worksheet, billed: Decimal, included: Decimal) -> None:
    parts = price(floor.steps, sheet)
    least = included
    for part in parts:
        least += part.amount
    minimum = floor.minimum
    if minimum.every == "month":
        sheet.floors += ((floor.record, least),)
    if least > billed:
        sums = [f"${included:,f} for {', '.join(minimum.includes)}"] if included else []
        sums += [f"{rounded(part.quantity)} {part.unit} at ${part.price:f}" for part in parts]
        sheet.add(
            floor.record,
            minimum.source,
            name="minimum",
            label=f"{'Annual minimum' if minimum.every == 'year' else 'Minimum bill'} adjustment",
            quantity=ONE,
            unit=minimum.every,
            price=least - billed,
            note=f"raises ${billed:,f} to ${least:,f}: {' + '.join(sums)}",
        )
