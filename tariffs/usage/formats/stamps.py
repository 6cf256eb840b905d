"""Dates and times as people write them."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta, timezone
from functools import lru_cache

_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_OFFSETS = {
    "z": 0,
    "utc": 0,
    "gmt": 0,
    "est": -5,
    "edt": -4,
    "cst": -6,
    "cdt": -5,
    "mst": -7,
    "mdt": -6,
    "pst": -8,
    "pdt": -7,
}
_ISO = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d)?(Z|[+-]\d\d:\d\d)?)?")
_CLOCK = re.compile(
    r"(?:^|[ t]|, ?)(?P<hour>\d\d?)(?=:| ?[ap]\.?m)"
    r"(?::(?P<minute>\d\d)(?::(?P<second>\d\d(?:\.\d+)?))?)? ?(?:(?P<half>[ap])\.?m\.?)? ?"
    rf"(?P<zone>{'|'.join(_OFFSETS)})? ?(?:(?P<sign>[+-])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?$"
)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_YEAR_LAST = re.compile(r"(\d\d?)([/.-])(\d\d?)\2(\d{4}|\d\d)(?!\d)")
_YEAR_FIRST = re.compile(r"(\d{4})[/.-](\d\d?)[/.-](\d\d?)")
_DAY_THEN_NAME = re.compile(r"(\d\d?)[ -]([a-z]{3,9})\.?,?[ -](\d{4}|\d\d)")
_NAME_THEN_DAY = re.compile(r"([a-z]{3,9})\.? (\d\d?)(?:st|nd|rd|th)?,? (\d{4})")
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)


def parse_stamp(text: str, day_first: bool = False) -> datetime | None:
    """A date, with its time and offset where it has them; None where it is no date."""
    try:
        stamp = _parse(text, day_first)
    except (ValueError, OverflowError):
        return None
    return stamp if stamp and 1900 <= stamp.year < 2200 else None


def parse_month(text: str) -> datetime | None:
    """The first day of a month written as 2023-01, 1/2023 or Jan 2023."""
    parts = re.split(r"[ /-]", text)
    if len(parts) != 2:
        return None
    year, month = sorted(parts, key=lambda part: not re.fullmatch(r"\d{4}", part))
    if not re.fullmatch(r"\d{4}", year):
        return None
    return parse_stamp(f"{year}-{month}-1" if month.isdigit() else f"1 {month} {year}")


def with_time(day: str, time: str) -> str:
    """The cells of a date column and of a time column as one stamp."""
    if re.fullmatch(r"\d{5}(\.0*)?", day):
        day = f"{_SPREADSHEET_EPOCH + timedelta(days=float(day)):%Y-%m-%d}"
    if re.fullmatch(r"\d\d?", time):
        time = f"{time}:00"
    elif re.fullmatch(r"\d{3,4}", time):
        time = f"{time[:-2]}:{time[-2:]}"
    elif re.fullmatch(r"0\.\d+", time):
        time = str(timedelta(seconds=round(float(time) * 86400)))
    elif time == "1900-01-01T00:00:00":  # how a spreadsheet hands over 24:00
        time = "24:00"
    elif _ISO.fullmatch(time) or _YEAR_LAST.match(time):
        return time
    return f"{re.sub(r'[T ]0?0:00(:00)?$', '', day)} {time or '?'}"


def order_matters(text: str) -> bool:
    """Whether it is like 01/02/2024."""
    return bool(_YEAR_LAST.search(text)) and parse_stamp(text) != parse_stamp(text, True)


def puts_day_first(texts: Iterable[str]) -> bool | None:
    """The answer of the first date that reads only one way."""
    for text in texts:
        found = _YEAR_LAST.match(_WEEKDAY.sub("", text.lower()))
        if found and (int(found[1]) > 12) != (int(found[3]) > 12):
            return int(found[1]) > 12
    return None


def _parse(text: str, day_first: bool) -> datetime | None:
    if _ISO.fullmatch(text) and text[11:13] != "24":
        return datetime.fromisoformat(text)
    text = " ".join(unicodedata.normalize("NFKC", text).lower().split())
    if re.fullmatch(r"\d+(\.\d*)?", text):
        return _from_number(text)
    clock = _CLOCK.search(text)
    day = _day(text[: clock.start()] if clock else text, day_first)
    return _at(day, clock) if day and clock else day


def _from_number(text: str) -> datetime | None:
    digits = len(text.partition(".")[0])
    if digits == 5:
        return _SPREADSHEET_EPOCH + timedelta(seconds=round(float(text) * 86400))
    if digits in (8, 12):
        return datetime.strptime(text.ljust(12, "0"), "%Y%m%d%H%M")
    if digits in (10, 13):
        return datetime.fromtimestamp(int(text[:10]), UTC)
    return None


@lru_cache(maxsize=1024)
def _day(text: str, day_first: bool) -> datetime | None:
    text = _WEEKDAY.sub("", text).rstrip(", ")
    if found := _YEAR_FIRST.fullmatch(text):
        year, month, day = found.groups()
    elif found := _YEAR_LAST.fullmatch(text):
        day, month, year = found.group(1, 3, 4) if day_first else found.group(3, 1, 4)
    elif found := _DAY_THEN_NAME.fullmatch(text):
        day, month, year = found.groups()
    elif found := _NAME_THEN_DAY.fullmatch(text):
        month, day, year = found.groups()
    else:
        return None
    if len(year) == 2:
        year = f"{19 if int(year) >= 70 else 20}{year}"
    named = (number for number, name in enumerate(_MONTHS, start=1) if name.startswith(month))
    return datetime(int(year), int(month) if month.isdigit() else next(named, 0), int(day))


def _at(day: datetime, clock: re.Match[str]) -> datetime | None:
    hour, minute, second = (float(clock[part] or 0) for part in ("hour", "minute", "second"))
    if clock["half"]:
        if hour > 12:
            return None
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    since_midnight = timedelta(hours=hour, minutes=minute, seconds=round(second))
    if max(minute, second) >= 60 or since_midnight > timedelta(days=1):
        return None
    stamp = day + since_midnight
    if clock["sign"]:
        offset = timedelta(hours=int(clock["hours"]), minutes=int(clock["minutes"] or 0))
        return stamp.replace(tzinfo=timezone(-offset if clock["sign"] == "-" else offset))
    if clock["zone"]:
        return stamp.replace(tzinfo=timezone(timedelta(hours=_OFFSETS[clock["zone"]])))
    return stamp
