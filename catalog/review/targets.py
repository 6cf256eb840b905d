"""Finds the charge, copy or field that a decision is about."""

from collections.abc import Iterable
from typing import Any

from catalog import messages
from catalog.derive.corrections import count_alike
from catalog.derive.draft import Draft
from catalog.derive.merge import CONFLICT, copy_name, describe_copy, merge
from catalog.describe.charges import describe_charge
from catalog.format.layout import Slot
from catalog.format.notes import Copy, Filing, Target
from catalog.review.decision import Decision, ReviewError
from catalog.review.values import edits_to, new_charge
from tariffs.schema import Charge, Record, Source


def correction_fields(draft: Draft, subject: Record | Filing, decision: Decision) -> dict[str, Any]:
    accepts = tuple(dict.fromkeys(id.lower() for id in decision.accept))
    changes = decision.values or decision.add or decision.remove or decision.charge
    if not (changes or decision.pick):
        if not accepts:
            raise ReviewError("say what to do: --accept, --set, --add, --remove, --pick or --undo.")
        return {"accepts": accepts}
    if isinstance(subject, Filing):
        raise ReviewError("a finding about a whole filing can only be accepted. Give --accept ID.")
    if decision.pick:
        if changes:
            raise ReviewError("pick the copy first, and correct it with a second command.")
        pick = _copy_named(subject, decision.pick)
        conflicts = merge(draft.copies(Slot.of(subject)), pick).findings
        settled = (finding.id for finding in conflicts if finding.code == CONFLICT)
        return {"pick": pick, "accepts": tuple(dict.fromkeys((*accepts, *settled)))}
    return {"accepts": accepts} | _change(subject, decision, _source(subject, accepts, decision))


def _change(record: Record, decision: Decision, source: Source) -> dict[str, Any]:
    if decision.add:
        added = new_charge(record, decision.values, source)
        return {"add": added, "alike": count_alike(record, added)}
    if decision.charge is None:
        if decision.remove:
            raise ReviewError("say which charge to remove, with --charge N.")
        return {"edits": edits_to(record, decision.values, source)}
    target, charge = _charge_named(record, decision.charge)
    if decision.remove:
        return {"charge": target, "remove": True, "alike": count_alike(record, charge) - 1}
    return {"charge": target, "edits": edits_to(charge, decision.values, source)}


def _source(record: Record, accepts: Iterable[str], decision: Decision) -> Source:
    """What new values cite: the finding that they answer, or else the start of the sheet."""
    for finding in record.findings:
        if finding.id in accepts and finding.source:
            return finding.source
    origin = record.origins[0]
    quote = messages.line(f"Entered by {decision.by}: {decision.reason}")
    page, line = (None, origin.first) if origin.medium == "text" else (origin.first, None)
    return Source(filing=origin.filing, page=page, line=line, quote=quote)


def _charge_named(record: Record, name: str) -> tuple[Target, Charge]:
    prices = list(record.prices())
    if name.isdecimal():
        found = [index for index in range(len(prices)) if str(index + 1) == name]
    else:
        found = [index for index, (key, _) in enumerate(prices) if key == name] or [
            index
            for index, (_, charge) in enumerate(prices)
            if name.casefold() in f"{charge.label}\n{describe_charge(charge)}".casefold()
        ]
    if len(found) != 1:
        fits = f"charges {', '.join(str(index + 1) for index in found)}" if found else "no charge"
        raise ReviewError(
            f"{name!r} fits {fits}. Give a number from `tariffbook rates {record.ref}`."
        )
    key, charge = prices[found[0]]
    nth = sum((k, c.price) == (key, charge.price) for k, c in prices[: found[0]])
    return Target(key=key, price=charge.price, unit=charge.unit, nth=nth), charge


def _copy_named(record: Record, name: str) -> Copy:
    origins = [o for o in record.origins if name == copy_name(o)] or [
        o for o in record.origins if name == o.name or (name[3:] and o.filing.startswith(name))
    ]
    if len({o.filing for o in origins}) != 1 or len(record.origins) < 2:
        copies = "; ".join(map(describe_copy, record.origins))
        raise ReviewError(
            f"{name!r} does not pick one copy of several. {record.ref} has: {copies}."
        )
    return Copy(filing=origins[0].filing, side=origins[0].side, first=origins[0].first)
