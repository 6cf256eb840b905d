"""Recognises a sheet's title, such as `SMALL GENERAL SERVICE SCHEDULE SGS-76`."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from extract.furniture.forms import CODE
from extract.lines import MONEY
from ingest.document import Line

_KEYWORD = (
    r"(?:standard\s+)?(?:rate\s+)?(?:schedule|rider)|service\s+classification|adjustment\s+clause"
    r"|(?:standard\s+)?rate(?:\s+pilot)?|tariff"
)
_NAMED = re.compile(
    rf"\b(?=({_KEYWORD})(?:\s*:\s*|\s+|-)(?:(?:no\b\.?|number|#)\s*)?[\"“]?({CODE})[\"”]?(?![\w%]))",
    re.IGNORECASE,
)
_ANY_KEYWORD = re.compile("schedule|rider|rate|classification|tariff|clause")
_SMALL_WORDS = "a an and at by for from in of on or per the to under with".split()
# Words that follow `RATE` or `SCHEDULE` in ordinary headings.
_NOT_CODES = {
    *(word.upper() for word in _SMALL_WORDS if word != "a"),
    *"NO RATE RATES RIDER RIDERS CLASS CODE CODES TABLE SHEET BOOK PLAN TERMS INDEX".split(),
    *"CHARGE OPTION PERIOD DESIGN LIMIT CAP TYPE NAME FORM PAGE YEAR CHANGE ZONE CASE".split(),
}
_LABEL = r"(?:\(?(?:[IVX]{1,4}|\d{1,2}|[A-Z])[.)]\s*)?"
_OPENING = re.compile(
    rf"{_LABEL}(?:AVAILABI\w+|APPLICABILITY|APPLICATION|APPLICABLE|AVAILABLE|ELIGIBILITY|PURPOSE"
    r"|TERRITORY|Availability|Applicability|Eligibility|(?:Application|Applicable|Available)"
    r"(?=(?: [Tt]o)?\s*(?::|$)))\b"
    # Not a list of riders, nor the territory that heads every page of a book.
    r"(?!(?i: (?:of )?(?:riders?|taxes|charges|fees?)\b|: entire \w+ service area))"
)
_SECTION = re.compile(
    rf"{_LABEL}(?:(?:net\s+)?monthly\s+(?:rates?|bill\w*|charges?)|rates?|(?:character|type)\s+of"
    r"\s+service|definitions|description)\s*(?::|\(|$)|\(?(?:[IVX]{1,4}|\d{1,2}|[A-Z])[.)]\s",
    re.IGNORECASE,
)
_NOT_A_TARIFF = re.compile(
    r"service\s+regulations?|terms\s+(?:and|&)\s+conditions|rules\s+(?:and|&)\s+regulations"
    r"|\bindex\b|table\s+of\s+contents|certificate\s+of\s+service",
    re.IGNORECASE,
)
_OTHER_PAPER = re.compile(
    r"CERTIFICATE OF SERVICE|VERIFICATION$|BEFORE THE .*COMMISSION|VIA (?:ELECTRONIC|HAND|E-?MAIL)"
    r"|Dear (?:M[rs]|Chief|Sec|Comm)|(?:DIRECT |REBUTTAL )?TESTIMONY OF|From:\s+\S+@"
)


class Title(NamedTuple):
    code: str
    keyword: str
    kind: Literal["schedule", "rider"]
    words: str
    """What else the line says."""
    line: Line

    @property
    def plain(self) -> bool:
        """Whether it is set as only a title would be: in capitals, or with no other words."""
        return self.keyword.isupper() or not self.words


def read_title(line: Line, text: str) -> Title | None:
    """The title that the text would be, if it stood where titles stand."""
    parts = _title_parts(text) if len(text) <= 160 and _ANY_KEYWORD.search(text.lower()) else None
    return Title(*parts, line) if parts else None


@lru_cache(maxsize=1024)
def _title_parts(text: str) -> tuple[str, str, Literal["schedule", "rider"], str] | None:
    for match in _NAMED.finditer(text) if is_name(text) else ():
        keyword, code = match.groups()
        before, after = text[: match.start()], text[match.end(2) :].lstrip('"”')
        after = re.sub(r"\t[^\t]*:.*", "", after)
        last_word = "".join(before.lower().split()[-1:])
        if not _is_code(code) or last_word in (*_SMALL_WORDS, "monthly", "see", "this"):
            continue
        words = re.sub(
            r"\((?:[A-Z]{2}|cont\w*\.?|cont.d|concluded)\)", "", f"{before} {after}", flags=re.I
        )
        rider = re.search("rider|clause", keyword, re.IGNORECASE)
        words = " ".join(words.split()).strip(" -–—:,.")
        return code, " ".join(keyword.split()), "rider" if rider else "schedule", words
    return None


def _is_code(code: str) -> bool:
    a_word = code.isalpha() and len(code) > 6
    a_figure = re.fullmatch(r"\d*\.\d{2,}|(?:19|20)\d\d|\d+/\d+/\d+", code)
    return not (code in _NOT_CODES or a_word or a_figure or len(code) > 40)


def is_name(text: str) -> bool:
    """Whether the words are set as a name or heading is, rather than as a sentence or a row."""
    words = re.findall(r"(?<![\w'’-])[A-Za-z][\w'’-]*", text)
    lower = [word for word in words if word.islower() and word not in _SMALL_WORDS]
    return (
        0 < len(words) <= 18
        and not [word for word in lower if not word.startswith(("cont", "concl"))]
        and not text[0].islower()
        and text.count(")") <= text.count("(")
        and not re.search(r"[,;:]$|(?<!Inc)(?<!Co)(?<!\.[A-Z])\.$|\d\.\d\d", text)
        and not MONEY.search(text)
    )


def is_opening(text: str) -> bool:
    """Whether this is the heading with which a tariff's body begins."""
    return bool(_OPENING.match(text))


def is_section(text: str) -> bool:
    return is_opening(text) or bool(_SECTION.match(text))


def opens_soon(lines: Sequence[Line]) -> bool:
    """Whether only more of a title stands between here and an opening heading."""
    for line in lines[:5]:
        if is_opening(line.text):
            return True
        if not is_name(line.text):
            return False
    return False


def names_no_tariff(text: str) -> bool:
    return bool(_NOT_A_TARIFF.search(text))


def begins_other_paper(text: str) -> bool:
    """Whether a letter, a certificate or testimony begins here."""
    return bool(_OTHER_PAPER.match(text))
