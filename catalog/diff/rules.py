"""The rules that differ between two versions, found by comparing their words."""

from collections.abc import Iterable, Iterator

from catalog.describe.charges import describe_block, describe_charge
from catalog.describe.figures import describe_name, describe_number
from catalog.describe.rules import rules_of
from catalog.diff.model import RuleChange
from catalog.diff.pairing import Pair
from tariffs.schema import Charge, Record

_BASES = {"service": "service rendered", "bills": "bills rendered", None: ""}


def changed_rules(old: Record, new: Record, pairs: Iterable[Pair]) -> list[RuleChange]:
    changes = [change for pair in pairs for change in _of_charge(pair)]
    before, after = _by_subject(old), _by_subject(new)
    for topic, subject in {**after, **before}:
        was, now = before.get((topic, subject), []), after.get((topic, subject), [])
        if sorted(was) != sorted(now):
            old_words, new_words = "; ".join(was) or None, "; ".join(now) or None
            changes.append(RuleChange(topic=topic, subject=subject, old=old_words, new=new_words))
    # A side that does not state its title or basis, as a redline's old side, has not changed it.
    for subject, said, says in (
        ("title", old.title, new.title),
        ("dates go by", _BASES[old.basis], _BASES[new.basis]),
        ("time zone", old.timezone, new.timezone),
    ):
        if said and says and said.casefold() != says.casefold():
            changes.append(RuleChange(topic="sheet", subject=subject, old=said, new=says))
    return changes


def _by_subject(record: Record) -> dict[tuple[str, str], list[str]]:
    grouped: dict[tuple[str, str], list[str]] = {}
    # A purpose is held as the sheet's own words, and the redline shows how those changed.
    for rule in (rule for rule in rules_of(record) if rule.subject != "purpose"):
        grouped.setdefault((rule.topic, rule.subject), []).append(rule.words)
    return grouped


def _of_charge(pair: Pair) -> Iterator[RuleChange]:
    if not (pair.old and pair.new):
        return
    before, after = _settings(pair.old.charge), _settings(pair.new.charge)
    if pair.old.charge.price != pair.new.charge.price:
        del after["row's date"]  # It is told with the new price.
    for topic, words in after.items():
        if words != before[topic]:
            about = pair.new.charge
            about = about.model_copy(update={"blocks": ()}) if topic == "blocks" else about
            subject = describe_charge(about)
            yield RuleChange(topic=topic, subject=subject, old=before[topic], new=words)


def _settings(charge: Charge) -> dict[str, str | None]:
    """What decides a charge's amount beside its price."""
    name, load = describe_name, charge.item_kwh
    blocks = (describe_block(block, charge.unit) for block in charge.blocks)
    sized_on = (name(block.per_kw_of) for block in charge.blocks if block.per_kw_of)
    return {
        "blocks": ", ".join(blocks) or None,
        "blocks sized on": ", ".join(sized_on) or None,
        "billed on": name(charge.quantity),
        "assigned energy": None if load is None else f"{describe_number(load)} kWh",
        "stands in for": ", ".join(sorted(map(name, charge.replaces))) or None,
        "length of month": f"{charge.per_days} days" if charge.per_days else None,
        "role": charge.role,
        "schedules covered": ", ".join(sorted(charge.schedules)) or None,
        "row's date": charge.effective.isoformat() if charge.effective else None,
    }
