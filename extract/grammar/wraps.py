"""Puts together the rows of a table that has no rules, where a cell wraps onto other lines."""

import re
from dataclasses import replace
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from extract.grammar.strips import Field, Strip, with_marker
from extract.grammar.text import join

_UNFINISHED = re.compile(
    r"(?:[,&/$-]|\b(?:a|an|and|at|by|for|from|in|of|on|or|per|the|through|to|than|cents))$"
)
_GOES_ON = re.compile(r"[a-z]|\((?![a-z\d]\))|(?:Charges?|Rates?|Factor|Demand):?$")
# In points: the play in a column's edge, and the least room between two columns.
_PLAY, _GUTTER = 4, 8
_LEAD_IN = r"\bper\b|\bcharges?\b|\brates?\b"


class _Tables(NamedTuple):
    """What the sheet's rows have in common."""

    step: float
    """From one row down to the next."""
    label_edge: float
    """How far to the right a label reaches."""


def with_rows_unwrapped(strips: list[Strip]) -> list[Strip]:
    priced = [strip for strip in strips if _is_loose(strip) and strip.is_row]
    if not any(_is_loose(strip) and strip.is_priced for strip in strips):
        return strips
    steps = [_step(a, b) for a, b in pairwise(strips) if a.is_row and b.is_row and _adjoin(a, b)]
    edge = max((s.fields[0].right for s in priced if not s.fields[0].is_value), default=0)
    tables = _Tables(median(steps or [0]), edge)
    rows = strips[:1]
    for last, strip, after in zip(strips, strips[1:], [*strips[2:], None], strict=False):
        row = rows[-1]
        near_a_price = (row.is_priced or strip.is_priced) and _adjoin(last, strip)
        if near_a_price and _is_same_row(row, last, strip, after, tables):
            rows[-1] = _stacked(row, strip)
        else:
            rows.append(strip)
    return rows


def _is_loose(strip: Strip) -> bool:
    return strip.on_page and strip.line.table is None and strip.column is None


def _adjoin(above: Strip, below: Strip) -> bool:
    together = above.line.page == below.line.page and not below.line.after_blank
    return together and _is_loose(above) and _is_loose(below)


def _step(above: Strip, below: Strip) -> float:
    assert above.line.box
    assert below.line.box
    return below.line.box[3] - above.line.box[3]


def _is_same_row(
    row: Strip, last: Strip, strip: Strip, after: Strip | None, tables: _Tables
) -> bool:
    if row.is_priced and strip.is_priced:
        return False
    if _is_centred(last, strip):
        return True
    if strip.is_priced:
        return strip.is_row and len(row.fields) == 1 and _wraps(row, last, strip, strip, tables)
    if after and after.is_priced and _adjoin(strip, after) and _is_centred(strip, after):
        return False
    # Where cells stand on a common bottom line, the label is beside the prices' last words.
    cut_short = all(f.is_value and _UNFINISHED.search(f.text.plain) for f in row.fields)
    return (cut_short and len(strip.fields) > 1) or (
        row.is_row and _wraps(row, last, strip, row, tables)
    )


def _is_centred(above: Strip, below: Strip) -> bool:
    """A price level with the middle of its label is half a line from each of the label's."""
    apart = all(one.overlap(other) < 0 for one in above.fields for other in below.fields)
    return apart and _step(above, below) < 0.75 * (below.line.size or 0)


def _wraps(row: Strip, last: Strip, strip: Strip, priced: Strip, tables: _Tables) -> bool:
    """Whether the words of `strip` carry on those above them, each in its own column."""
    prices = next(field for field in priced.fields[1:] if field.is_value)
    if with_marker(strip).marker or row.emphasis != strip.emphasis:
        return False
    if priced is strip and row.fields[0].right > prices.left:
        return False
    edge = prices.left - _GUTTER
    if _step(last, strip) < tables.step - 1 and (priced is row or not row.text.search(_LEAD_IN)):
        edge = min(edge, tables.label_edge)
    signs = []
    for field in (each for each in strip.fields if not each.is_value):
        over = [each for each in last.fields if each.overlap(field) > 0]
        if len(over) != 1 or over[0].left < prices.left < field.right:
            return False
        signs.append(_carries_on(over[0], field, edge if over[0].right < prices.left else None))
    return any(signs)


def _carries_on(above: Field, below: Field, edge: float | None) -> bool:
    """`edge` is where a label must end."""
    before, after = above.text.plain, below.text.plain
    if before.endswith((":", ".")) or below.left < above.left - _PLAY - _width(below):
        return False
    if _UNFINISHED.search(before):
        return True
    if abs(below.left - above.left) > _PLAY:
        return above.is_value and after[0].islower()
    no_room = edge is not None and above.right + _width(below) > edge
    return no_room or bool(_GOES_ON.match(after))


def _width(field: Field) -> float:
    """Of its first word, roughly."""
    words = field.text.plain
    return (field.right - field.left) * len(words.split()[0]) / len(words)


def _stacked(row: Strip, strip: Strip) -> Strip:
    fields = list(row.fields)
    for field in strip.fields:
        index = max(range(len(fields)), key=lambda n: fields[n].overlap(field))
        above = fields[index]
        if above.overlap(field) > 0:
            left, right = min(above.left, field.left), max(above.right, field.right)
            fields[index] = Field(join([above.text, field.text]), left, right)
        else:
            fields.append(field)
    return replace(row, fields=tuple(sorted(fields, key=lambda field: field.left)))
