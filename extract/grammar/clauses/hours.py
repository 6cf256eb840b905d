"""Time-of-use hours, in sentences or in a table, and critical-peak days."""

import re
from collections import defaultdict
from collections.abc import Iterator

from extract.grammar.draft import Draft
from extract.grammar.heads import heads_over
from extract.grammar.lexicon import FILLER
from extract.grammar.meaning import lead_in
from extract.grammar.outline import Passage
from extract.grammar.seasons import enter, seasons_in
from extract.grammar.strips import Field
from extract.grammar.tags import Tag
from extract.grammar.text import Text, join
from tariffs.schema import MAIN_CLOCK, WEEK, Clock, CriticalPeak, Weekday, Window

_THE_REST = (
    r"all (?:other|remaining) (?:weekday )?hours|hours (?:that are )?not (?:specified"
    r"|on-peak|listed)"
    r"|hours other than|are not on-peak"
)
_CRITICAL = r"critical peak days?, (?P<from>[\w-]+) hours (?:will )?become critical peak hours"
_WORDS = FILLER | frozenset(
    "between considered days defined hours holidays periods those through until".split()
)
_USABLE = ("time", "days", "period", "months", "season", "holidays", "follows", "every")
_DAYS = {"weekdays": WEEK[:5], "weekends": WEEK[5:], "all": WEEK}


def read_hours(draft: Draft) -> None:
    windows: dict[str, list[Window]] = defaultdict(list)
    otherwise: str | None = None
    passages = [each for each in draft.passages if each.topic == "hours" and not each.is_heading]
    for index, passage in enumerate(passages):
        for text, context in _statements(draft, passages, index):
            if draft.is_claimed(text):
                continue
            if draft.tags(text).first("time"):
                heading = [] if _first_period(draft, [text, *context]) else [_heading(passage)]
                found = windows_in(draft, text, [*context, *heading])
                windows[_clock_name(passage)] += found
                if found and heading:
                    _report_assumed(draft, "These hours", found[0].period, text)
            elif rest := text.search(_THE_REST):
                subject = [text.cut(0, rest.start()), *context, text.cut(rest.end())]
                otherwise = _first_period(draft, subject) or otherwise
                draft.claim(text, *context)
    named = {window.period for found in windows.values() for window in found}
    if named and otherwise in (None, *named):
        otherwise = _period_left(draft, _heading(passages[0]), named)
    critical = _critical(draft)
    draft.clocks += [
        Clock(name=name, windows=tuple(found), otherwise=otherwise, critical=critical)
        for name, found in sorted(windows.items(), reverse=True)
        if found
    ]


def _period_left(draft: Draft, heading: Text, named: set[str]) -> str | None:
    """The one period that the heading promises and that was given no hours."""
    left = set(draft.tags(heading).values("period")) - named
    if len(left) != 1:
        return None
    period = left.pop()
    _report_assumed(draft, "The hours in no other period", period, heading)
    return period


def _report_assumed(draft: Draft, hours: str, period: str, quote: Text) -> None:
    message = f"{hours} have no label that could be read, and are taken to be {period}."
    draft.report("unlabelled-hours", message, quote)


def _heading(passage: Passage) -> Text:
    return [passage, *passage.above()][-1].text


def _clock_name(passage: Passage) -> str:
    heading = _heading(passage)
    return "demand" if heading.search("demand") and not heading.search("energy") else MAIN_CLOCK


def _statements(
    draft: Draft, passages: list[Passage], index: int
) -> Iterator[tuple[Text, list[Text]]]:
    """Each sentence or cell, with the other words that govern it, nearest first."""
    passage = passages[index]
    above = [lead_in(each) for each in passage.above() if not each.is_heading]
    fields = passage.strip.fields
    if len(fields) == 1 and passage.strip.line.table is None:
        yield from ((sentence, above) for sentence in passage.text.sentences())
        return
    timed = tuple(f for f in fields if draft.tags(f.text).first("time"))
    beside = [f.text for f in fields if f not in timed]
    labels = [each.strip.fields[0].text for each in reversed(passages[:index])]
    label = [text for text in labels if draft.tags(text).first("period")][:1]
    heads = [
        each.strip.fields
        for each in passages[:index]
        if any(draft.tags(f.text).first("months", "season") for f in each.strip.fields)
        and not draft.tags(each.text).first("time")
    ]
    for cell in fields:
        over = join(_season_heads(draft, cell, heads, timed)) if cell in timed else Text()
        under = _days_under(draft, cell, timed, passages[index + 1 : index + 2])
        named = [] if any(draft.tags(text).first("period") for text in beside) else label
        context = [*filter(None, [*(t for t in beside if t is not cell.text), over, *under])]
        yield from ((sentence, [*context, *named, *above]) for sentence in cell.text.sentences())


def _season_heads(
    draft: Draft, cell: Field, lines: list[tuple[Field, ...]], timed: tuple[Field, ...]
) -> list[Text]:
    seasonal = [
        tuple(f for f in line if draft.tags(f.text).first("months", "season")) for line in lines
    ]
    if all(len(line) == len(timed) for line in seasonal):
        return [line[timed.index(cell)].text for line in seasonal]
    return heads_over(cell, seasonal, timed)


def _days_under(
    draft: Draft, cell: Field, timed: tuple[Field, ...], below: list[Passage]
) -> list[Text]:
    fields = [f for each in below for f in each.strip.fields]
    only_days = all({tag.kind for tag in draft.tags(f.text).tags} == {"days"} for f in fields)
    if not fields or not only_days or cell not in timed:
        return []
    paired = len(fields) == len(timed)
    return [(fields[timed.index(cell)] if paired else max(fields, key=cell.overlap)).text]


def _first_period(draft: Draft, texts: list[Text]) -> str | None:
    return next((tag.value for text in texts if (tag := draft.tags(text).first("period"))), None)


def windows_in(draft: Draft, text: Text, context: list[Text]) -> list[Window]:
    layers = [text, *context]
    tags = draft.tags(text)
    times = tags.all("time")
    period = _first_period(draft, layers)
    seasons = next((found for each in layers if (found := seasons_in(draft, each)) != []), [])
    days = next((named for each in layers if (named := draft.tags(each).all("days"))), [])
    stray = [tag for tag in tags.tags if tag.kind not in _USABLE]
    unknown = [word for each in layers[:1] for word in draft.tags(each).unknown(_WORDS)]
    # Days or seasons between two spans of hours mean that they do not govern both.
    mixed = any(times[0].start < tag.start < times[-1].start for tag in tags.all(*_USABLE[1:]))
    if len(times) % 2 or not period or seasons is None or len(seasons) > 1:
        return []
    clock_times = [_clock_time(text, tag) for tag in times]
    if stray or unknown or mixed or None in clock_times:
        return []
    draft.claim(*layers)
    holidays = [value for each in layers for value in draft.tags(each).values("holidays")]
    return [
        Window(
            period=period,
            season=enter(draft, seasons[0]) if seasons else None,
            days=_days(days),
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


def _days(tags: list[Tag]) -> tuple[Weekday, ...]:
    named: set[Weekday] = set()
    for tag in tags:
        if tag.ordinals:
            first, last = tag.ordinals[0], tag.ordinals[-1]
            named.update(WEEK[(first + n) % 7] for n in range((last - first) % 7 + 1))
        named.update(_DAYS.get(tag.value, ()))
    return tuple(day for day in WEEK if day in named or not tags)


def _critical(draft: Draft) -> CriticalPeak | None:
    for _, sentence in draft.sentences("critical peak"):
        if match := sentence.search(_CRITICAL):
            draft.claim(sentence)
            source = draft.source(sentence)
            return CriticalPeak(replaces=match["from"].lower(), period="critical", source=source)
    return None
