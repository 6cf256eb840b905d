"""Jinja2, set up so that whatever comes from a filing or a request stays text."""

import re
from datetime import date
from decimal import Decimal

from jinja2 import Environment, PackageLoader, StrictUndefined

from catalog.describe.figures import (
    counted,
    describe_name,
    describe_number,
    describe_price,
    describe_unit,
)
from catalog.describe.records import describe_cautions, describe_dockets
from extract.utilities import load_utilities
from tariffbook.printable import safe
from tariffbook.web.links import Links

_CAPITALS = re.compile(r"(?P<code>\([A-Z]{2,4}\)|\bLED\b)|\b[A-Z][A-Z'’]+\b")
_SMALL_WORDS = frozenset({"and", "by", "for", "in", "of", "or", "the", "to", "with"})


def _price(price: Decimal, unit: str = "", signed: bool = False) -> str:
    return describe_price(price, unit, signed=signed).replace("-", "−")


def _day(day: date | None) -> str:
    return f"{day:%b} {day.day}, {day.year}" if day else "no date"


def _title(title: str) -> str:
    """Sheets set their titles in capitals. A short word alone in brackets is a code."""

    def cased(word: re.Match[str]) -> str:
        if word["code"]:
            return word[0]
        small = word[0].lower()
        return small if small in _SMALL_WORDS and word.start() else word[0].capitalize()

    return _CAPITALS.sub(cased, title) if " " in title else title


def _sentence(words: str) -> str:
    """With a capital, unless it opens with a name such as `dep/SGS` or `kW`."""
    return words[0].upper() + words[1:] if re.match(r"[a-z-]+([ ,:;]|$)", words) else words


def _utility(utility: str) -> str:
    known = load_utilities().get(utility)
    return known.names[0] if known else utility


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
    cautions=describe_cautions,
    titled=_title,
    utility=_utility,
    dockets=describe_dockets,
    counted=counted,
    unit=describe_unit,
    words=describe_name,
    number=lambda number: describe_number(round(number, 4)),
    percent=lambda share: f"{share:+,}%".replace("-", "−"),
    sentence=_sentence,
)


def render(template: str, links: Links, **values: object) -> str:
    page = _environment.get_template(template).render(links=links, **values)
    return safe(page)
