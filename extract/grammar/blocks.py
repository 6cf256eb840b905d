"""Turns `first`, `next` and `over` into bounds, by counting on from the block before."""

from collections.abc import Hashable
from decimal import Decimal

from extract.grammar.tags import Tag
from extract.grammar.text import Text
from tariffs.schema import Block


class Ladders:
    """The last block read for each run of prices that divide one quantity."""

    def __init__(self) -> None:
        self._last: dict[Hashable, tuple[int, Block]] = {}

    def climb(self, run: Hashable, tag: Tag, text: Text, per_kw_of: str | None) -> Block | None:
        """None where the words count on from a block that is not there."""
        place = text.at[tag.start]
        last_place, last = self._last.get(run, (None, None))
        if last and place == last_place:
            return last
        reached = last.up_to if last else None
        bounds = _bounds(tag, reached)
        if bounds is None:
            return None
        block = Block(over=bounds[0], up_to=bounds[1], per_kw_of=per_kw_of)
        self._last[run] = (place, block)
        return block


def _bounds(tag: Tag, reached: Decimal | None) -> tuple[Decimal, Decimal | None] | None:
    match tag.value:
        case "first":
            return Decimal(0), tag.numbers[-1]
        case "over":
            return tag.numbers[0], None
        case "between":
            low, high = tag.numbers
            return (reached if reached is not None and low == reached + 1 else low), high
        case _ if reached is None:
            return None
        case "next":
            return reached, reached + tag.numbers[0]
    return reached, None
