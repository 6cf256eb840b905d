"""Takes apart the versions and dates in the stamps of a redline that lost its marks."""

import re
from collections.abc import Iterator
from datetime import date
from itertools import product
from typing import NamedTuple

from extract.copies import Copy
from extract.furniture.values import (
    MONTH,
    ORDINAL,
    parse_date,
    parse_dates,
    parse_dockets,
    parse_revision,
)
from extract.printed import Printed, Value
from extract.redline.fused import halves, other_fields

_VERSION = re.compile(r"(0|[1-9]\d{0,2})([A-Z]?)")
_USUAL_STEP = 5
_LARGEST_STEP = 30


class Known(NamedTuple):
    """What is known of one side of a redline."""

    effective: date | None
    ends: date | None
    dockets: tuple[str, ...]


def has_fused_stamps(copy: Copy) -> bool:
    effective = copy.text("effective") or ""
    if parse_date(effective) is None and _date_fields(effective, fused=True):
        return True
    now, before = _numbers(copy)
    if not now:
        return False
    if not _VERSION.fullmatch(now):
        # Four digits that are no year are two versions, even if OCR misread the struck one.
        return bool(version_pairs(copy) or re.fullmatch(r"(?!19|20)\d{4,}", now))
    usual = _VERSION.fullmatch(before) and 0 <= _step(before, now) <= _USUAL_STEP
    return not usual and any(_follows(before, old) for old, _ in version_pairs(copy))


def version_pairs(copy: Copy) -> list[tuple[str, str]]:
    """The old and new versions that the fused one could be, the likeliest first."""
    now, before = _numbers(copy)
    pairs = {pair for pair in _splits(now) if 0 <= _step(*pair) <= _LARGEST_STEP}
    pairs = {(old, new) for old, new in pairs if old != new}
    return sorted(pairs, key=lambda pair: (not _follows(before, pair[0]), _step(*pair), pair))


def other_stamps(copy: Copy, known: Known, pair: tuple[str, str] | None, *, older: bool) -> Printed:
    """What the other side prints: the old one if `older`, else the new one."""
    now, before = _version_fields(copy)
    texts = {name: copy.text(name) for name in ("code", "leaf", "basis", "status")}
    if pair:
        texts[now] = pair[0] if older else pair[1]
        texts[before] = _superseded(_numbers(copy)[1], pair[0]) if older else pair[0]
    for name, day in (("effective", known.effective), ("ends", known.ends)):
        other = _other_date(copy.text(name) or "", day, older)
        texts[name] = other.isoformat() if other else None
    texts["dockets"] = "; ".join(_other_dockets(copy.text("dockets") or "", known.dockets)) or None
    if not older and copy.text("ordered") is not None and not _ordered(copy):
        texts["ordered"] = ""
    anchor = copy.printed.get(now) or next(iter(copy.printed.values()))
    return {
        name: Value(text, copy.printed.get(name, anchor).source)
        for name, text in texts.items()
        if text is not None
    }


def _version_fields(copy: Copy) -> tuple[str, str]:
    in_code = "version" in copy.printed
    return ("version", "supersedes_version") if in_code else ("revision", "supersedes")


def _ordered(copy: Copy) -> bool:
    text = copy.text("ordered") or ""
    return bool(parse_dates(text) or _date_fields(text.split(" and ")[0], fused=False))


def _numbers(copy: Copy) -> tuple[str, str]:
    """The version and the one it supersedes, in digits unless they are fused words."""
    # OCR reads a struck 1 as a plus sign, and a strike's end as a hyphen.
    texts = [(copy.text(name) or "").replace("+", "1") for name in _version_fields(copy)]
    now, before = (
        str(number) if (number := parse_revision(text)) is not None else text for text in texts
    )
    return re.sub(r"(?<=\d)-", "", now), re.sub(r"(?<=\d)-", "", before)


def _splits(fused: str) -> Iterator[tuple[str, str]]:
    if words := re.fullmatch(rf"({ORDINAL})[\s-]*({ORDINAL})", fused, re.IGNORECASE):
        one, other = parse_revision(words[1]), parse_revision(words[2])
        if one is not None and other is not None:
            # In `Fifty-EighthNinth` the tens are shared.
            other += one // 10 * 10 if one > 20 and 0 < other < 10 else 0
            yield str(min(one, other)), str(max(one, other))
        return
    for shared in range(min(len(fused), 4)):
        for cut in range(shared + 1, min(len(fused), 9)):
            one_text, other_text = fused[:cut], fused[:shared] + fused[cut:]
            if _VERSION.fullmatch(one_text) and _VERSION.fullmatch(other_text):
                yield one_text, other_text


def _step(old: str, new: str) -> int:
    first, second = (int(re.sub(r"\D", "", version)) for version in (old, new))
    return second - first


def _follows(before: str, old: str) -> bool:
    """Whether the fused `supersedes` holds the old version, as the new side's must."""
    return before == old or any(later == old for _, later in _splits(before))


def _superseded(before: str, old: str) -> str | None:
    if before == old:
        # Nothing was struck, so only the letter of an amendment can have been put in.
        return old[:-1] if old[-1].isalpha() else None
    earlier = [first for first, later in _splits(before) if later == old and first != old]
    return min(earlier, key=lambda first: abs(_step(first, old)), default=None)


def _date_fields(text: str, *, fused: bool) -> tuple[list[str], str, str] | None:
    """The months, day and year. With `fused`, only if one of them holds two."""
    found = re.fullmatch(rf"((?:{MONTH}\.?[\s-]*)+)(\d+)\w*\s*,\s*([\d -]+)", text, re.IGNORECASE)
    if found:
        months, day, year = re.findall(MONTH, found[1].lower()), found[2], found[3]
    elif found := re.fullmatch(r"(\d+)[/-](\d+)[/-](\d+)", text):
        months, day, year = [found[1]], found[2], found[3]
    else:
        return None
    year = re.sub(r"\D", "", year)
    doubled = len(months) > 1 or int(day) > 31 or len(year) not in (2, 4)
    doubled = doubled or (months[0].isdigit() and int(months[0]) > 12)
    return (months, day, year) if doubled or not fused else None


def _other_date(text: str, known: date | None, older: bool) -> date | None:
    fields = _date_fields(text, fused=False)
    if not (fields and known):
        return None
    months, day, year = fields
    if months[0].isdigit():
        months = other_fields(months[0], str(known.month))
    else:
        months = [str(first.month) for m in months if (first := parse_date(f"{m} 1, 2000"))]
    days = other_fields(day, str(known.day))
    years = other_fields(year, str(known.year)[-2 if len(year) < 4 else 0 :])
    if len(months) > 1:
        months = [month for month in months if month != str(known.month)]
    # Tariffs begin on the first far more often than on the eleventh.
    days = ["1"] if "1" in days else days
    dates = {parse_date("/".join(parts)) for parts in product(months, days, years)}
    ordered = [d for d in dates if d and (d < known if older else d > known)]
    nearest = min((abs(d.year - known.year) for d in ordered), default=0)
    ordered = [d for d in ordered if abs(d.year - known.year) == nearest]
    return ordered[0] if len(ordered) == 1 else None


def _other_dockets(text: str, known: tuple[str, ...]) -> Iterator[str]:
    """Those that the known side lacks. Whether the other side shares the rest cannot be told."""
    numbers = [docket.split()[-1] for docket in known]
    for docket in parse_dockets(text.replace("+", "1")):
        series, space, fused = docket.rpartition(" ")
        rests = [fused, *(half.text for own in numbers for half in halves(fused, own))]
        alike = [rest for rest in rests if len(rest) in map(len, numbers)]
        if alike and fused not in numbers:
            # `12815` beside 1285 is 1281 rather than 1215: dockets are numbered in turn.
            yield series + space + max(alike, key=lambda rest: _likeness(rest, numbers))


def _likeness(number: str, others: list[str]) -> int:
    return max(size for size in range(len(number)) for o in others if o[:size] == number[:size])
