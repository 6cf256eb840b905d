"""Lines up the prices of two versions by what they mean.

A wrong pair reports a change that nobody filed, so whatever is in doubt is left as one price
removed and another added.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from catalog.diff.wording import same_thing
from tariffs.schema import Charge, Season, Terms


class Price(NamedTuple):
    key: str
    charge: Charge


class Pair(NamedTuple):
    """One price on both versions, or on only one of them."""

    old: Price | None
    new: Price | None


class _Meaning(NamedTuple):
    """A key taken apart, so that a pass can overlook one part of it."""

    wording: str
    blocks: tuple[tuple[bool, Decimal, Decimal], ...]
    season: str | None
    rest: Hashable


class _Entry(NamedTuple):
    place: int
    price: Price
    meaning: _Meaning


_Matches = Iterator[tuple[_Entry, _Entry]]


def pair_prices(old: Terms, new: Terms) -> list[Pair]:
    """Every price of both versions, once: in the new sheet's order, then those removed."""
    before = _entries(old, _moved_seasons(old.seasons, new.seasons))
    after = _entries(new, {})
    before, after = _without_shifted_numbers(before, after)
    partners: dict[int, _Entry] = {}

    def unpaired() -> tuple[list[_Entry], list[_Entry]]:
        taken = {entry.place for entry in partners.values()}
        return [e for e in before if e.place not in taken], [
            e for e in after if e.place not in partners
        ]

    def accept(matches: _Matches) -> None:
        partners.update({later.place: earlier for earlier, later in matches})

    for sign in _SIGNS:
        accept(_unique(*unpaired(), sign))
    accept(_repeated(*unpaired()))
    accept(_same_rung(*unpaired(), before, after))
    accept(_reworded(*unpaired()))
    kept = [Pair(partners[e.place].price if e.place in partners else None, e.price) for e in after]
    return kept + [Pair(entry.price, None) for entry in unpaired()[0]]


# Where a sheet has two prices with one meaning, their labels or dates may tell them apart.
_SIGNS: tuple[Callable[[_Entry], Hashable], ...] = (
    lambda entry: entry.meaning,
    lambda entry: (entry.meaning, entry.price.charge.role, entry.price.charge.label),
    lambda entry: (entry.meaning, entry.price.charge.label, entry.price.charge.effective),
)


def _entries(terms: Terms, seasons: dict[str, str]) -> list[_Entry]:
    entries = []
    for place, (key, charge) in enumerate(terms.prices()):
        blocks = tuple(
            (bool(b.per_kw_of), b.over, Decimal("inf") if b.up_to is None else b.up_to)
            for b in charge.blocks
        )
        wording = " ".join(filter(None, (charge.rate_class, charge.name, charge.item)))
        minimum = key.removesuffix(charge.key)
        when = tuple(sorted(charge.when.items()))
        rest = (minimum, charge.demand, charge.period, when, charge.unit)
        season = seasons.get(charge.season or "", charge.season)
        entries.append(_Entry(place, Price(key, charge), _Meaning(wording, blocks, season, rest)))
    return entries


def _without_shifted_numbers(
    old: list[_Entry], new: list[_Entry]
) -> tuple[list[_Entry], list[_Entry]]:
    """Rows named alike are numbered (`pole`, `pole-2`); one more or fewer shifts the numbers."""
    held = {entry.meaning for entry in (*old, *new)}

    def stem(entry: _Entry) -> _Meaning:
        bare = entry.meaning._replace(wording=re.sub(r"-[2-9]$", "", entry.meaning.wording))
        return bare if bare in held else entry.meaning

    before, after = Counter(map(stem, old)), Counter(map(stem, new))

    def renamed(entries: list[_Entry]) -> list[_Entry]:
        return [
            e._replace(meaning=stem(e)) if before[stem(e)] != after[stem(e)] else e for e in entries
        ]

    return renamed(old), renamed(new)


def _grouped(
    entries: Iterable[_Entry], sign: Callable[[_Entry], Hashable]
) -> dict[Hashable, list[_Entry]]:
    groups = defaultdict(list)
    for entry in entries:
        groups[sign(entry)].append(entry)
    return groups


def _unique(old: list[_Entry], new: list[_Entry], sign: Callable[[_Entry], Hashable]) -> _Matches:
    before = _grouped(old, sign)
    for shared, later in _grouped(new, sign).items():
        if len(later) == 1 and len(before[shared]) == 1:
            yield before[shared][0], later[0]


def _repeated(old: list[_Entry], new: list[_Entry]) -> _Matches:
    """Prices that nothing tells apart are paired only where they did not change."""

    def sign(entry: _Entry) -> Hashable:
        return entry.meaning, entry.price.charge.price

    before = _grouped(old, sign)
    for shared, later in _grouped(new, sign).items():
        yield from zip(before[shared], later, strict=False)


def _same_rung(
    old: list[_Entry], new: list[_Entry], all_old: list[_Entry], all_new: list[_Entry]
) -> _Matches:
    """A block whose bounds moved keeps its place in a ladder of the same shape."""
    rungs_before, rungs_after = _rungs(all_old), _rungs(all_new)
    before = {rungs_before[e.place]: e for e in old if e.place in rungs_before}
    for later in new:
        if later.place in rungs_after and (earlier := before.get(rungs_after[later.place])):
            yield earlier, later


def _rungs(entries: list[_Entry]) -> dict[int, Hashable]:
    """For each price in a ladder of blocks: the ladder, its shape, and the price's rank in it."""
    rungs: dict[int, Hashable] = {}
    blocked = (entry for entry in entries if entry.meaning.blocks)
    for ladder, steps in _grouped(blocked, lambda e: e.meaning._replace(blocks=())).items():
        steps.sort(key=lambda entry: entry.meaning.blocks)
        if len({step.meaning.blocks for step in steps}) < len(steps):
            continue
        shape = tuple(
            tuple((per_kw, low == 0, high.is_finite()) for per_kw, low, high in step.meaning.blocks)
            for step in steps
        )
        rungs.update({step.place: (ladder, shape, rank) for rank, step in enumerate(steps)})
    return rungs


def _reworded(old: list[_Entry], new: list[_Entry]) -> _Matches:
    """The same thing in other words, where neither side has a second candidate."""

    def sign(entry: _Entry) -> Hashable:
        return entry.meaning._replace(wording=""), entry.price.charge.quantity

    before = _grouped(old, sign)
    found = [(a, b) for b in new for a in before[sign(b)] if _alike(a, b)]
    old_uses, new_uses = Counter(a.place for a, _ in found), Counter(b.place for _, b in found)
    return ((a, b) for a, b in found if old_uses[a.place] == new_uses[b.place] == 1)


def _alike(old: _Entry, new: _Entry) -> bool:
    before, after = old.price.charge, new.price.charge
    same_load = bool(before.item_kwh) and before.item_kwh == after.item_kwh
    corroborated = same_load or before.price == after.price
    return same_thing(old.meaning.wording, new.meaning.wording, corroborated=corroborated)


def _moved_seasons(old: tuple[Season, ...], new: tuple[Season, ...]) -> dict[str, str]:
    """New names for seasons that kept more than half of their days, with one candidate each."""
    gone = {s.name: s for s in old if s.name not in {other.name for other in new}}
    come = {s.name: s for s in new if s.name not in {other.name for other in old}}
    found = [(a, b) for a in gone for b in come if _mostly_shared(gone[a], come[b])]
    uses = Counter(name for names in found for name in names)
    return {a: b for a, b in found if uses[a] == uses[b] == 1}


def _mostly_shared(old: Season, new: Season) -> bool:
    before, after = _days(old), _days(new)
    return 2 * len(before & after) > len(before | after)


def _days(season: Season) -> set[str]:
    leap_year = (f"{date(2000, 1, 1) + timedelta(day):%m-%d}" for day in range(366))
    return {
        day
        for day in leap_year
        for first, last in season.spans
        if (first <= day <= last if first <= last else day >= first or day <= last)
    }
