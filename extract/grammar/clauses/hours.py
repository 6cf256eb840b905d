"""Time-of-use hours, in sentences or in a table, and critical-peak days."""

from collections import defaultdict

from extract.grammar.clauses.hour_tables import statements
from extract.grammar.clauses.windows import days_of, first_period, windows_in
from extract.grammar.draft import Draft
from extract.grammar.outline import Passage
from extract.grammar.qualifiers import qualifiers
from extract.grammar.text import Text
from tariffs.schema import MAIN_CLOCK, WEEK, Clock, CriticalPeak, Window

_THE_REST = (
    r"all (?:other|remaining) (?:weekday )?(?:hours|times)|hours (?:that are )?not (?:specified"
    r"|on-peak|listed)"
    r"|hours other than|are not on-peak|hours not (?:defined|designated|included)"
)
_OFF_DAYS = r"plus holidays|(?:satur|sun)days?|weekends?"
_CRITICAL = (
    r"critical peak days?, (?:the |all )?(?P<from>on-peak) (?:hours|periods?) (?:will |shall )?"
    r"(?:become|be (?:considered|treated as|billed as)) critical peak (?:hours|periods?)"
)
_INTRODUCES = (
    r"^(?:applicable )?(?:days|periods?)$|^the following on-peak and off-peak hours are applicable "
    r"to the billing of all charges (?:stated )?in this schedule\.$"
)


def read_hours(draft: Draft) -> None:
    windows: dict[str, list[Window]] = defaultdict(list)
    otherwise: str | None = None
    rests: list[Text] = []
    passages = [each for each in draft.passages if each.topic == "hours" and not each.is_heading]
    for index, passage in enumerate(passages):
        for text, context in statements(draft, passages, index):
            if draft.is_claimed(text):
                continue
            if draft.tags(text).first("time"):
                heading = [] if first_period(draft, [text, *context]) else [passage.outermost.text]
                found = windows_in(draft, text, [*context, *heading])
                windows[_clock_name(passage)] += found
                if found and not found[0].season and _needs_a_season(draft, passage, windows):
                    draft.not_understood("The season of these hours", passage.text)
                if found and len(found[0].days) == 1 and found[0].days[0] in WEEK[:5]:
                    draft.not_understood("A period on only one working day", text)
                if found and heading:
                    _report_assumed(draft, "These hours", found[0].period, text)
            elif text.search(_INTRODUCES):
                draft.claim(text)
            elif rest := text.search(_THE_REST):
                subject = [text.cut(0, rest.start()), *context, text.cut(rest.end())]
                otherwise = first_period(draft, subject) or otherwise
                draft.accept(text, f"{_THE_REST}|{_OFF_DAYS}")
                draft.claim(*context)
                rests.append(text)
    named = {window.period for found in windows.values() for window in found}
    if named and otherwise in (None, *named):
        otherwise = _period_left(draft, passages, named)
    _check_days_off(draft, [window for found in windows.values() for window in found], rests)
    critical = _critical(draft)
    draft.clocks += [
        Clock(name=name, windows=tuple(found), otherwise=otherwise, critical=critical)
        for name, found in sorted(windows.items(), reverse=True)
        if found
    ]


def _needs_a_season(draft: Draft, passage: Passage, windows: dict[str, list[Window]]) -> bool:
    """Hours in several columns do, and so do bare hours that follow seasonal ones."""
    columns = sum(len(draft.tags(f.text).all("time")) > 1 for f in passage.strip.fields)
    seasonal = any(window.season for found in windows.values() for window in found)
    return columns > 1 or (seasonal and draft.tags(passage.text).kinds == {"time"})


def _check_days_off(draft: Draft, windows: list[Window], rests: list[Text]) -> None:
    """Days that the sheet keeps out of the peak must have been read as such."""
    on_peak = {day for window in windows if window.period == "on-peak" for day in window.days}
    for text in rests:
        named = draft.tags(text).all("days")
        if named and on_peak & set(days_of(named)) & set(WEEK[5:]):
            draft.not_understood("These days are also on-peak, so the week", text)
    if windows and not draft.holidays:
        for passage, sentence, lower in draft.every_sentence:
            if passage.topic == "hours" and "holiday" in lower:
                draft.not_understood("No holidays are listed, so the exception for them", sentence)
                return


def _period_left(draft: Draft, passages: list[Passage], named: set[str]) -> str | None:
    """The one period that the heading promises and that was given no hours."""
    heading = passages[0].outermost.text
    left = set(draft.tags(heading).values("period")) - named
    if len(left) != 1:
        return None
    period = left.pop()
    if not any(_opens_the_rest(draft, passage, period) for passage in passages):
        _report_assumed(draft, "The hours in no other period", period, heading)
    return period


def _opens_the_rest(draft: Draft, row: Passage, period: str) -> bool:
    """A row that names the period and begins `All hours that` needs no more of a clipped cell."""
    label, *cells = (field.text for field in row.strip.fields)
    opens = any(cell.search(r"^all hours that\b") and not qualifiers(cell) for cell in cells)
    return opens and first_period(draft, [label]) == period


def _report_assumed(draft: Draft, hours: str, period: str, quote: Text) -> None:
    message = f"{hours} have no label that could be read, and are taken to be {period}."
    draft.report("unlabelled-hours", message, quote)


def _clock_name(passage: Passage) -> str:
    heading = passage.outermost.text
    return "demand" if heading.search("demand") and not heading.search("energy") else MAIN_CLOCK


def _critical(draft: Draft) -> CriticalPeak | None:
    for _, sentence in draft.sentences("critical peak"):
        if match := sentence.search(_CRITICAL):
            draft.accept(sentence)
            source = draft.source(sentence)
            return CriticalPeak(replaces=match["from"].lower(), period="critical", source=source)
    return None
