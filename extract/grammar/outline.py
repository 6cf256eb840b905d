"""The sheet as a tree: each paragraph or row under the headings and lead-ins that govern it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from functools import cached_property

from extract.grammar.paragraphs import is_heading
from extract.grammar.strips import Field, Strip
from extract.grammar.text import Text, join

_MOST_WORDS_IN_A_TITLE = 16
# Indents that differ by fewer points than this are the same.
_SAME_INDENT = 4
_LONG_PARAGRAPH = 160
_NAMES_A_CHARGE = re.compile(r"\bCharges?\b")
_CONTINUED = re.compile(r"\(cont(?:inued|'d|d)?\.?\):?$", re.IGNORECASE)
_TOPICS = {
    "minimum": r"\bminimums?\b(?! (?:term|contract|demand))",
    "power factor": r"power factor",
    "hours": r"\bhours\b(?!/| use)|peak periods|rating periods|time periods|holidays",
    "demand": r"determination of .*demand|^billing demands?\b(?!:? *\$)|^demand:?$",
    "availability": r"^availab|^applicab|^eligib",
    "riders": r"^(?:applicable )?riders?\b|^additional charges|^adjustments",
    "terms": r"^(?:late )?payments?\b|^contract(?: period| term|$)|^term\b|^type of service"
    r"|^character of service|^sales tax|^general$|notification|^requirements",
    "rate": r"\brates?\b|\bcharges\b|^monthly bill|^bill determination",
}


@dataclass(eq=False)
class Passage:
    strip: Strip
    parent: "Passage | None"
    is_heading: bool = False
    children: list["Passage"] = field(default_factory=list)

    @cached_property
    def text(self) -> Text:
        return self.strip.text

    @cached_property
    def label(self) -> Text:
        """A row's words before its first value; all of a paragraph."""
        return join(f.text for f in self.strip.fields[: len(self.strip.fields) - len(self.values)])

    @cached_property
    def values(self) -> tuple[Field, ...]:
        """A row's fields from its first value on."""
        fields = self.strip.fields
        if not self.strip.is_row:
            return ()
        # A bare decimal before a row's other labels is a size or a code, not its price.
        bare = bool(re.fullmatch(r"[\d.]+", fields[0].text.plain)) and not fields[1].is_value
        return fields[next(n for n, each in enumerate(fields) if each.is_value and n >= bare) :]

    @cached_property
    def title(self) -> Text:
        """Its words if they are few, else those before an early colon."""
        words = self.label if self.values or not self.strip.fields else self.strip.fields[0].text
        colon = words.plain.find(":")
        if 0 < colon < 60:
            return words.cut(0, colon)
        return words if len(words.plain.split()) <= _MOST_WORDS_IN_A_TITLE else Text()

    @cached_property
    def topic(self) -> str | None:
        """What the nearest title that says so is about, such as `minimum` or `hours`."""
        inherited = self.parent.topic if self.parent else None
        words = self.title.plain.lower()
        is_title = self.is_heading or (len(words.split()) <= 5 and not words.endswith("."))
        own = next((t for t, cue in _TOPICS.items() if is_title and re.search(cue, words)), None)
        overrides = not inherited or own in ("minimum", "power factor", "riders")
        return (own if overrides else None) or inherited

    @property
    def is_priced_below(self) -> bool:
        return any(each.strip.is_priced for each in self.below())

    def above(self) -> Iterator["Passage"]:
        """The passages that enclose it, nearest first."""
        if self.parent:
            yield self.parent
            yield from self.parent.above()

    def below(self) -> Iterator["Passage"]:
        for child in self.children:
            yield child
            yield from child.below()


def build_outline(strips: list[Strip]) -> list[Passage]:
    """Every passage in reading order."""
    passages: list[Passage] = []
    stack: list[Passage] = []
    strips = _with_twins_joined([strip for strip in strips if strip.fields])
    in_capitals = sum(map(is_heading, strips)) >= 2
    for strip in strips:
        opener = _group_name(strip, passages[-1]) if passages else strip
        heading = is_heading(strip) or (not in_capitals and _is_plain_heading(strip))
        if heading and stack and _CONTINUED.search(strip.text.plain):
            continue
        if heading and not (strip.marker and stack and not stack[0].strip.marker):
            stack.clear()
        else:
            heading = False
            del stack[_depth(stack, opener, passages[-1] if passages else None) :]
        parent = _labelled_row(strip, passages) or (stack[-1] if stack else None)
        passage = Passage(strip, parent, heading)
        if parent:
            parent.children.append(passage)
        if heading or strip.marker or _leads(opener):
            stack.append(passage)
        passages.append(passage)
    return passages


def _group_name(strip: Strip, last: Passage) -> Strip:
    """A line can both name the next group of rows and give its prices their heads."""
    if strip.is_priced or len(strip.fields) < 2:
        return strip
    if strip.fields[0].text.search(r"charge.*:$|(?:energy|demand|customer) charges?\b"):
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


def _is_plain_heading(strip: Strip) -> bool:
    words = strip.text.plain.lower()
    spans = [span for cell in strip.line.cells for span in cell.spans]
    set_apart = strip.line.heading or all(span.bold or span.underlined for span in spans[-1:])
    short = len(strip.fields) == 1 and len(words.split()) <= 6 and not strip.is_priced
    return short and set_apart and any(re.search(cue, words) for cue in _TOPICS.values())


def _leads(strip: Strip) -> bool:
    """Whether an unmarked strip introduces what follows it."""
    if strip.is_priced or len(strip.fields) > 1:
        return False
    words = strip.fields[0].text.plain
    short = len(words.split()) <= _MOST_WORDS_IN_A_TITLE and not words.endswith((".", ";", " or"))
    return (short and not words.startswith(("Leaf No", "Sheet No"))) or words.endswith(":")


def _depth(stack: list[Passage], strip: Strip, last: Passage | None) -> int:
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
    if item.is_heading or not (item.strip.marker and box) or strip.is_priced or _leads(strip):
        return False
    return strip.fields[0].left <= box[0] + _SAME_INDENT < inner


def _without_leads(stack: list[Passage]) -> int:
    depth = len(stack)
    while depth and not (stack[depth - 1].strip.marker or stack[depth - 1].is_heading):
        depth -= 1
    return depth


def _depth_among_leads(stack: list[Passage], strip: Strip) -> int:
    floor = _without_leads(stack)
    leads = _leads(strip)
    for depth in range(floor, len(stack)):
        lead = stack[depth]
        if leads and _alike(lead.text.plain, strip.text.plain):
            return depth
        both_name = all(_NAMES_A_CHARGE.search(s.fields[0].text.plain) for s in (lead.strip, strip))
        if not (leads or strip.is_priced or lead.is_priced_below) and _is_long(strip):
            return depth
        if both_name and not lead.text.plain.endswith(("Charges", "Charges:")):
            return depth
        if strip.on_page and _steps_out(lead, strip, leads):
            return depth
    return len(stack) - 1 if leads and len(stack) > floor and not strip.on_page else len(stack)


def _is_long(strip: Strip) -> bool:
    return len(strip.fields) == 1 and len(strip.fields[0].text.plain) > _LONG_PARAGRAPH


def _steps_out(lead: Passage, strip: Strip, leads: bool) -> bool:
    left, indent = strip.fields[0].left, lead.strip.fields[0].left
    if lead.strip.column is not None and lead.parent and lead.parent.strip.column is None:
        return False
    inset = bool(lead.children) and lead.children[0].strip.fields[0].left > indent + _SAME_INDENT
    return left <= indent + _SAME_INDENT and (leads or inset)


def _alike(one: str, other: str) -> bool:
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


def _with_twins_joined(strips: list[Strip]) -> list[Strip]:
    """Flattened columns leave their heads one under another, and the prices after them all."""
    joined: list[Strip] = []
    for strip, after in zip(strips, [*strips[1:], None], strict=True):
        above = joined[-1] if joined else None
        if (
            above
            and after
            and not strip.on_page
            and all(_leads(each) and each.line.table is None for each in (above, strip))
            and bool(above.marker) == bool(strip.marker)
            and _alike(above.text.plain, strip.text.plain)
        ):
            twins = replace(above.fields[0], text=join([above.text, strip.text]))
            joined[-1] = replace(strip, fields=(twins,))
        else:
            joined.append(strip)
    return joined
