"""Which part of a quantity a charge's blocks reach, and whether blocks cover a quantity once."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from tariffs.numbers import ONE, UNLIMITED, ZERO, rounded
from tariffs.schema import Block, Charge

Reach = tuple[Decimal, Decimal]


def reach_of(blocks: Sequence[Block], kw_of: Callable[[str], Decimal]) -> Reach:
    """The lowest and highest of the whole quantity that lie inside all of the nested blocks."""
    low, high = ZERO, UNLIMITED
    for block in blocks:
        size = kw_of(block.per_kw_of) if block.per_kw_of else ONE
        if block.up_to is not None:
            high = min(high, low + block.up_to * size)
        low += block.over * size
    return low, high


def inside(quantity: Decimal, reach: Reach, taken: Sequence[Reach] = ()) -> Decimal:
    """How much of the quantity lies in `reach` and in none of `taken`."""
    low, high = reach[0], min(reach[1], quantity)
    found = ZERO
    for start, end in sorted(taken):
        found += max(min(start, high) - low, ZERO)
        low = max(low, end)
    return found + max(high - low, ZERO)


class Flaw(NamedTuple):
    """A stretch of a quantity that has no price (a gap) or more than one (an overlap)."""

    is_gap: bool
    low: Decimal
    high: Decimal
    per_kw: bool
    charge: Charge
    """A charge beside it."""

    def __str__(self) -> str:
        unit = f"{self.charge.unit}{' per kW' * self.per_kw}"
        if self.high != UNLIMITED:
            return f"from {rounded(self.low)} to {rounded(self.high)} {unit}"
        return f"over {rounded(self.low)} {unit}" if self.low else f"for any {unit}"


def flaws_in(charges: Sequence[Charge], depth: int = 0) -> Iterator[Flaw]:
    """The gaps and overlaps among charges that should price one quantity once between them."""
    groups: dict[tuple[Decimal, Decimal, bool], list[Charge]] = {}
    for charge in charges:
        bounds = (ZERO, UNLIMITED, False)
        if depth < len(charge.blocks):
            block = charge.blocks[depth]
            top = UNLIMITED if block.up_to is None else block.up_to
            bounds = (block.over, top, bool(block.per_kw_of))
        groups.setdefault(bounds, []).append(charge)
    if len({per_kw for low, high, per_kw in groups if low or high != UNLIMITED}) > 1:
        return  # Bounds in kWh and in kWh per kW meet at a point that moves with the demand.
    reached = ZERO
    for (low, high, per_kw), members in sorted(groups.items()):
        if low > reached:
            yield Flaw(True, reached, low, per_kw, members[0])
        elif low < reached:
            yield Flaw(False, low, min(reached, high), per_kw, members[0])
        reached = max(reached, high)
        if any(len(member.blocks) > depth + 1 for member in members):
            inner = flaws_in(members, depth + 1)
            # Inner blocks need reach only as far as the block around them does.
            yield from (flaw for flaw in inner if per_kw or flaw.low < high - low)
        elif len(members) > 1:
            yield Flaw(False, low, high, per_kw, members[1])
    if groups and reached != UNLIMITED:
        yield Flaw(True, reached, UNLIMITED, per_kw, members[0])


def base_energy(charges: Sequence[Charge]) -> list[Charge]:
    """The prices that every kWh must meet, as against discounts and extras for some accounts."""
    energy = [c for c in charges if c.quantity == "energy" and c.role == "billed"]
    named = [charge for charge in energy if charge.name == "energy"]
    return named or [c for c in energy if c.price >= 0 and not c.when and not c.replaces]
