"""Numbers as people write them."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal

_NO_VALUE = re.compile(r"|-+|–|—|#?n/?a|nan|null|none|missing|#[a-z/0]+[!?]", re.IGNORECASE)
_PLAIN = re.compile(r"[0-9]{1,15}(\.[0-9]*)?")
_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_WITH_POINT = r"[+-]?(([1-9][0-9]{0,2}([, '’][0-9]{3})+|[0-9]+)(\.[0-9]*)?|\.[0-9]+)"
_EXPONENT = r"([eE][+-]?[0-9]{1,2})?"
_NUMBER = re.compile(_WITH_POINT + _EXPONENT)
_SWAP_MARKS = str.maketrans(".,", ",.")
_LARGEST = 10**15


def is_blank(text: str) -> bool:
    """Whether the cell is empty, or holds a mark such as `n/a` that stands for no value."""
    return bool(_NO_VALUE.fullmatch(text))


def parse_number(text: str, comma: bool = False) -> Decimal | None:
    """The value, with `comma` as the decimal mark or not; None where it is no such number."""
    if not comma and _PLAIN.fullmatch(text):
        return Decimal(text)
    text = _tidied(text).translate(_SWAP_MARKS) if comma else _tidied(text)
    if not _NUMBER.fullmatch(text):
        return None
    value = Decimal(re.sub("[, '’]", "", text))
    return value if abs(value) < _LARGEST else None


def reads_two_ways(text: str) -> bool:
    """Whether it is like 1,234: a thousand times more in America than in Germany."""
    return bool(_EITHER.fullmatch(_tidied(text)))


def uses_decimal_comma(texts: Iterable[str]) -> bool | None:
    """The answer of the first number that reads only one way."""
    for text in texts:
        if "." in text or "," in text:
            with_point, with_comma = parse_number(text), parse_number(text, comma=True)
            if (with_point is None) != (with_comma is None):
                return with_point is None
    return None


def _tidied(text: str) -> str:
    if not text.isascii() and not any(unicodedata.category(mark) == "No" for mark in text):
        text = unicodedata.normalize("NFKC", text).replace("−", "-")
    text = re.sub(r"^([-(]?)\$ ?", r"\1", text)
    return f"-{text[1:-1]}" if text.startswith("(") and text.endswith(")") else text
