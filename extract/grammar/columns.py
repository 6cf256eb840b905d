"""Puts side-by-side columns of prices into reading order: all of one, then all of the next."""

from dataclasses import replace

from extract.grammar.strips import Field, Strip, is_marker, with_marker

# A column's heading is a few lines, not a page of prose.
_MOST_LINES_OF_HEADING = 4


def in_reading_order(strips: list[Strip]) -> list[Strip]:
    ordered: list[Strip] = []
    index = 0
    while index < len(strips):
        run = _side_by_side(strips, index)
        for column in (0, 1):
            ordered += [
                replace(strip, fields=sides[column], column=column)
                for strip, sides in run
                if sides[column]
            ]
        if not run:
            ordered.append(strips[index])
        index += len(run) or 1
    return ordered


Sides = tuple[tuple[Field, ...], tuple[Field, ...]]


def _side_by_side(strips: list[Strip], start: int) -> list[tuple[Strip, Sides]]:
    """The run of strips from `start` that stand in two columns, each with prices of its own."""
    heads = [field for field in strips[start].fields if not is_marker(field)]
    if len(heads) != 2 or strips[start].is_priced:
        return []
    gutter = heads[0].right
    run: list[tuple[Strip, Sides]] = []
    for index in range(start, len(strips)):
        strip = strips[index]
        sides = _split(strip, gutter, heads[1])
        if sides is None or not (sides[1] or _goes_on_alone(strip)):
            break
        run.append((strip, sides))
    priced = next((n for n, (strip, _) in enumerate(run) if strip.is_priced), None)
    if priced is None or priced > _MOST_LINES_OF_HEADING:
        return []
    in_both = all(any(field.figures for field in side) for side in run[priced][1])
    wrapped_cells = run[priced][0].text.plain.endswith(" per")
    return run if in_both and not wrapped_cells else []


def _goes_on_alone(strip: Strip) -> bool:
    """Whether a line with nothing beside it still belongs to the left column."""
    return not (strip.line.after_blank or with_marker(strip).marker)


def _split(strip: Strip, gutter: float, right_head: Field) -> Sides | None:
    left = tuple(field for field in strip.fields if field.left < gutter)
    right = strip.fields[len(left) :]
    crosses = any(field.right > right_head.left for field in left)
    crowded = any(sum(not is_marker(field) for field in side) > 1 for side in (left, right))
    return None if crosses or crowded else (left, right)
