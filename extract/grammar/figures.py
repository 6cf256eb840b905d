"""Amounts of money, read character by character because a sign or a space changes them."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal

from extract.grammar.text import Text

DOLLARS, CENTS, MILLS = 0, -2, -3

_FIGURE = re.compile(
    r"""(?P<open>\(\ ?|<(?=\$?[\d.]+>))?
        (?P<minus>(?<![\w)%-])-(?=[$\d.]))?
        (?P<dollar>\$\ {0,3})?
        (?P<inner>[(-]\ ?)?
        (?P<digits>(?<![\d.,])\.?\d(?:[\d.,]*\d)?)
        (?P<close>\ ?\)|>)?
        (?:\ ?(?P<small>¢|cents?\b|mills?\b|c(?=/k)))?
        (?P<close_after>\ ?\))?
        (?P<credit>\ ?(?-i:CR)\b)?""",
    re.VERBOSE | re.IGNORECASE,
)
_WELL_FORMED = re.compile(r"(\d{1,3}(,\d{3})+|\d*)(\.\d+)?")
_SECTION_NUMBER = re.compile(r"\d\d?(?:\.\d){3,}")
_PER_UNIT = re.compile(r" ?(per |/ ?)(\S+ )?(k|rk|month|day|pole|lamp|fixture)", re.IGNORECASE)
_NOT_MONEY = re.compile(
    r" ?(%|percent|kv|kw|mw|volt|hp|hour|feet|foot|times|[ap]\.?m\b)|[/.-]\d", re.IGNORECASE
)
_PRICE_AND_COUNT = re.compile(r"\d+\.\d\d/ ?\d+")
_SPELT_OUT = re.compile(r"(dollars?|cents?) $", re.IGNORECASE)
_NO_CHARGE = re.compile(r"no charge", re.IGNORECASE)
_MIGHT_HOLD_ONE = re.compile(r"[$¢]|\.\d|cent|mill|\dc/|no charge", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Figure:
    text: Text
    start: int
    end: int
    number: Decimal | None
    """Signed, in the printed currency. None where the digits make no number."""
    scale: int | None
    """The power of ten to dollars, where the figure itself shows its currency."""
    id: int
    """The offset of its first digit in the sheet."""
    flaw: str | None = None

    def dollars(self, scale: int | None) -> Decimal | None:
        return None if self.number is None or scale is None else self.number.scaleb(scale)

    @property
    def in_dollars(self) -> Decimal | None:
        """Its value, where it shows its own currency."""
        return self.dollars(self.scale)


def find_figures(text: Text, *, in_cell: bool = False) -> list[Figure]:
    """The amounts in a text. A decimal with no currency counts in a cell, or before a unit."""
    if not _MIGHT_HOLD_ONE.search(text.plain):
        return []
    figures = [
        _figure(text, match)
        for match in _FIGURE.finditer(text.plain)
        if match["dollar"] or match["small"] or _is_bare_amount(text.plain, match, in_cell)
    ]
    if in_cell and figures and text.plain[: figures[0].start] == "- ":
        figures[0] = _with_loose_minus(text, figures[0])
    if in_cell and (free := _NO_CHARGE.match(text.plain)):
        figures.insert(0, Figure(text.part(free), *free.span(), Decimal(0), DOLLARS, text.at[0]))
    return figures


def _with_loose_minus(text: Text, figure: Figure) -> Figure:
    return replace(
        figure,
        text=text.cut(0, figure.end),
        start=0,
        number=figure.number and -abs(figure.number),
        flaw=figure.flaw or "the dash before it was read as a minus sign",
    )


def _is_bare_amount(plain: str, match: re.Match[str], in_cell: bool) -> bool:
    if _SECTION_NUMBER.fullmatch(match["digits"]) and not _PER_UNIT.match(plain, match.end()):
        return False
    if in_cell and _PRICE_AND_COUNT.fullmatch(plain):
        return match.start("digits") == 0
    if "." not in match["digits"] or _NOT_MONEY.match(plain, match.end("digits")):
        return False
    glued = plain[max(0, match.start() - 1) : match.start()].isalnum()
    return not glued and (in_cell or bool(_PER_UNIT.match(plain, match.end())))


def _figure(text: Text, match: re.Match[str]) -> Figure:
    opened = match["open"] or (match["inner"] or "").startswith("(")
    bracketed = bool(opened and (match["close"] or match["close_after"]))
    if _SPELT_OUT.search(text.plain, max(0, match.start() - 9), match.start()):
        bracketed = False
    signed = bool(match["minus"] or (match["dollar"] and (match["inner"] or "").startswith("-")))
    if bracketed or match["credit"]:
        start, end = match.span()
    else:
        start = min(match.start(name) for name in ("minus", "dollar", "digits") if match[name])
        end = match.end("small" if match["small"] else "digits")
    digits = match["digits"]
    number = Decimal(digits.replace(",", "")) if _WELL_FORMED.fullmatch(digits) else None
    if number and (bracketed or signed or match["credit"]):
        number = -number
    return Figure(
        text.cut(start, end),
        start,
        end,
        number,
        _scale(match),
        text.at[match.start("digits")],
        _flaw(text.plain, match, end) if number is not None else "its digits make no number",
    )


def _scale(match: re.Match[str]) -> int | None:
    if match["small"]:
        return MILLS if match["small"].lower().startswith("m") else CENTS
    return DOLLARS if match["dollar"] else None


def _flaw(plain: str, match: re.Match[str], end: int) -> str | None:
    """Signs that a conversion or a lost redline mark has broken the figure."""
    if match["dollar"] and match["small"]:
        return "it is marked as both dollars and cents"
    if re.match(r"0\d|0,", match["digits"]):
        return "it starts with a needless zero"
    if not match["small"] and re.match(r"[OolI](?![a-z])|[:;] ?\d| \.\d+(?![\d ]*¢)", plain[end:]):
        return "stray characters follow its digits"
    if "." in match["digits"] and re.match(r"-(?: |$)", plain[end:]):
        return "the dash after it may be a minus sign"
    if match["dollar"] and "." not in match["digits"] and re.match(r" \d*\.\d", plain[end:]):
        return "a space splits its digits"
    if not match["dollar"] and re.search(r"\d\. $", plain[: match.start("digits")]):
        return "a space splits its digits"
    return None
