"""Repairs to text that a converter damaged. A page's own text needs none of them."""

import re
from dataclasses import replace

from extract.grammar.lexicon import FILLER
from extract.grammar.strips import Field, Strip
from extract.grammar.text import UNPRINTED, Text, join

_LOST_SPACE = r"(?<=[a-z]{3})(?=[A-Z][a-z]|\$|\d+\.\d)"
_WANTS_A_PRICE = re.compile(r"\bper kwh?$", re.IGNORECASE)
_STRANDED = "it stood apart from any label, and was matched by order to a label with no price"


def with_words_mended(strips: list[Strip]) -> list[Strip]:
    if not strips or strips[0].on_page:
        return strips
    lines = (" | ".join(each.text.plain for each in strip.fields) for strip in strips)
    whole = FILLER | set(re.findall(r"(?<!\| )\b[a-z]+\b(?! \|)", "\n".join(lines).lower()))
    return [replace(strip, fields=_mended(strip.fields, whole)) for strip in strips]


def _mended(fields: tuple[Field, ...], whole: frozenset[str]) -> tuple[Field, ...]:
    kept: list[Field] = []
    for each in fields:
        parts = each.text.split(_LOST_SPACE)
        text = join(parts) if len(parts) > 2 else each.text
        if kept and (rest := _rest_of_word(kept[-1].text, text, whole)):
            before, (skip, end) = kept[-1].text, rest
            moved = text.cut(skip, end)
            glued = Text(before.plain + moved.plain, before.at + moved.at)
            kept[-1], text = replace(kept[-1], text=glued), text.cut(end)
        elif kept and (cut := _cut_inside(kept[-1].text, text)):
            kept[-1], text = replace(kept[-1], text=cut[0]), cut[1]
        if text:
            kept.append(replace(each, text=text))
    return tuple(kept)


def _rest_of_word(left: Text, right: Text, whole: frozenset[str]) -> tuple[int, int] | None:
    """Where a cell's edge cut a word, the part of the next cell that ends it."""
    head = re.search(r"[A-Za-z]+$", left.plain[-20:])
    tail = re.match(r"([A-Za-z]+)\S*", right.plain)
    if not head or not tail or head[0].lower() in whole or UNPRINTED in right.at[: tail.end()]:
        return None
    # The letter on the edge can land in both cells.
    skips = (skip for skip in (0, 1) if (head[0] + tail[1][skip:]).lower() in whole)
    return next(((skip, tail.end()) for skip in skips), None)


def _cut_inside(left: Text, right: Text) -> tuple[Text, Text] | None:
    """The same cut in the first line of a cell that wraps. Only a word of no weight is dropped."""
    tail = re.match(r"[a-z]+\b", right.plain)
    for head in re.finditer(r"\b[a-z]+\b", left.plain) if tail else ():
        if tail and head[0] not in FILLER and head[0] + tail[0] in FILLER:
            return join([left.cut(0, head.start()), left.cut(head.end())]), right.cut(tail.end())
    return None


def with_strays_reunited(strips: list[Strip]) -> list[Strip]:
    """Gives prices that drifted from their rows back to the labels left without one."""
    values, labels = [], []
    for index, strip in enumerate(strips):
        if strip.on_page or len(strip.fields) != 1:
            continue
        before = strips[index - 1].text.plain if index else ""
        after = strips[index + 1 : index + 2]
        text = strip.fields[0]
        if [figure.text for figure in text.figures] == [text.text]:
            if index - 1 in values or before.endswith(".") or before.startswith("Leaf No"):
                values.append(index)
        elif _WANTS_A_PRICE.search(text.text.plain) and not strip.is_priced:
            labels += [index] * (bool(strip.marker) and not any(s.is_priced for s in after))
    if not values or len(values) != len(labels):
        return strips
    rows = [
        replace(strips[a], fields=(*strips[a].fields, *strips[b].fields), doubt=_STRANDED)
        for a, b in zip(labels, values, strict=True)
    ]
    place = min(values[0], labels[0])
    while place and not (strips[place - 1].marker or strips[place - 1].is_priced):
        place -= 1
    rest = [s for index, s in enumerate(strips) if index >= place and index not in values + labels]
    return [*strips[:place], *rows, *rest]
