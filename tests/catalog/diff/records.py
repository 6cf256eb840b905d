"""Small made-up records, around the real figures of Duke Energy Progress's Schedule SGS."""

from tariffs.schema import Block
from tests.tariffs import records

CITED = records.SOURCE
season = records.season


def charge(price, name="energy", *, blocks=(), **more):
    unit = more.get("unit", "kWh" if name == "energy" else "month")
    defaults = {"label": name, "unit": unit, "quantity": "energy" if unit == "kWh" else "month"}
    bounds = tuple(b if isinstance(b, Block) else records.block(*b) for b in blocks)
    return records.charge(name, price, blocks=bounds, **defaults | more)


def ladder(*steps, **more):
    """`ladder("0.11", 750, "0.09")`: prices with the bounds between them."""
    bounds = [0, *steps[1::2], None]
    return [
        charge(price, blocks=[(bounds[n], bounds[n + 1])], **more)
        for n, price in enumerate(steps[::2])
    ]


def fixture(price, item, **more):
    return charge(price, "fixture", item=item, quantity="item", label=item, **more)


def record(*charges, **more):
    return records.record(*charges, **{"code": "SGS", "effective": None} | more)
