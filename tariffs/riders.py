"""Which rider a schedule means, and which of a rider's rows cover a schedule."""

import re
from collections.abc import Iterable, Sequence
from typing import Protocol

from tariffs.account import Account
from tariffs.schema import Charge, Record, RiderUse

_FILLER = re.compile(
    r"an?|and|applicable|charge|class(es|ification)?|for|leaf|nc|no|of|or|the|to"
    r"|(customer|rate|rider|schedule|service)s?"
)
_SIZES = frozenset({"small", "medium", "large"})
# Facts whose values a rate class can be named after.
_CLASS_FACTS = ("class", "voltage", "size")


class Sheet(Protocol):
    """A record, or a catalogue's entry for one."""

    @property
    def code(self) -> str: ...
    @property
    def title(self) -> str: ...
    @property
    def leaf(self) -> str | None: ...


def words_of(text: str) -> frozenset[str]:
    """The words that tell one name from another, in the singular."""
    joined = re.sub(r"\bnon[- ]+", "non", re.sub(r"leaf\s+no\.?\s*\d+", "", text.lower()))
    words = (word for word in re.findall(r"[a-z0-9]+", joined) if not _FILLER.fullmatch(word))
    return frozenset(word.removesuffix("s") if len(word) > 4 else word for word in words)


def is_summary(rider: Record) -> bool:
    return rider.applies == "added" and any(charge.rider for charge in rider.charges)


def names_code(text: str, code: str) -> bool:
    return bool(re.search(rf"(?<![\w-]){re.escape(code)}(?![\w-])", text))


def is_rider(use: RiderUse, rider: Sheet) -> bool:
    """Whether this sheet is the rider that a schedule names."""
    if use.code and use.code.upper() == rider.code.upper():
        return True
    if use.leaf and (rider.leaf == use.leaf or rider.code == f"LEAF-{use.leaf}"):
        return True
    title = words_of(rider.title) - words_of(rider.code)
    return bool(title) and title == words_of(use.label) - words_of(rider.code)


def row_is_for(row: Charge, code: str | None, title: str) -> bool:
    """Whether a summary's row belongs to the rider of this code or title."""
    name = row.rider or ""
    if code and (name.upper() == code.upper() or names_code(f"{name} {row.label}", code)):
        return True
    return bool(name) and (
        words_of(title) in (words_of(name), words_of(row.label))
        or (name.isupper() and names_code(title, name))
    )


def rows_for(
    rider: Record, schedule: Record, account: Account, siblings: Iterable[Record] = ()
) -> list[Charge] | None:
    """The rider's billed rows that cover the schedule, whatever their dates and conditions.

    Rows name their schedules, or else a rate class. `siblings` are other riders, whose lists say
    which class the utility puts the schedule in. None means that no one class can be told.
    """
    rows = [row for row in rider.charges if row.role == "billed" and row.quantity != "once"]
    chosen = [row for row in rows if not row.schedules and _needs_no_class(row)]
    listed = [row for row in rows if schedule.code in row.schedules]
    classed = [row for row in rows if not row.schedules and not _needs_no_class(row)]
    if listed:
        picked = _among_listed(listed, account)
    elif classed:
        picked = _by_class(classed, schedule, account, siblings)
    else:
        picked = []
    if picked is None:
        return None
    kept = {id(row) for row in (*chosen, *picked)}
    return [row for row in rows if id(row) in kept]


def _needs_no_class(row: Charge) -> bool:
    """A row for everyone, or one whose conditions alone choose it, as a revenue class does."""
    return row.rate_class is None or ("class" in row.when and row.unit != "kWh")


def _classes(rows: Iterable[Charge]) -> dict[str, list[Charge]]:
    classes: dict[str, list[Charge]] = {}
    for row in rows:
        classes.setdefault(row.rate_class or "", []).append(row)
    return classes


def _only(classes: Sequence[list[Charge]]) -> list[Charge] | None:
    """The rows of the one class left, or of several that price different quantities."""
    quantities = [quantity for rows in classes for quantity in {row.quantity for row in rows}]
    if not classes or len(quantities) > len(set(quantities)):
        return None
    return [row for rows in classes for row in rows]


def _among_listed(rows: list[Charge], account: Account) -> list[Charge] | None:
    """A schedule can be listed under several classes; the account's facts then choose."""
    classes = _classes(rows)
    everyone = classes.pop("", [])
    for fact in _CLASS_FACTS:
        own = str(account.get(fact))
        others = set(account.accepted[fact].choices) - {own}
        for keep in (
            [n for n, rs in classes.items() if any(r.when.get(fact, own) == own for r in rs)],
            [name for name in classes if own in words_of(name)],
            [name for name in classes if not others & words_of(name)],
        ):
            if _only(list(classes.values())) is None and account.get(fact):
                classes = {name: classes[name] for name in keep if name in classes} or classes
    picked = _only(list(classes.values())) if classes else []
    return None if picked is None else everyone + picked


def _by_class(
    rows: list[Charge], schedule: Record, account: Account, siblings: Iterable[Record]
) -> list[Charge] | None:
    """The class whose words all describe the schedule, and which has the most of them."""
    listed = {
        words_of(row.rate_class)
        for sibling in siblings
        for row in sibling.charges
        if row.rate_class and schedule.code in row.schedules
    }
    title = _traits(schedule, account)
    # A title can mislead: a "small" time-of-use schedule may be in the medium class.
    if title & _SIZES and (sizes := _SIZES & frozenset().union(*listed)):
        title = title - _SIZES | sizes
    classes = _classes(rows)
    for traits in (title, title.union(*listed)):
        fits = {name: len(own) for name in classes if (own := words_of(name)) <= traits}
        if fits:
            best = max(fits.values())
            return _only([classes[name] for name, size in fits.items() if size == best])
    return None


def _traits(schedule: Record, account: Account) -> frozenset[str]:
    traits = set(words_of(schedule.title) | words_of(schedule.code))
    traits.discard("demand")
    traits.add("demand" if demands_priced(schedule, account) else "nondemand")
    if "lighting" in traits:
        traits.discard("residential")
        return frozenset(traits | {"outdoor"})
    traits.add("residential" if schedule.residential else "nonresidential")
    if not schedule.residential:
        traits.discard("residential")
        traits.update(str(account.get(fact)) for fact in ("class", "voltage"))
    return frozenset(traits)


def demands_priced(schedule: Record, account: Account) -> list[str]:
    """The demands in kW that the schedule charges this account for."""
    names = (
        charge.demand
        for charge in schedule.charges
        if charge.quantity == "demand" and charge.unit == "kW" and account.may_hold(charge.when)
    )
    return list(dict.fromkeys(filter(None, names)))
