"""Signs that a sheet has lost a line, in what the line left behind."""

from itertools import pairwise

from extract.grammar.draft import Draft
from extract.grammar.outline import Passage

_RULES = ("minimum", "demand", "hours", "power factor")
_ORDERS = ([*"123456789"], [*"abcdefghij"], "i ii iii iv v vi vii viii ix x".split())


def check_for_lost_lines(draft: Draft) -> None:
    for passage in draft.passages:
        if passage.topic not in _RULES:
            continue
        if passage.is_heading and not passage.children and _is_bare(draft, passage):
            _report(draft, "Nothing stands under this heading", passage)
        items = [each for each in passage.children if each.strip.marker.search(r"\w")]
        marks = [each.strip.marker.plain.strip("(). ").lower() for each in items]
        if items and not _in_order(marks):
            _report(draft, f"This list is numbered {', '.join(marks)}", items[0])


def _is_bare(draft: Draft, heading: Passage) -> bool:
    """A heading can hold its own rule, or be the first of two lines of one."""
    following = draft.passages[draft.passages.index(heading) + 1 :][:1]
    continued = any(each.topic == heading.topic for each in following)
    return not (continued or heading.strip.is_priced or draft.is_claimed(heading.text))


def _in_order(marks: list[str]) -> bool:
    """Each mark opens a list, or follows the one before it."""
    return all(
        any(mark == order[0] or (before, mark) in pairwise(order) for order in _ORDERS)
        for before, mark in pairwise(["", *marks])
    )


def _report(draft: Draft, what: str, passage: Passage) -> None:
    draft.report("lost-line", f"{what}, so a line may have been lost.", passage.text)
