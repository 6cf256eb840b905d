"""Lays analysts' corrections over an extracted record.

A correction applies only to the value that the analyst saw. Where a later reading already has
the corrected value it does nothing; where it has some third value it becomes a finding.
"""

import json
from collections.abc import Iterable, Mapping
from typing import Any

from catalog.derive.fields import put, uncited, value_at
from catalog.format.files import explain
from catalog.format.notes import Correction, Edit, Target
from tariffs.schema import Charge, Finding, Record, Source

CORRECTED = "corrected"
STALE = "stale-correction"


class NotApplicableError(ValueError):
    pass


def accept(findings: Iterable[Finding], corrections: Iterable[Correction]) -> tuple[Finding, ...]:
    signatures = {
        id: correction.signature for correction in corrections for id in correction.accepts
    }
    return tuple(
        finding.model_copy(update={"accepted": signatures[finding.id]})
        if signatures and finding.id in signatures
        else finding
        for finding in findings
    )


def overlay(record: Record, corrections: Mapping[int, Correction]) -> Record:
    """Each change leaves a settled finding, so that the record says who made it and why."""
    for number, correction in corrections.items():
        try:
            record = apply(record, correction, number)
        except ValueError as error:
            finding = stale(number, correction, explain(error))
            record = record.model_copy(update={"findings": (*record.findings, finding)})
    return record


def stale(number: int, correction: Correction, why: str) -> Finding:
    return Finding(
        code=STALE,
        message=f"Correction {number} ({correction.signature}) no longer applies: {why}.",
        action=f"Withdraw it with `--undo {number}`, then check the sheet and correct again.",
    )


def describe_change(correction: Correction) -> str:
    def shown(value: Any) -> str:
        text = value if isinstance(value, str) else json.dumps(uncited(value), ensure_ascii=False)
        return "nothing" if value is None else text

    if correction.add:
        return f"added {correction.add.key} at {correction.add.price:f}"
    if correction.charge and correction.remove:
        return f"removed {correction.charge.key} at {correction.charge.price:f}"
    of = f" of {correction.charge.key}" if correction.charge else ""
    edits = (f"{e.field}{of} from {shown(e.was)} to {shown(e.value)}" for e in correction.edits)
    return f"changed {', '.join(edits)}" if correction.edits else ""


def apply(record: Record, correction: Correction, number: int) -> Record:
    """Raises ValueError where the correction does not fit the record or the schema."""
    fields = record.model_dump(mode="json")
    source = None
    if correction.add:
        changed = _add(record, fields, correction.add, correction)
    elif correction.charge:
        charge, changed = _change_charge(record, fields, correction.charge, correction)
        source = charge.source if charge else None
    else:
        changed = _edit(fields, correction.edits)
        for edit in correction.edits:
            fields["cited"].pop(edit.field, None)
    if not changed:
        return record
    corrected = Record.model_validate(fields)
    held = {(charge.source, charge.price) for _, charge in record.prices()}
    repriced: list[Source | None] = [
        charge.source
        for _, charge in corrected.prices()
        if (charge.source, charge.price) not in held
    ]
    notes = (
        Finding(
            code=CORRECTED,
            message=f"Correction {number} {describe_change(correction)}.",
            action=f"Nothing. `--undo {number}` withdraws it.",
            source=cited,
            accepted=correction.signature,
        )
        for cited in repriced or [source]
    )
    return corrected.model_copy(update={"findings": (*record.findings, *notes)})


def count_alike(record: Record, like: Charge | Target) -> int:
    return sum((c.price, c.unit) == (like.price, like.unit) for _, c in record.prices())


def charge_paths(record: Record) -> list[str]:
    """The path of each of `record.prices()`."""
    own = [f"charges.{index}" for index in range(len(record.charges))]
    return own + [
        f"minimums.{number}.charges.{index}"
        for number, minimum in enumerate(record.minimums)
        for index in range(len(minimum.charges))
    ]


def _add(record: Record, fields: dict[str, Any], added: Charge, correction: Correction) -> bool:
    held = [charge for charge in record.charges if charge.key == added.key]
    if any(charge.price == added.price for charge in held):
        return False
    if held:
        raise NotApplicableError(f"the record has {added.key} already, at {held[0].price:f}")
    if count_alike(record, added) > correction.alike:
        raise NotApplicableError(f"the record now has {added.price:f} under another name")
    fields["charges"].append(added.model_dump(mode="json"))
    return True


def _change_charge(
    record: Record, fields: dict[str, Any], target: Target, correction: Correction
) -> tuple[Charge | None, bool]:
    prices = list(zip(charge_paths(record), record.prices(), strict=True))
    found = [(path, c) for path, (key, c) in prices if (key, c.price) == (target.key, target.price)]
    if correction.remove and count_alike(record, target) <= correction.alike:
        return None, False
    if found:
        path, charge = found[min(target.nth, len(found) - 1)]
        if correction.remove:
            put(fields, path, None)
        return charge, correction.remove or _edit(value_at(fields, path), correction.edits)
    for path, (key, charge) in prices if correction.edits else ():
        related = key == target.key or charge.price == target.price
        if related and all(
            _now(value_at(fields, path), e) == uncited(e.value) for e in correction.edits
        ):
            return None, False
    raise NotApplicableError(f"the record no longer has {target.key} at {target.price:f}")


def _now(fields: Any, edit: Edit) -> Any:
    try:
        return uncited(value_at(fields, edit.field))
    except LookupError:
        raise NotApplicableError(f"there is no {edit.field}") from None


def _edit(fields: Any, edits: Iterable[Edit]) -> bool:
    changed = False
    for edit in edits:
        now = _now(fields, edit)
        if now == uncited(edit.value):
            continue
        if not _still(edit.was, now):
            raise NotApplicableError(f"{edit.field} was {edit.was}, and is now read as {now}")
        put(fields, edit.field, json.loads(json.dumps(edit.value)))
        changed = True
    return changed


def _still(was: Any, now: Any) -> bool:
    """Equal, but for fields that the schema has gained since."""
    if isinstance(was, dict) and isinstance(now, dict):
        return all(_still(item, now.get(key)) for key, item in was.items()) and not any(
            item for key, item in now.items() if key not in was
        )
    if isinstance(was, list) and isinstance(now, list):
        return len(was) == len(now) and all(map(_still, was, now))
    return bool(was == now)
