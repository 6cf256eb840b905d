"""Lines that provisions add to a bill."""

from decimal import Decimal

from tariffs.engine.worksheet import Rule, Worksheet
from tariffs.numbers import ONE, dollars


def add_sum(
    rule: Rule, sheet: Worksheet, name: str, label: str, amount: Decimal, note: str = ""
) -> None:
    """A sum of many products, which is rounded once. Nothing is added for no cents."""
    if cents := dollars(ONE, amount):
        source = rule.provision.source
        sheet.add(
            rule.record,
            source,
            name=name,
            label=label,
            quantity=ONE,
            unit="month",
            price=cents,
            note=note,
        )


def sheet_of(ref: str) -> str:
    """A ref without its version."""
    return ref.partition("@")[0]
