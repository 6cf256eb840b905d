"""What a price is for, in words."""

from catalog.describe.figures import describe_condition, describe_name, describe_number
from catalog.describe.times import describe_season_name
from tariffs.schema import (
    Block,
    Charge,
    Terms,
)


def describe_block(block: Block, unit: str) -> str:
    """`first 750 kWh`, `750 to 2,000 kWh`, `over 2,000 kWh`."""
    low = describe_number(block.over)
    if block.up_to is None:
        extent = f"over {low}" if block.over else "all"
    else:
        high = describe_number(block.up_to)
        extent = f"{low} to {high}" if block.over else f"first {high}"
    return f"{extent} {unit}{' per kW' if block.per_kw_of else ''}"


def _scope(charge: Charge) -> list[str]:
    """What limits a charge: `on-peak`, `Jun-Sep`, `first 750 kWh`."""
    parts = [
        charge.rate_class,
        charge.period,
        charge.season and describe_season_name(charge.season),
        *(describe_block(block, charge.unit) for block in charge.blocks),
        *(describe_condition(fact, value) for fact, value in sorted(charge.when.items())),
    ]
    return [part for part in parts if part]


def describe_charge(charge: Charge) -> str:
    """What a price is for, with no price: `Energy, on-peak, Jun-Sep`."""
    subject = _subject(charge)
    unsaid = (p for p in _scope(charge) if p == charge.rate_class or f" {p} " not in f" {subject} ")
    words = ", ".join([subject, *unsaid])
    return words[:1].upper() + words[1:]


def _subject(charge: Charge) -> str:
    """The common charges are named alike on every sheet; any other goes by its own label."""
    name = describe_name(charge.name)
    if charge.item or charge.rider:
        return charge.label
    if charge.name in ("customer", "fixed", "three-phase", "reps"):
        return f"{name} charge"
    if charge.name == "demand" and charge.demand:
        return f"{describe_name(charge.demand).removesuffix(' demand')} demand"
    unlabelled = charge.label.lower() in (charge.name, "minimum bill")
    return name if unlabelled or charge.name in ("energy", "demand") else charge.label


def describe_prices(terms: Terms) -> dict[str, str]:
    """Words for every key of `Terms.prices()`, which say when a price is part of a minimum."""
    yearly = {minimum.name for minimum in terms.minimums if minimum.every == "year"}
    labels = {}
    for key, charge in terms.prices():
        labels[key] = describe_charge(charge)
        if key != charge.key:
            floor = "yearly minimum" if key.partition("|")[0] in yearly else "minimum bill"
            labels[key] += f" (in the {floor})"
    return labels
