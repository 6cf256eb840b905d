"""The values that stamps print: revisions in words, dates and dockets.

The patterns also match a value that a redline fused with its successor, such as `FifthSixth`.
The parsers give None for those, which is how a redline that lost its marks is noticed.
"""

import re
from datetime import date

_UNITS = [
    "original",
    "first",
    "second",
    "third",
    "fourth",
    "fifth",
    "sixth",
    "seventh",
    "eighth",
    "ninth",
    "tenth",
    "eleventh",
    "twelfth",
    "thirteenth",
    "fourteenth",
    "fifteenth",
    "sixteenth",
    "seventeenth",
    "eighteenth",
    "nineteenth",
]
_TENS = ("twent", "thirt", "fort", "fift", "sixt", "sevent", "eight", "ninet")
_ORDINALS = {word: number for number, word in enumerate(_UNITS)}
_ORDINALS |= {f"{stem}ieth": 20 + 10 * index for index, stem in enumerate(_TENS)}
_ORDINALS["one hundredth"] = 100
_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]

ORDINAL = (
    rf"(?:(?:one|two|three)?[\s-]*hundred[\s-]+(?:and\s+)?)?(?:(?:{'|'.join(_TENS)})y[\s-]*)?"
    rf"(?:{'|'.join(_ORDINALS)}|\d+\s?(?:st|nd|rd|th))"
)
MONTH = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?"
    r"|sep(?:t(?:ember)?)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)"
)
DATE = (
    rf"(?:(?:{MONTH}\.?[\s-]*){{1,2}}(?:\d{{1,4}}|[Il|])(?:st|nd|rd|th)?"
    rf"\s*,\s*\d{{4,8}}(?:[ -]20\d\d\b)?"
    r"|\d{1,4}[/-]\d{1,4}[/-]\d{2,8})"
)
_SUB = r"\+?\d+(?-i:[A-Z])?\b(?!\.\d|\s*¢)"
_DOCKET = (
    r"(?:(?-i:[A-Z]{1,5})[- ]?)?\d(?:[\w/-]|\.\d)*"
    rf"(?:,?\s*Subs?[\s-]*{_SUB}(?:[\s,-]+(?:and\s+)?{_SUB})*)?"
)
DOCKETS = rf"{_DOCKET}(?:(?:\s*[;,]\s*(?:and\s+)?|\s+and\s+){_DOCKET})*"


def parse_revision(text: str) -> int | None:
    """`Forty-Third` is 43, `2nd` is 2 and `Original` is 0."""
    text = text.lower().strip()
    if digits := re.fullmatch(r"(\d{1,4})\s?(?:st|nd|rd|th)?", text):
        return int(digits[1])
    if not re.fullmatch(ORDINAL, text):
        return None
    hundreds, _, rest = text.rpartition("hundred ") if "hundred " in text else ("", "", text)
    total = 0
    if rest != text:
        total = 100 * {"two": 2, "three": 3}.get(hundreds.strip(" -"), 1)
    rest = re.sub(r"^and\s+", "", rest)
    if tens := re.match(rf"({'|'.join(_TENS)})y[\s-]*", rest):
        total += 20 + 10 * _TENS.index(tens[1])
        rest = rest[tens.end() :]
    return total + _ORDINALS[rest] if rest in _ORDINALS else None


def parse_date(text: str) -> date | None:
    """A date in words, as month/day/year, or in ISO form."""
    # OCR reads a lone 1 as a letter.
    text = re.sub(r"(?<= )[il|](?=\s*,)", "1", text.lower().strip())
    if found := re.fullmatch(rf"({MONTH})\.?\s*(\d\d?)(?:st|nd|rd|th)?\s*,\s*(\d{{4}})", text):
        year, month, day = int(found[3]), _MONTHS.index(found[1][:3]) + 1, int(found[2])
    elif found := re.fullmatch(r"(\d\d?)[/-](\d\d?)[/-](\d\d|\d{4})", text):
        month, day, year = map(int, found.groups())
        year += 0 if year > 99 else 1900 if year >= 70 else 2000
    elif found := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)", text):
        year, month, day = map(int, found.groups())
    else:
        return None
    try:
        return date(year, month, day) if 1900 <= year <= 2199 else None
    except ValueError:
        return None


def parse_dates(text: str) -> list[date]:
    found = (parse_date(match[0]) for match in re.finditer(DATE, text, re.IGNORECASE))
    return [day for day in found if day]


def parse_dockets(text: str) -> tuple[str, ...]:
    """`E-2, Subs 1292 and 1293` is `E-2, Sub 1292` and `E-2, Sub 1293`."""
    dockets = []
    for match in re.finditer(_DOCKET, text, re.IGNORECASE):
        series, *subs = re.split(r",?\s*Subs?", match[0], maxsplit=1, flags=re.IGNORECASE)
        numbers = re.findall(r"\d+[A-Z]?", subs[0]) if subs else []
        dockets += [f"{series}, Sub {number}" for number in numbers] or [series]
    return tuple(dict.fromkeys(dockets))
