"""Jinja2, set up so that whatever comes from a filing or a request stays text."""

import re
from datetime import date
from decimal import Decimal

from jinja2 import Environment, PackageLoader, StrictUndefined

from catalog import describe
from tariffbook.web.links import Links

# Controls, and the marks that reorder text, which could make a figure read backwards.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def _price(price: Decimal, unit: str = "", signed: bool = False) -> str:
    return describe.describe_price(price, unit, signed=signed).replace("-", "−")


def _day(day: date | None) -> str:
    return f"{day:%b} {day.day}, {day.year}" if day else "no date"


def _counted(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'' if number == 1 else 's'}"


_environment = Environment(
    loader=PackageLoader("tariffbook.web"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
_environment.filters.update(
    price=_price,
    day=_day,
    counted=_counted,
    unit=describe.describe_unit,
    words=describe.describe_name,
    number=lambda number: describe.describe_number(round(number, 4)),
    percent=lambda share: f"{share:+}%".replace("-", "−"),
    sentence=lambda words: words[:1].upper() + words[1:],
)


def render(template: str, links: Links, **values: object) -> str:
    page = _environment.get_template(template).render(links=links, **values)
    return _UNPRINTABLE.sub("\ufffd", page)
