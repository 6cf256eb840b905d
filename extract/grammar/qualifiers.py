"""The words that can turn a rule into another: a denial, a condition, a sum, a date, a figure."""

import re
from functools import cache

from extract.grammar.text import Text

_QUALIFIERS = frozenset(
    """not no never neither nor except excepting unless only if when whenever where until provided
    but however without instead otherwise exclude excludes excluded excluding exclusive exempt
    less lesser more greater higher lower lowest smaller smallest larger least average plus minus
    times twice half double doubled halved multiplied divided reduced increased decreased waived
    credited subtracted deducted discounted free capped limited first next percent % summer winter
    weekday weekdays weekend weekends monday tuesday wednesday thursday friday saturday sunday
    mondays fridays saturdays sundays january february march april june july august september
    october november december""".split()
)
_WORD = re.compile(r"[A-Za-z]+|%|(?<![\w-])\d[\d,.]*(?<![,.])")
_CITATION = (
    r"(?:leaf|sheet) nos?\. ?[\d.]+|\brule [\w().-]+|but not limited to|\bif any\b|\(\w\)"
    r"|(?:paragraphs?|sections?) [\w.]+|\b(?-i:[A-Z]+)\. ?\d\b"
)


@cache
def _expected(pattern: str) -> re.Pattern[str]:
    return re.compile("|".join(filter(None, (pattern, _CITATION))), re.IGNORECASE)


def qualifiers(text: Text, expected: str = "") -> list[str]:
    """Those in a text, outside its citations and the phrases that match `expected`."""
    words = _WORD.findall(_expected(expected).sub(" ", text.plain))
    return [w for w in words if w.lower() in _QUALIFIERS or w[0].isdigit() or w == "May"]
