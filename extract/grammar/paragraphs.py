"""Joins wrapped lines into paragraphs and rows, and tells a list marker from a wrapped `(2)`."""

import re
from dataclasses import replace

from extract.grammar.strips import Field, Strip, is_marker, with_marker
from extract.grammar.text import Text, join
from extract.grammar.wraps import with_rows_unwrapped

_OPEN_END = re.compile(
    r"(?:[,&/-]|\b(?:a|all|an|and|any|at|be|by|for|from|in|is|of|on|or|per|plus|the|through|to|with"
    r"|peak|than))$"
)
_CLOSED_END = re.compile(r"[.:;][\"')*]*$|; (?:and|or)$")
_RUNS_ON = re.compile(r"[a-z]|\d\d? (?:-|through) [A-Z]|\([A-Z][a-z]")
_OPENS_A_ROW = re.compile(r"[A-Z]|(?:first|next|over) \d")
_RUN_IN_HEADING = re.compile(
    r"[A-Z][A-Z &/-]{2,}[A-Z]"
    r"(?::\.?|(?<=[A-Z]{4})\.(?= [A-Z][a-z])| \([\w ]+\)(?= [A-Z][a-z]))(?= +\S)"
)
_STARTS_IN_LOWER_CASE = re.compile(r"[A-Z][a-z]|[a-z]{3}")
_LABELLED = re.compile(r"[A-Z][\w-]*(?: [\w-]+){0,3}: ")
_RATE_HEADING = re.compile(r"(?:NET |MONTHLY )*(?:RATES?|BILL|CHARGES)(?: PER MONTH)?:?")
_UNITS_AND_ASIDES = re.compile(r"\(.*?\)|\b(?:kWh?|rkVA|kVA[rR]?)\b")
# A line that stops short of this share of the body's width was ended on purpose.
_FULL_LINE = 0.86
_MONEY = re.compile(r"[$¢]")
_LONG_PROSE = 80
_SHORT_LINE = 30
_INSET = 4


def is_heading(strip: Strip) -> bool:
    if len(strip.fields) != 1 or strip.column is not None:
        return False
    if _STARTS_IN_LOWER_CASE.match(strip.fields[0].text.plain):
        return False
    words = _UNITS_AND_ASIDES.sub("", strip.fields[0].text.plain).strip()
    if strip.on_page and words.endswith(".") and any(strip.emphasis):
        words = words[:-1]
    return (
        words.isupper()
        and len(words.split()) <= 14
        and bool(re.search(r"[A-Z]{4}", words))
        and not re.search(r"[$¢=,]$|[$¢=]|\w\.$", words)
    )


def join_paragraphs(strips: list[Strip]) -> list[Strip]:
    boxes = [strip.line.box for strip in strips if strip.line.box]
    left = min((box[0] for box in boxes), default=0.0)
    rights = sorted(box[2] for box in boxes) or [0.0]
    full = left + (rights[len(rights) * 9 // 10] - left) * _FULL_LINE
    joined: list[Strip] = []
    last: Strip | None = None
    for strip in with_rows_unwrapped(strips):
        if last and _continues(joined[-1], last, strip, full):
            joined[-1] = _joined(joined[-1], strip)
        else:
            joined += _without_run_in_heading(with_marker(strip))
        last = strip
    return joined


def _joined(above: Strip, strip: Strip) -> Strip:
    if not above.fields:
        return replace(above, fields=strip.fields)
    first, *rest = strip.fields
    *before, last = above.fields
    merged = Field(join([last.text, first.text]), last.left, max(last.right, first.right))
    return replace(above, fields=(*before, merged, *rest))


def _continues(above: Strip, last: Strip, strip: Strip, full: float) -> bool:
    if above.column != strip.column or is_marker(strip.fields[0]):
        return False
    marked = with_marker(strip)
    if not above.fields:
        return not marked.marker
    if len(above.fields) > 1 or strip.line.table is not None or last.line.table is not None:
        return False
    before, after = above.fields[0].text.plain, strip.fields[0].text.plain
    if is_heading(above):
        return _is_wrapped_heading(last, strip, full)
    closed = bool(_CLOSED_END.search(before[-8:]))
    runs_on = not closed and bool(_OPEN_END.search(before[-9:]) or _RUNS_ON.match(after))
    if len(strip.fields) > 1:
        inset = strip.fields[0].left > last.fields[0].left + _INSET and _OPENS_A_ROW.match(after)
        wrapped = runs_on and not (marked.marker or above.is_priced or (inset and not above.marker))
        return wrapped and strip.is_row
    if not strip.on_page:
        return _continues_in_text(above, strip, marked, closed, runs_on)
    if strip.column is not None and not (above.is_priced or strip.is_priced or closed):
        return not (strip.line.after_blank or marked.marker)
    if strip.line.after_blank and strip.line.page == last.line.page:
        return runs_on and not marked.marker and after[0].islower()
    if closed and (marked.marker or before.endswith(":") or _is_titled(marked)):
        return False
    if above.is_priced and strip.is_priced and not runs_on and _LABELLED.match(after):
        return False
    outdented = strip.fields[0].left < last.fields[0].left - _INSET and after[0].isupper()
    if outdented and above.is_priced and last.fields[-1].right < full:
        return False
    return (last.fields[-1].right >= full and not is_heading(marked)) or (
        runs_on and not marked.marker
    )


def _is_titled(strip: Strip) -> bool:
    return is_heading(strip) or bool(_RUN_IN_HEADING.match(strip.fields[0].text.plain))


def _continues_in_text(
    above: Strip, strip: Strip, marked: Strip, closed: bool, runs_on: bool
) -> bool:
    if marked.marker or strip.line.heading or is_heading(marked):
        return False
    before, after = above.fields[0].text.plain, strip.fields[0].text.plain
    cut_by_a_page = (
        len(before) > _LONG_PROSE and not closed and not _MONEY.search(before[-30:] + after[:20])
    )
    short = max(len(before), len(after)) < _SHORT_LINE and not _MONEY.search(before + after)
    if short and not (closed or above.marker or strip.line.after_blank or after.startswith("Leaf")):
        return True
    return runs_on or (cut_by_a_page and len(strip.fields[0].text.plain) > _LONG_PROSE)


def _is_wrapped_heading(last: Strip, strip: Strip, full: float) -> bool:
    wrapped = strip.on_page and not strip.line.after_blank and last.fields[-1].right >= full
    return wrapped and is_heading(strip)


def _opens_with_heading(strip: Strip) -> bool:
    """A heading can share its line with its one price, or with the heads of the columns."""
    first, *rest = strip.fields
    if len(rest) == 1 and _RUN_IN_HEADING.match(f"{first.text.plain} x"):
        return True
    return bool(rest) and not strip.is_priced and bool(_RATE_HEADING.fullmatch(first.text.plain))


def _without_run_in_heading(strip: Strip) -> list[Strip]:
    """`RATE: The charges are` is a heading and a paragraph."""
    if not strip.fields:
        return [strip]
    first, *rest = strip.fields
    body: tuple[Field, ...]
    if match := _RUN_IN_HEADING.match(first.text.plain):
        title, body = first.text.part(match), (replace(first, text=first.text.cut(match.end())),)
    elif _opens_with_heading(strip):
        title, body = first.text, ()
    else:
        return [strip]
    heading = replace(strip, fields=(replace(first, text=title),))
    return [heading, with_marker(replace(strip, marker=Text(), fields=(*body, *rest)))]
