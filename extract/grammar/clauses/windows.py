"""The spans of hours in one statement, with their period, season and days."""

import re

from extract.grammar.draft import Draft
from extract.grammar.lexicon import FILLER
from extract.grammar.seasons import enter, seasons_in
from extract.grammar.tags import Tag, Tagged
from extract.grammar.text import Text
from tariffs.schema import WEEK, Weekday, Window

_HOLIDAYS_ARE_ON = r"holidays \w+ as (?!off)"
_HOLIDAYS_ARE_OFF = re.compile(
    r"(?<=holidays) (?:considered|defined) as off-peak|non-holiday (?=weekdays)", re.IGNORECASE
)
_DISCOUNT = re.compile(r"^discount(?=:|$)", re.IGNORECASE)
_WORDS = FILLER - {"above"} | frozenset(
    """between considered days defined determination eastern ept hours local periods prevailing
    season those through time until""".split()
)
_USABLE = ("time", "days", "period", "months", "season", "holidays", "follows", "every")
_DAYS = {"weekdays": WEEK[:5], "weekends": WEEK[5:], "all": WEEK}


def first_period(draft: Draft, texts: list[Text]) -> str | None:
    return next((tag.value for text in texts if (tag := _tags(draft, text).first("period"))), None)


def _tags(draft: Draft, text: Text) -> Tagged:
    """Here `Discount` by itself is a period, and the holidays' period is beside the point."""
    return draft.tags(Text(_DISCOUNT.sub("discount period", _HOLIDAYS_ARE_OFF.sub("", text.plain))))


def _is_understood(draft: Draft, text: Text, context: list[Text]) -> bool:
    """Whether every word is known, and all of them govern each span of hours."""
    tags = _tags(draft, text)
    first, *_, last = tags.all("time")
    between = any(first.start < tag.start < last.start for tag in tags.all(*_USABLE[1:]))
    around = any(
        len({tag.start < first.start for tag in tags.all(kind)}) > 1 for kind in ("days", "months")
    )
    if between or around or len(tags.values("period")) > 1 or text.search(_HOLIDAYS_ARE_ON):
        return False
    layers = [tags, *(_tags(draft, each) for each in context)]
    return not any(each.unknown(_WORDS) or each.kinds - {*_USABLE, "name"} for each in layers)


def windows_in(draft: Draft, text: Text, context: list[Text]) -> list[Window]:
    layers = [text, *context]
    tags = draft.tags(text)
    times = tags.all("time")
    period = first_period(draft, layers)
    seasons = next((found for each in layers if (found := seasons_in(draft, each)) != []), [])
    days = next((named for each in layers if (named := draft.tags(each).all("days"))), [])
    if len(times) % 2 or not times or not period or seasons is None or len(seasons) > 1:
        return []
    clock_times = [_clock_time(text, tag) for tag in times]
    if None in clock_times or not _is_understood(draft, text, context):
        return []
    draft.claim(*layers)
    holidays = [value for each in layers for value in draft.tags(each).values("holidays")]
    return [
        Window(
            period=period,
            season=enter(draft, seasons[0]) if seasons else None,
            days=days_of(days),
            start=start,
            end=end,
            on_holidays=holidays[:1] == ["included"],
            source=draft.source(text),
        )
        for first, last in zip(clock_times[::2], clock_times[1::2], strict=True)
        for start, end in _within_a_day(first or "", last or "")
    ]


def _clock_time(text: Text, tag: Tag) -> str | None:
    words = text.plain[tag.start : tag.end].lower()
    if "noon" in words or "midnight" in words:
        return "12:00" if "noon" in words else "00:00"
    match = re.match(r"(1[0-2]|0?[1-9])(?::([0-5]\d))? ?([ap])", words)
    return match and f"{int(match[1]) % 12 + 12 * (match[3] == 'p'):02}:{match[2] or '00'}"


def _within_a_day(start: str, end: str) -> list[tuple[str, str]]:
    if start < end:
        return [(start, end)]
    return [(start, "24:00")] + [("00:00", end)] * (end != "00:00")


def days_of(tags: list[Tag]) -> tuple[Weekday, ...]:
    named: set[Weekday] = set()
    for tag in tags:
        if tag.ordinals:
            first, last = tag.ordinals[0], tag.ordinals[-1]
            named.update(WEEK[(first + n) % 7] for n in range((last - first) % 7 + 1))
        named.update(_DAYS.get(tag.value, ()))
    return tuple(day for day in WEEK if day in named or not tags)
