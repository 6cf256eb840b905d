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
    split = (entry.rpartition(":") for entry in listed(inventory))
    return [(item, count) if colon else (count, 1) for item, colon, count in split]


def count_items(inventory: object, charges: Sequence[Charge], ref: str) -> dict[str, Decimal]:
    """Counts by the charges' `item`, from `led-50:4,wood-pole:2` or from a mapping.

    An item goes by its name, or by its label where only one item has that label.
    """
    names = {_slug(charge.item): charge.item for charge in charges if charge.item}
    counts: dict[str, Decimal] = {}
    for given, count in _entries(inventory):
        slug = _slug(given)
        labelled = {c.item for c in charges if c.item and _slug(c.label) == slug}
        if slug not in names and len(labelled) != 1:
            near = labelled or {item for name, item in names.items() if slug in name}
            hint = suggestion(slug, near or list(names.values()), most=12)
            raise FactError(
                f"{ref} has no one monthly item {given!r} (`tariffbook show {ref}` lists its "
                f"items); {hint}"
            )
        item = names.get(slug) or labelled.pop()
        counts[item] = counts.get(item, 0) + parse_number(f"the count of {given}", count)
    return counts
