"""Checks an analyst's decision against the record, and drafts it as a correction."""

from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Any

from catalog import messages
from catalog.derive.corrections import accept, apply, count_alike, describe_change
from catalog.derive.draft import Draft
from catalog.derive.merge import CONFLICT, copy_name, describe_copy, merge
from catalog.describe import describe_charge
from catalog.format import layout
from catalog.format.files import explain
from catalog.format.layout import Slot
from catalog.format.notes import Copy, Correction, Filing, Target
from catalog.review.decision import Decision, ReviewError
from catalog.review.queue import name_of, subject_named
from catalog.review.values import edits_to, new_charge
from catalog.transaction import Plan
from tariffs.schema import Charge, Finding, Record, Source


def plan_decision(draft: Draft, name: str, decision: Decision) -> Plan:
    by, reason = messages.line(decision.by), messages.line(decision.reason, 2000)
    if not (by and reason):
        raise ReviewError("a decision needs a name and a reason. Give --by and --reason.")
    subject = subject_named(draft.base, name)
    if isinstance(subject, Record):
        folder = Slot.of(subject).corrections
    else:
        folder = layout.filing_corrections(subject.sha256)
    held = draft.corrections(folder)
    number = decision.undo or max(held, default=0) + 1
    correction = None
    if decision.undo is None:
        fields = _fields(draft, subject, decision)
        now = datetime.now(UTC).replace(microsecond=0)
        correction = Correction(by=by, at=now, reason=reason, **fields)
    elif decision.undo not in held:
        numbers = ", ".join(map(str, held)) or "none"
        raise ReviewError(
            f"{name_of(subject)} has no correction {decision.undo}; it has {numbers}."
        )
    draft.put_correction(folder, number, correction)
    summary = _summary(correction) if correction else f"withdrew correction {number}"
    message = messages.compose(f"Review {name_of(subject)}: {summary}", (), reason)
    if isinstance(subject, Filing):
        _check_accepted(subject, subject.findings, correction)
        opened = (finding.model_copy(update={"accepted": None}) for finding in subject.findings)
        filing = subject.model_copy(update={"findings": accept(opened, held.values())})
        return Plan(message, filings=[filing], author=by)
    if correction and not correction.pick:
        _check_fit(subject, correction, number)
    draft.touch(Slot.of(subject))
    changes = draft.derive()
    after = next((c.after for c in changes if c.ref == subject.ref and c.after), subject)
    _check_accepted(subject, (*subject.findings, *after.findings), correction)
    if correction and not correction.pick:
        _check_no_harm(subject, after)
    return Plan(message, changes, author=by)


def _summary(correction: Correction) -> str:
    if correction.pick:
        return f"picked the copy in filing {correction.pick.filing[:8]}"
    return describe_change(correction) or f"accepted {', '.join(correction.accepts)}"


def _fields(draft: Draft, subject: Record | Filing, decision: Decision) -> dict[str, Any]:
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
        added = new_charge(decision.values, source)
        if added.quantity == "demand" and added.demand is None and len(record.demands) == 1:
            added = added.model_copy(update={"demand": record.demands[0].name})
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


def _check_fit(record: Record, correction: Correction, number: int) -> None:
    try:
        unchanged = apply(record, correction, number) is record
    except ValueError as error:
        raise ReviewError(f"{explain(error)}. See `tariffbook rates {record.ref}`.") from None
    if unchanged and (correction.add or correction.charge or not correction.accepts):
        raise ReviewError(f"that would change nothing. See `tariffbook show {record.ref}`.")


def _check_accepted(
    subject: Record | Filing, findings: Iterable[Finding], correction: Correction | None
) -> None:
    known = {finding.id for finding in findings}
    for id in correction.accepts if correction else ():
        if id not in known:
            name = name_of(subject)
            raise ReviewError(f"{name} has no finding {id!r}. See `tariffbook review {name}`.")


def _check_no_harm(before: Record, after: Record) -> None:
    """A repair in several steps may move a fault about, but may not bring a new kind."""
    codes = {finding.code for finding in before.findings if finding.accepted is None}
    for finding in after.findings:
        if finding.accepted is None and finding.code not in codes:
            raise ReviewError(
                f"that would raise a new finding, so nothing was changed. {finding.message} "
                f"If the sheet does say so, repeat the command with --accept {finding.id}."
            )
