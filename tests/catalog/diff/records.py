"""Small made-up records, around the real figures of Duke Energy Progress's Schedule SGS."""

from decimal import Decimal

from tariffs.schema import Block, Charge, Record, Season, Source

CITED = Source(filing="0" * 64, line=1, quote="as printed")


def charge(price, name="energy", *, blocks=(), **more):
    unit = more.pop("unit", "kWh" if name == "energy" else "month")
    defaults = {"label": name, "quantity": "energy" if unit == "kWh" else "month", "source": CITED}
    bounds = tuple(b if isinstance(b, Block) else Block(over=b[0], up_to=b[1]) for b in blocks)
    return Charge(name=name, price=Decimal(price), unit=unit, blocks=bounds, **defaults | more)


def ladder(*steps, **more):
    """`ladder("0.11", 750, "0.09")`: prices with the bounds between them."""
    bounds = [0, *steps[1::2], None]
    return [
        charge(price, blocks=[(bounds[n], bounds[n + 1])], **more)
        for n, price in enumerate(steps[::2])
    ]


def fixture(price, item, **more):
    return charge(price, "fixture", item=item, quantity="item", label=item, **more)


def season(name, first, last):
    return Season(name=name, spans=((first, last),), follows="use", source=CITED)


def record(*charges, version="1", **more):
    identity = {"utility": "dep", "code": "SGS", "kind": "schedule", "version": version}
    return Record(charges=charges, **identity | more)
