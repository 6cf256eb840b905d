"""Undoes what converters do to a table: several rows in one, and a head inside its first cell."""

import re
from dataclasses import replace

from extract.grammar.figures import find_figures
from extract.grammar.strips import Field, Strip, with_marker
from extract.grammar.text import Text, join

_NEXT_LABEL = r"(?<!\b[a-zA-Z]\.) (?=For (?:the|all) |All (?:O|kW)|[a-dA-D]\. [A-Z]|LED \d)|(?<=:) "
_NAMES_A_PRICE = re.compile(r"kwh?\*?$|\blumen\b|\bLED\b", re.IGNORECASE)


def unstack(strips: list[Strip]) -> list[Strip]:
    return [part for strip in strips for part in (_unstacked(strip) or [strip])]


def _unstacked(strip: Strip) -> list[Strip] | None:
    if strip.line.table is None or len(strip.fields) < 2:
        return None
    label, *cells = strip.fields
    if not all(cell.figures for cell in cells) or label.figures:
        return None
    heads, stacks = zip(*map(_head_and_values, cells), strict=True)
    labels = label.text.split(_NEXT_LABEL)
    priced = [text for text in labels if _NAMES_A_PRICE.search(text.plain)] or labels[-1:]
    if any(len(stack) != len(priced) for stack in stacks) or (len(labels) < 2 and not any(heads)):
        return None
    parts = [replace(strip, marker=Text(), fields=tuple(filter(None, heads)))] * any(heads)
    rows = iter(zip(*stacks, strict=True))
    for text in labels:
        fields = (replace(label, text=text), *(next(rows) if text in priced else ()))
        part = replace(strip, fields=fields)
        parts.append(part if text is labels[0] else with_marker(replace(part, marker=Text())))
    return parts


def _head_and_values(cell: Field) -> tuple[Field | None, list[Field]]:
    """A cell that is only figures, perhaps after a head, gives a field for each figure."""
    figures = cell.figures if cell.is_value else find_figures(cell.text)
    ends = [figure.end for figure in figures]
    starts = [figure.start for figure in figures[1:]] + [None]
    if join(cell.text.cut(end, start) for end, start in zip(ends, starts, strict=True)):
        return None, [cell]
    head = None if cell.is_value else replace(cell, text=cell.text.cut(0, figures[0].start))
    return head, [replace(cell, text=figure.text) for figure in figures]
