"""The fixtures, poles and signals that an account is billed for."""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal

from tariffs.account import listed, parse_number, suggestion
from tariffs.errors import FactError
from tariffs.schema import Charge


def _slug(text: str) -> str:
    return "-".join(re.findall(r"[a-z0-9]+", text.lower().replace(",", "")))


def _entries(inventory: object) -> list[tuple[str, object]]:
    if isinstance(inventory, Mapping):
        return [(str(item), count) for item, count in inventory.items()]
    # A label may hold commas, so an entry runs as far as its count.
    text = inventory if isinstance(inventory, str) else ",".join(listed(inventory))
    *counted, rest = re.split(r":([^,;]*)[,;]?", text)
    entries: list[tuple[str, object]] = list(zip(counted[::2], counted[1::2], strict=True))
    return entries + [(item, 1) for item in listed(rest)]


def _matches(slug: str, charges: Sequence[Charge]) -> list[str]:
    """The items of that name, or else of that label, or else whose names end so."""
    items = [(c.item, _slug(c.item), _slug(c.label)) for c in charges if c.item]
    found = (
        {item for item, name, _ in items if name == slug}
        or {item for item, _, label in items if label == slug}
        or {item for item, name, _ in items if name.endswith(f"-{slug}")}
    )
    return sorted(found)


def count_items(inventory: object, charges: Sequence[Charge], ref: str) -> dict[str, Decimal]:
    """Counts by the charges' `item`, from `led-50:4,wood-pole:2` or from a mapping."""
    counts: dict[str, Decimal] = {}
    for given, count in _entries(inventory):
        slug = _slug(given)
        found = _matches(slug, charges)
        if len(found) != 1:
            names = {charge.item for charge in charges if charge.item}
            near = found or {name for name in names if set(slug.split("-")) <= set(name.split("-"))}
            hint = suggestion("" if near else slug, near or names, most=12)
            raise FactError(
                f"{ref} has no one monthly item {given.strip()!r} (`tariffbook show {ref}` lists "
                f"them); {hint}"
            )
        number = parse_number(f"the count of {given.strip()}", count)
        counts[found[0]] = counts.get(found[0], 0) + number
    return counts
