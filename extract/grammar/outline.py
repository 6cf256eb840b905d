"""The sheet as a tree: each paragraph or row under the headings and lead-ins that govern it."""

import re
from dataclasses import replace

from extract.grammar.nesting import alike, depth_of, is_lead
from extract.grammar.paragraphs import is_heading
from extract.grammar.passage import TOPICS, Passage
from extract.grammar.strips import Strip
from extract.grammar.text import join

__all__ = ["Passage", "build_outline"]

_NAMES_A_GROUP = (
    r"charge.*:$|(?:energy|demand|customer) (?:charge|rate)s?\b|\bdiscounts?\b|. per kwh?\b"
)
_CONTINUED = re.compile(r"\(cont(?:inued|'d|d)?\.?\):?$", re.IGNORECASE)


def build_outline(strips: list[Strip]) -> list[Passage]:
    """Every passage in reading order."""
    passages: list[Passage] = []
    stack: list[Passage] = []
    strips = _with_twins_joined([strip for strip in strips if strip.fields])
    in_capitals = sum(map(is_heading, strips)) >= 2
    styles = set() if in_capitals else {_style(s) for s in strips if _is_plain_heading(s)}
    for strip in strips:
        opener = _group_name(strip, passages[-1]) if passages else strip
        heading = is_heading(strip) or (bool(styles) and _is_set_as(strip, styles))
        if heading and stack and _CONTINUED.search(strip.text.plain):
            continue
        if heading and not (strip.marker and stack and not stack[0].strip.marker):
            stack.clear()
        else:
            heading = False
            del stack[depth_of(stack, opener, passages[-1] if passages else None) :]
        parent = _labelled_row(strip, passages) or (stack[-1] if stack else None)
        passage = Passage(strip, parent, heading)
        if parent:
            parent.children.append(passage)
        if heading or strip.marker or is_lead(opener):
            stack.append(passage)
        passages.append(passage)
    return passages


def _group_name(strip: Strip, last: Passage) -> Strip:
    """A line can both name the next group of rows and give its prices their heads."""
    if strip.is_priced or len(strip.fields) < 2:
        return strip
    if strip.fields[0].text.search(_NAMES_A_GROUP):
        return replace(strip, fields=strip.fields[:1])
    if not last.values:
        return strip
    left = tuple(each for each in strip.fields if each.right <= last.values[0].left)
    return replace(strip, fields=left) if len(left) == 1 else strip


def _labelled_row(strip: Strip, passages: list[Passage]) -> Passage | None:
    """A price with no label, under the price of a row, takes that row's label."""
    if not (passages and strip.on_page and strip.fields[0].is_value) or strip.marker:
        return None
    row = passages[-1]
    if row.parent and row.parent.values and row.strip.fields[0].is_value:
        row = row.parent
    return row if row.label and row.values and row.values[0].overlap(strip.fields[0]) > 0 else None


def _is_set_apart(strip: Strip) -> bool:
    if len(strip.fields) > 1 or len(strip.text.plain.split()) > 6 or strip.is_priced:
        return False
    last = [span for cell in strip.line.cells for span in cell.spans][-1]
    return strip.line.heading or last.bold or last.underlined


def _is_plain_heading(strip: Strip) -> bool:
    words = strip.text.plain.lower()
    return _is_set_apart(strip) and any(re.search(cue, words) for cue in TOPICS.values())


def _style(strip: Strip) -> tuple[object, ...]:
    return strip.emphasis, round(strip.fields[0].left), strip.line.size


def _is_set_as(strip: Strip, styles: set[tuple[object, ...]]) -> bool:
    """A line in the type and at the margin of a known heading is a heading, whatever it says."""
    like_one = strip.on_page and _is_set_apart(strip) and _style(strip) in styles
    return like_one or _is_plain_heading(strip)


def _with_twins_joined(strips: list[Strip]) -> list[Strip]:
    """Flattened columns leave their heads one under another, and the prices after them all."""
    joined: list[Strip] = []
    for strip, after in zip(strips, [*strips[1:], None], strict=True):
        above = joined[-1] if joined else None
        if (
            above
            and after
            and not strip.on_page
            and all(is_lead(each) and each.line.table is None for each in (above, strip))
            and bool(above.marker) == bool(strip.marker)
            and alike(above.text.plain, strip.text.plain)
        ):
            twins = replace(above.fields[0], text=join([above.text, strip.text]))
            joined[-1] = replace(strip, fields=(twins,))
        else:
            joined.append(strip)
    return joined
