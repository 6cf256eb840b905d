"""Checks an analyst's decision against the record, and drafts it as a correction."""

from collections.abc import Iterable
from datetime import UTC, datetime

from catalog import messages
from catalog.derive.corrections import accept, apply, describe_change
from catalog.derive.draft import Draft, VersionChange
from catalog.format import layout
from catalog.format.files import explain
from catalog.format.layout import Slot
from catalog.format.notes import Correction, Filing
from catalog.review.decision import Decision, ReviewError
from catalog.review.queue import name_of, orphans, subject_named
from catalog.review.targets import correction_fields
from catalog.transaction import Plan
from tariffs.schema import Finding, Record


def plan_decision(draft: Draft, name: str, decision: Decision) -> Plan:
    by, reason = messages.line(decision.by), messages.line(decision.reason, 2000)
    if not (by and reason):
        raise ReviewError("a decision needs a name and a reason. Give --by and --reason.")
    if decision.undo is not None and any(name == item.subject for item in orphans(draft.base)):
        _withdraw(draft, name, Slot.of_ref(name).corrections, decision.undo)
        return Plan(_message(name, f"withdrew correction {decision.undo}", reason), author=by)
    subject = subject_named(draft.base, name)
    name = name_of(subject)
    if isinstance(subject, Record):
        folder = Slot.of(subject).corrections
    else:
        folder = layout.filing_corrections(subject.sha256)
    correction = None
    if decision.undo is None:
        now = datetime.now(UTC).replace(microsecond=0)
        correction = Correction(
            by=by, at=now, reason=reason, **correction_fields(draft, subject, decision)
        )
        number = max(draft.corrections(folder), default=0) + 1
        if isinstance(subject, Record) and not correction.pick:
            _check_fit(subject, correction, number)
        draft.put_correction(folder, number, correction)
        message = _message(name, _summary(correction), reason)
    else:
        _withdraw(draft, name, folder, decision.undo)
        message = _message(name, f"withdrew correction {decision.undo}", reason)
    if isinstance(subject, Record):
        return Plan(message, _derive(draft, subject, correction), author=by)
    _check_accepted(subject, subject.findings, correction)
    opened = (finding.model_copy(update={"accepted": None}) for finding in subject.findings)
    findings = accept(opened, draft.corrections(folder).values())
    return Plan(message, filings=[subject.model_copy(update={"findings": findings})], author=by)


def _derive(draft: Draft, record: Record, correction: Correction | None) -> list[VersionChange]:
    draft.touch(Slot.of(record))
    changes = draft.derive()
    after = next((c.after for c in changes if c.ref == record.ref and c.after), record)
    _check_accepted(record, (*record.findings, *after.findings), correction)
    if correction and not correction.pick:
        _check_no_harm(record, after)
    return changes


def _withdraw(draft: Draft, name: str, folder: str, number: int) -> None:
    if number not in (held := draft.corrections(folder)):
        numbers = ", ".join(map(str, held)) or "none"
        raise ReviewError(f"{name} has no correction {number}; it has {numbers}.")
    draft.put_correction(folder, number, None)


def _message(name: str, summary: str, reason: str) -> str:
    return messages.compose(f"Review {name}: {summary}", (), reason)


def _summary(correction: Correction) -> str:
    if correction.pick:
        return f"picked the copy in filing {correction.pick.filing[:8]}"
    return describe_change(correction) or f"accepted {', '.join(correction.accepts)}"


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
