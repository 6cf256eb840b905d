"""Prices that moved from the previous version as misreadings do, and as rates do not.

A schedule's own prices move by tens of percent. A rider's factors are true-ups: they start from
zero, change sign and grow tenfold, so only the shape of their digits can give a slip away.
"""

from collections.abc import Iterator
from decimal import Decimal

from catalog.describe.charges import describe_charge
from catalog.describe.figures import describe_price
from catalog.diff import pair_prices
from tariffs.schema import Charge, Finding, Record

IMPLAUSIBLE = "implausible-change"
_MOST_FOLD = 7
_MOST_RIDER_FOLD = 50
# From a price that is next to nothing, any ratio is possible.
_NEGLIGIBLE = {"kWh": Decimal("0.0005")}
_NEGLIGIBLE_DOLLARS = Decimal("0.10")
_ACTION = (
    "Compare both with the sheets. Correct the wrong one with `--charge N --set price=...`, "
    "or accept this if the change is real."
)


def check_prices(previous: Record, record: Record) -> Iterator[Finding]:
    # A price that is itself in question is no yardstick.
    doubted = {f.source.quote for f in previous.findings if f.source and not f.accepted}
    pairs = pair_prices(previous, record)
    dropped = {_unitless(old.charge): old.charge for old, new in pairs if old and not new}
    for old, new in pairs:
        if new is None:
            continue
        charge = new.charge
        before = old.charge if old else dropped.get(_unitless(charge))
        if before is None or before.source.quote in doubted:
            continue
        if why := _suspicion(before, charge, rider=record.kind == "rider" or bool(charge.rider)):
            was, now = (f"{describe_price(c.price, c.unit)} per {c.unit}" for c in (before, charge))
            message = f"{describe_charge(charge)} was {was} in {previous.ref} and is {now}: {why}."
            yield Finding(code=IMPLAUSIBLE, message=message, action=_ACTION, source=charge.source)


def _unitless(charge: Charge) -> str:
    return charge.key.removesuffix(charge.unit)


def _suspicion(old: Charge, new: Charge, *, rider: bool) -> str | None:
    if old.unit != new.unit:
        return "the unit changed and the price hardly did" if _near(old.price, new.price) else None
    if old.price == new.price:
        return None
    if _fused(old.price, new.price):
        return "the old figure seems to have run into the new one"
    if not (old.price and new.price):
        return None
    low, high = sorted((abs(old.price), abs(new.price)))
    digits = {price.normalize().as_tuple().digits for price in (low, high)}
    if low != high and len(digits) == 1 and len(digits.pop()) >= 3:
        return "the same digits with the decimal point elsewhere"
    if not rider and old.price * new.price < 0:
        return "a charge has become a credit, or a credit a charge"
    base = max(low, _NEGLIGIBLE.get(new.unit, _NEGLIGIBLE_DOLLARS))
    leap = high >= base * (_MOST_RIDER_FOLD if rider else _MOST_FOLD)
    return f"{high / low:.0f} times apart, like a slipped decimal or unit" if leap else None


def _near(old: Decimal, new: Decimal) -> bool:
    return abs(old) / 2 < abs(new) < abs(old) * 2


def _fused(old: Decimal, new: Decimal) -> bool:
    """`11.416` and `12.811` as `11.41612`, or `0.000` and `0.232` as `0.000232`."""
    before, after = f"{abs(old):f}", f"{abs(new):f}"
    extra = after.removeprefix(before)
    return "." in before and extra != after and len(extra) >= 2 and bool(extra.strip("0"))
