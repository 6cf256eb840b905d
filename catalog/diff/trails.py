"""Follows each charge through a schedule's versions, across new bounds, seasons and wording."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from catalog.describe.charges import describe_prices
from catalog.diff.pairing import Price, pair_prices
from catalog.errors import NotFoundError
from tariffs.schema import Record, Source

_MOST_SUGGESTED = 8


@dataclass
class Trail:
    """One charge: its newest label, and its price on each version that has it, by ref."""

    label: str
    unit: str
    prices: dict[str, Price] = field(default_factory=dict)


def follow_prices(versions: Iterable[tuple[Record | None, Record]]) -> list[Trail]:
    """`versions` pairs each record with the one that it is compared with, oldest first."""
    trails: list[Trail] = []
    by_price: dict[tuple[str, str, Source], Trail] = {}
    for previous, record in versions:
        labels = describe_prices(record)
        for old, new in pair_prices(previous or record, record):
            if new is None:
                continue
            trail = by_price.get(_place(previous, old)) if previous and old else None
            if trail is None:
                trails.append(trail := Trail(labels[new.key], new.charge.unit))
            if record.status == "approved":
                trail.label = labels[new.key]
            trail.prices[record.ref] = new
            by_price[_place(record, new)] = trail
    return trails


def _place(record: Record, price: Price) -> tuple[str, str, Source]:
    return record.ref, price.key, price.charge.source


def choose_trails(trails: list[Trail], words: str) -> list[Trail]:
    """Those with this key or label, or else with all of these words in their label or key."""

    def names(trail: Trail) -> set[str]:
        return {trail.label.casefold(), *(price.key.casefold() for price in trail.prices.values())}

    asked = words.casefold()
    chosen = [trail for trail in trails if asked in names(trail)] or [
        trail
        for trail in trails
        if any(all(word in name for word in asked.split()) for name in names(trail))
    ]
    if chosen:
        return chosen
    labels = list(dict.fromkeys(trail.label for trail in trails))
    more = "; `tariffbook rates` lists the rest" if len(labels) > _MOST_SUGGESTED else ""
    raise NotFoundError(
        f"no charge fits {words!r}. Give words from one of: "
        f"{'; '.join(labels[:_MOST_SUGGESTED]) or 'none, as it has no prices'}{more}."
    )
