"""Each price is there once, is of a likely size, and adds up where the sheet prints a sum."""

from collections.abc import Iterator
from decimal import Decimal

from tariffs.numbers import ONE, ZERO
from tariffs.schema import Charge, Finding, Record, Total

# Dollars a unit. They are wide: they catch cents taken for dollars and lost decimal points.
HIGHEST = {"kWh": 1, "kW": 100, "kVA": 100, "kVAr": 10, "day": 2_000, "month": 50_000}
HIGHEST_FOR_AN_ITEM = 1_000
HIGHEST_FOR_A_HOME = 200
HIGHEST_FOR_AN_ADDED_KWH = Decimal("0.25")
LOWEST_FOR_ENERGY = Decimal("0.002")
# Penalties, critical hours and prices for a whole year stand well above ordinary prices.
EXCEPTIONAL = 10
FIX_PRICE = "Compare the figure and its unit with the sheet; correct it, or accept it if it is so."


def check_duplicates(record: Record) -> Iterator[Finding]:
    seen: dict[object, Charge] = {}
    minimums = [(n, m.charges) for n, m in enumerate(record.minimums)]
    for place, charges in ((None, record.charges), *minimums):
        for charge in charges:
            row = (charge.role, charge.rider, charge.schedules, charge.effective)
            first = seen.setdefault((place, charge.key, row), charge)
            billed = charge.role == "billed" and charge.quantity != "once"
            if first is not charge and (billed or first.price != charge.price):
                yield Finding(
                    code="duplicate-price",
                    message=f"Two prices mean the same thing ({charge.key}): ${first.price:f} on "
                    f"{first.source.place} and ${charge.price:f} on {charge.source.place}.",
                    action="Remove one, or add the condition that tells them apart.",
                    source=charge.source,
                )


def check_totals(record: Record) -> Iterator[Finding]:
    prices = dict(record.prices()) if record.totals else {}
    for total in record.totals:
        if absent := [key for key in (total.key, *total.parts) if key not in prices]:
            yield Finding(
                code="undefined-name",
                message=f"A printed sum has a price that the record lacks: {absent[0]}.",
                action="Add the price, or correct the sum.",
                source=prices[total.key].source if total.key in prices else None,
            )
        elif finding := _check_total(total, prices):
            yield finding


def _last_place(charge: Charge) -> Decimal:
    return ONE.scaleb(int(charge.price.as_tuple().exponent))


def _check_total(total: Total, prices: dict[str, Charge]) -> Finding | None:
    printed, parts = prices[total.key], [prices[key] for key in total.parts]
    times = total.times or ONE
    added = sum((part.price for part in parts), ZERO) * times
    # Each figure may be rounded by half of its last place, though a zero is simply zero.
    place = _last_place(printed)
    slack = sum((min(_last_place(part), place) for part in parts if part.price), ZERO)
    if abs(added - printed.price) < (slack * abs(times) + place) / 2:
        return None
    where = f" for {printed.rate_class}" if printed.rate_class else ""
    scale, sign = (2, "¢") if printed.unit == "kWh" else (0, " dollars")
    return Finding(
        code="wrong-total",
        message=f"{printed.label}{where} is printed as {printed.price.scaleb(scale):f}{sign}, but "
        f"its {len(parts)} parts come to {added.scaleb(scale):f}{sign}.",
        action="Check each part against the sheet. If the sheet itself is wrong, ask the utility "
        "which figure holds, and correct or accept it.",
        source=printed.source,
    )


def _highest(record: Record, charge: Charge, yearly: bool) -> Decimal | int | None:
    if charge.quantity == "once" or charge.unit not in HIGHEST:
        return None
    if charge.quantity == "item":
        return HIGHEST_FOR_AN_ITEM
    if record.residential and charge.name == "customer" and not yearly:
        return HIGHEST_FOR_A_HOME
    if record.kind == "rider" and record.applies in ("added", "included") and charge.unit == "kWh":
        return HIGHEST_FOR_AN_ADDED_KWH
    ordinary = charge.quantity in ("energy", "demand", "month", "day") and record.kind != "rider"
    if yearly or not ordinary or "critical" in (charge.period or ""):
        return HIGHEST[charge.unit] * EXCEPTIONAL
    return HIGHEST[charge.unit]


def check_plausible(record: Record) -> Iterator[Finding]:
    charges = [(charge, False) for charge in record.charges]
    charges += [(c, m.every == "year") for m in record.minimums for c in m.charges]
    faults = []
    for charge, yearly in charges:
        highest = _highest(record, charge, yearly)
        if highest is not None and abs(charge.price) > highest:
            faults.append((charge, f"over ${highest:,}: cents may have been taken for dollars"))
        usual = record.kind == "schedule" and charge.name in ("customer", "energy", "demand")
        if usual and charge.price < 0 and charge.role == "billed":
            faults.append((charge, "negative, as only a credit is"))
    if record.kind == "schedule":
        energy = [c for c in record.charges if c.quantity == "energy" and c.price > 0]
        dearest = max(energy, key=lambda charge: charge.price, default=None)
        if dearest and dearest.name == "energy" and dearest.price < LOWEST_FOR_ENERGY:
            faults.append((dearest, "too low for energy: dollars may have been taken for cents"))
    for charge, fault in faults:
        yield Finding(
            code="implausible-price",
            message=f"{charge.label} is ${charge.price:f} per {charge.unit}, which is {fault}.",
            action=FIX_PRICE,
            source=charge.source,
        )
