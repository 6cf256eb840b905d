"""How deep a strip stands, from its marker, its indent, its type and its wording."""

import re
from difflib import SequenceMatcher

from extract.grammar.passage import MOST_WORDS_IN_A_TITLE, Passage
from extract.grammar.strips import Strip

# Indents that differ by fewer points than this are the same.
_SAME_INDENT = 4
_LONG_PARAGRAPH = 160
_GIVES_A_UNIT = r"[$¢] ?(?:/|per )k"
_OPENS_A_GROUP = r"charge|rate|discount|credit|minimum|adjustment|\bper\b|/k"
_POINTS_ELSEWHERE = re.compile(r"^(?:Leaf|Sheet) No|: (?:[Ss]ee|Refer to) ")
_NAMES_A_CHARGE = re.compile(r"\bCharges?\b")


def is_lead(strip: Strip) -> bool:
    """Whether an unmarked strip introduces what follows it."""
    if strip.is_priced or len(strip.fields) > 1:
        return False
    words = strip.fields[0].text.plain
    short = len(words.split()) <= MOST_WORDS_IN_A_TITLE and not words.endswith((".", ";", " or"))
    return (short and not _POINTS_ELSEWHERE.search(words)) or words.endswith(":")


def depth_of(stack: list[Passage], strip: Strip, last: Passage | None) -> int:
    """How many of the open passages enclose this strip."""
    beside = [n for n, each in enumerate(stack) if each.strip.column is not None]
    if beside and stack[beside[0]].strip.column != strip.column:
        stack = stack[: beside[0]]
        if strip.column is not None:
            return len(stack)
    if strip.marker:
        style = _marker_style(strip.marker.plain, stack)
        for depth in range(len(stack) - 1, -1, -1):
            marker = stack[depth].strip.marker.plain
            if marker and not stack[depth].is_heading and _style_of(stack, depth) == style:
                return depth
        if last and last.strip.is_priced and not _opens_a_list(strip.marker.plain):
            return _without_leads(stack)
        return len(stack)
    while stack and _ends_the_item(stack[-1], strip):
        stack = stack[:-1]
    if last and stack and last is stack[-1]:
        return len(stack) - (last.strip.is_row and strip.is_row)
    return _depth_among_leads(stack, strip)


def _ends_the_item(item: Passage, strip: Strip) -> bool:
    """Prose back at the margin of an item's marker is no longer part of the item."""
    box, inner = item.strip.line.box, item.strip.fields[0].left
    if item.is_heading or not (item.strip.marker and box) or strip.is_priced or is_lead(strip):
        return False
    return strip.fields[0].left <= box[0] + _SAME_INDENT < inner


def _without_leads(stack: list[Passage]) -> int:
    depth = len(stack)
    while depth and not (stack[depth - 1].strip.marker or stack[depth - 1].is_heading):
        depth -= 1
    return depth


def _depth_among_leads(stack: list[Passage], strip: Strip) -> int:
    floor = _without_leads(stack)
    leads = is_lead(strip)
    if leads and len(stack) > floor + 1 and _is_set_like(stack[-1], stack[-2], strip):
        return len(stack) - 1
    for depth in range(floor, len(stack)):
        lead = stack[depth]
        if leads and alike(lead.text.plain, strip.text.plain):
            return depth
        both_name = all(_NAMES_A_CHARGE.search(s.fields[0].text.plain) for s in (lead.strip, strip))
        if not (leads or strip.is_priced or lead.is_priced_below) and _is_long(strip):
            return depth
        if both_name and not lead.text.plain.endswith(("Charges", "Charges:")):
            return depth
        if strip.on_page and _steps_out(lead, strip, leads):
            return depth
    return len(stack) - 1 if leads and len(stack) > floor and not strip.on_page else len(stack)


def _is_set_like(inner: Passage, outer: Passage, strip: Strip) -> bool:
    """Where two levels of lead-in share a margin, only their type tells them apart."""
    level = abs(inner.strip.fields[0].left - strip.fields[0].left) <= _SAME_INDENT
    return level and inner.strip.emphasis == strip.emphasis != outer.strip.emphasis


def _is_long(strip: Strip) -> bool:
    return len(strip.fields) == 1 and len(strip.fields[0].text.plain) > _LONG_PARAGRAPH


def _steps_out(lead: Passage, strip: Strip, leads: bool) -> bool:
    left, indent = strip.fields[0].left, lead.strip.fields[0].left
    if lead.strip.column is not None and lead.parent and lead.parent.strip.column is None:
        return False
    inset = bool(lead.children) and lead.children[0].strip.fields[0].left > indent + _SAME_INDENT
    # A title that gives a unit holds until another names a charge or a unit.
    holds = not inset and lead.text.search(_GIVES_A_UNIT) and not strip.text.search(_OPENS_A_GROUP)
    return left <= indent + _SAME_INDENT and (leads or inset) and not holds


def alike(one: str, other: str) -> bool:
    first, second = (re.sub(r"[\d,]+", "#", text.lower()).split() for text in (one, other))
    return (
        first[:3] == second[:3]
        or SequenceMatcher(None, first, second, autojunk=False).ratio() >= 0.6
    )


def _opens_a_list(marker: str) -> bool:
    return marker.strip("().") in ("1", "a", "A", "I", "i")


def _style_of(stack: list[Passage], depth: int) -> str:
    passage = stack[depth]
    siblings = passage.parent.children if passage.parent else []
    before = [each for each in siblings[:-1] if each.strip.marker]
    return _marker_style(passage.strip.marker.plain, before[-1:])


def _marker_style(marker: str, before: list[Passage]) -> str:
    """`I.` is a numeral, unless it follows `H.`"""
    name = marker.strip("(). ")
    follows = {each.strip.marker.plain.strip("(). ") for each in before}
    bracket = ")" if marker.endswith(")") else "."
    if re.fullmatch("[IVX]+|[ivx]+", name) and not (
        len(name) == 1 and chr(ord(name) - 1) in follows
    ):
        return ("I" if name.isupper() else "i") + bracket
    return re.sub(r"\d+", "1", re.sub("[a-z]", "a", re.sub("[A-Z]", "A", name))) + bracket
