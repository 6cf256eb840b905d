"""Seasons: from months in a text, or from a name that the sheet defines elsewhere."""

import calendar
import re
from datetime import date, timedelta
from typing import Literal, NamedTuple

from extract.grammar.draft import Draft
from extract.grammar.tags import Tag
from extract.grammar.text import Text
from tariffs.schema import Season

_LEAP_YEAR = 2024
_SHORT_NAMES = "jan feb mar apr may jun jul aug sep oct nov dec".split()
_SAME_LIST = re.compile(r"\s*(,|,? ?(and|or)|&)\s*")
_DATES = rf"summer|winter|\b(?:{'|'.join(_SHORT_NAMES)})[a-z]*(?: \d\d?\b)?|12:00"
Span = tuple[str, str]


class Dates(NamedTuple):
    """A season as some words give it, before it is entered in the record."""

    spans: tuple[Span, ...]
    follows: Literal["use", "billing"]
    quote: Text

    @property
    def name(self) -> str:
        name = "+".join(map(_span_name, self.spans))
        return f"{name}-bills" if self.follows == "billing" else name

    @property
    def months(self) -> tuple[int, ...]:
        return months_of(self.spans)


def months_of(spans: tuple[Span, ...]) -> tuple[int, ...]:
    ends = [(int(first[:2]), int(last[:2])) for first, last in spans]
    return tuple((a + n - 1) % 12 + 1 for a, b in ends for n in range((b - a) % 12 + 1))


def seasons_in(draft: Draft, text: Text) -> list[Dates] | None:
    """Each season that a text names. None if it names one that the sheet does not define."""
    tags = draft.tags(text)
    if tags.first("months"):
        return _printed(draft, text)
    found = [_defined(draft, name) for name in tags.values("season")]
    return None if None in found else [dates for dates in found if dates]


def enter(draft: Draft, dates: Dates) -> str:
    if dates.name not in draft.seasons:
        draft.seasons[dates.name] = Season(
            name=dates.name,
            spans=dates.spans,
            follows=dates.follows,
            source=draft.source(dates.quote),
        )
    return dates.name


def _printed(draft: Draft, text: Text) -> list[Dates]:
    tags = draft.tags(text)
    groups: list[list[Span]] = []
    end = 0
    for tag in tags.all("months"):
        if span := _span(tag):
            if not (groups and _SAME_LIST.fullmatch(text.plain, end, tag.start)):
                groups.append([])
            groups[-1].append(span)
            end = tag.end
    billing = "billing" in tags.values("follows")
    return [Dates(_merged(spans), "billing" if billing else "use", text) for spans in groups]


def _defined(draft: Draft, name: str) -> Dates | None:
    for passage in draft.passages:
        if name in passage.text.plain.lower():
            for sentence in passage.text.sentences():
                tags = draft.tags(sentence)
                kinds = [tag.value if tag.kind == "season" else None for tag in tags.tags]
                printed = _printed(draft, sentence)
                if name in kinds and len(printed) == len(tags.values("season")):
                    if not passage.strip.is_priced:
                        draft.accept(sentence, _DATES)
                    draft.claim(sentence)
                    return printed[tags.values("season").index(name)]
    return None


def _span(tag: Tag) -> Span | None:
    if tag.value == "all":
        return None
    first, last = tag.ordinals[0], tag.ordinals[-1]
    if tag.value in ("range", "one"):
        return f"{first:02}-01", f"{last:02}-{_last_day(last)}"
    days = [int(number) for number in tag.numbers]
    start_day, end_day = days[len(days) // 2 - 1], days[-1]
    start = date(_LEAP_YEAR, first, min(max(start_day, 1), _last_day(first)))
    if tag.value == "midnights" and start_day != 1:
        start += timedelta(days=1)  # "Midnight March 31" is the end of that day.
    end_day = _last_day(last) if (last, end_day) == (2, 28) else min(end_day, _last_day(last))
    return f"{start:%m-%d}", f"{last:02}-{max(end_day, 1):02}"


def _last_day(month: int) -> int:
    return calendar.monthrange(_LEAP_YEAR, month)[1]


def _merged(spans: list[Span]) -> tuple[Span, ...]:
    merged: list[Span] = []
    for first, last in spans:
        if merged and _is_whole(merged[-1]) and first == f"{int(merged[-1][1][:2]) % 12 + 1:02}-01":
            first = merged.pop()[0]
        merged.append((first, last))
    return tuple(merged)


def _is_whole(span: Span) -> bool:
    return span[0].endswith("-01") and int(span[1][3:]) == _last_day(int(span[1][:2]))


def _span_name(span: Span) -> str:
    days = ("", "") if _is_whole(span) else (span[0][3:], span[1][3:])
    return "-".join(_SHORT_NAMES[int(d[:2]) - 1] + day for d, day in zip(span, days, strict=True))
