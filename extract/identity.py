"""Concludes which version of which schedule a copy is, from what it prints and the hints."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import Literal

from extract.copies import Copy
from extract.furniture.values import parse_date, parse_dates, parse_dockets, parse_revision
from extract.hints import NAME, Hints
from extract.lines import cite, squeezed
from extract.timezones import ASSUMED_ZONE, timezone_of
from tariffs.schema import Finding, Identity, Source

_RIDER_TITLE = re.compile(r"(?i)\brider\b|\bclause\b|\bsurcharge\b|\badjustments?\b")
_CITED_AS = {"revision": "version", "supersedes_version": "supersedes"}
_CITED = {"code", "version", "leaf", "supersedes", "effective", "ends", "basis", "dockets"}


class MissingHintsError(Exception):
    """The copy cannot be named without the hints in `args`."""


def meant_by(hints: Hints, copies: Sequence[Copy]) -> set[str | None]:
    """The printed codes of the sheets that the hints are for."""
    codes = {code_of(copy) for copy in copies}
    if len(codes) == 1 or not hints.schedule:
        return codes if len(codes) == 1 else set()
    named = {
        code_of(copy)
        for copy in copies
        if _agree(hints.schedule, copy.text("code") or "?", copy.draft.name)
    }
    schedules = [copy for copy in copies if _kind(copy) == "schedule"]
    if named or not all(copy.text("code") for copy in copies):
        return named
    # A schedule filed with its riders is the one meant, whatever code it prints.
    codes = {code_of(copy) for copy in schedules}
    return codes if len(codes) == 1 else set()


def identify(copy: Copy, hints: Hints, *, meant: bool) -> tuple[Identity, list[Finding]]:
    """`meant` says that the hints are for this sheet, and not for another in its document."""
    findings: list[Finding] = []
    if hints.effective and _is_blank(copy.text("effective")):
        # The user has filled the blank, so it no longer marks a proposal.
        copy = replace(copy, printed={k: v for k, v in copy.printed.items() if k != "effective"})
    # Without a utility's file, a code or date is read by general forms that a hint may correct.
    general = meant and copy.utility is None
    utility = _utility(copy, hints)
    code = _code(copy, hints, general, findings)
    effective = _effective(copy, hints, general, findings)
    version, supersedes = versions_of(copy)
    version = version or (effective.isoformat() if effective else None)
    if not (utility and code and version):
        needs = (("--utility", utility), ("--schedule", code), ("--effective", version))
        raise MissingHintsError(*(flag for flag, value in needs if not value))
    status, ends = _standing(copy, effective, findings)
    if effective is None and not _is_blank(copy.text("effective")):
        findings.append(_undated(copy))
    if copy.proposed and status == "proposed" and parse_dates(copy.text("ordered") or ""):
        findings.append(_unclear_status(copy))
    basis = copy.text("basis")
    identity = Identity(
        utility=utility,
        code=code,
        version=version,
        kind=_kind(copy),
        status=status,
        title=copy.draft.name,
        leaf=copy.text("leaf"),
        supersedes=supersedes,
        effective=effective,
        ends=ends,
        basis=None if not basis else "bills" if re.match("(?i)bill|meter", basis) else "service",
        dockets=parse_dockets(copy.text("dockets") or ""),
        ordered=max(parse_dates(copy.text("ordered") or ""), default=None),
        cited=_citations(copy, code, effective, version),
        timezone=timezone_of(copy) or ASSUMED_ZONE,
    )
    return identity, findings


def versions_of(copy: Copy) -> tuple[str | None, str | None]:
    """The version that the copy prints, and the one that it says it supersedes."""
    if "version" in copy.printed:
        return _name(copy.text("version")), _name(copy.text("supersedes_version"))
    prefix = copy.utility.versions.revision_prefix if copy.utility else ""
    now, before = (parse_revision(copy.text(name) or "") for name in ("revision", "supersedes"))
    return (
        None if now is None else f"{prefix}{now}",
        None if before is None else f"{prefix}{before}",
    )


def code_of(copy: Copy) -> str | None:
    leaf = copy.text("leaf")
    return _name(copy.text("code")) or (_name(f"LEAF-{leaf}") if leaf else None)


def _name(text: str | None) -> str | None:
    name = re.sub(r"[/&]", "-", text or "")
    return name if NAME.fullmatch(name) else None


def _utility(copy: Copy, hints: Hints) -> str | None:
    return copy.utility.id if copy.utility else hints.utility and hints.utility.lower()


def _code(copy: Copy, hints: Hints, general: bool, findings: list[Finding]) -> str | None:
    printed = _name(copy.text("code"))
    if not hints.schedule or (printed and not general):
        return code_of(copy)
    if printed and not _agree(hints.schedule, printed, copy.draft.name):
        findings.append(_overruled("--schedule", hints.schedule, printed, copy, "code"))
    return hints.schedule


def _agree(hinted: str, printed: str, title: str) -> bool:
    """`SC1` agrees with `1`, and `RS` with a title that has it in brackets."""
    ours, theirs = squeezed(hinted), squeezed(printed)
    in_title = ours in (squeezed(word) for part in title.split() for word in (part, printed + part))
    return in_title or ours == theirs or ours.lstrip("abcdefghijklmnopqrstuvwxyz") == theirs


def _effective(copy: Copy, hints: Hints, general: bool, findings: list[Finding]) -> date | None:
    printed = parse_date(copy.text("effective") or "")
    if copy.side == "redline-old" or not hints.effective:
        return printed
    if printed and not general:
        return printed
    stamps = (stamp for piece in copy.draft.pieces for stamp in piece.stamps("effective"))
    if printed and hints.effective not in [parse_date(s.values["effective"]) for s in stamps]:
        findings.append(_overruled("--effective", hints.effective, printed, copy, "effective"))
    return hints.effective


def _overruled(flag: str, hinted: object, printed: object, copy: Copy, name: str) -> Finding:
    return Finding(
        code="hint-disagrees",
        message=f"{flag} {hinted} was used, but the sheet seems to print {printed}.",
        action=f"If the sheet is right, ingest the file again without {flag}; else accept this.",
        source=copy.printed[name].source,
    )


def _kind(copy: Copy) -> Literal["schedule", "rider"]:
    if title := copy.draft.title:
        return "rider" if re.search(r"(?i)\brider$", copy.draft.name) else title.kind
    text = " ".join(line.text for line in copy.lines).lower()
    if text.count("this rider") > text.count("this schedule"):
        return "rider"
    return "rider" if _RIDER_TITLE.search(copy.draft.name) else "schedule"


def _is_blank(text: str | None) -> bool:
    return text is not None and (not text or text.startswith("_"))


def says_proposed(copy: Copy) -> bool:
    """A proposal says so, or leaves the date of its order or of its effect blank."""
    stamped = (copy.text("status") or "").lower() in ("proposed", "pending", "suspended")
    return stamped or _is_blank(copy.text("ordered")) or _is_blank(copy.text("effective"))


def _standing(
    copy: Copy, effective: date | None, findings: list[Finding]
) -> tuple[Literal["approved", "proposed"], date | None]:
    """Whether it was ever in force, and its last day."""
    ends = parse_date(copy.text("ends") or "")
    if copy.side == "redline-old":
        return "proposed" if says_proposed(copy) else "approved", ends
    if copy.proposed or says_proposed(copy):
        return "proposed", ends
    cancelled = parse_date(copy.text("cancelled") or "")
    if cancelled and effective:
        if cancelled <= effective:
            return "proposed", ends
        return "approved", min(ends or cancelled, cancelled - timedelta(days=1))
    if (copy.text("status") or "").lower().startswith("cancel"):
        findings.append(
            Finding(
                code="cancelled-undated",
                message="The sheet is stamped as cancelled, and the day could not be read.",
                action="Correct `ends`, or `status` if it was cancelled before it took effect.",
                source=copy.printed["status"].source,
            )
        )
    return "approved", ends


def _unclear_status(copy: Copy) -> Finding:
    return Finding(
        code="status-unclear",
        message="The sheet cites a dated order, but stands among proposals and is held as one.",
        action="If that order approved it, correct `status`; else accept this.",
        source=copy.printed["ordered"].source,
    )


def _undated(copy: Copy) -> Finding:
    printed = copy.printed.get("effective")
    anchor = printed or next(iter(copy.printed.values()), None)
    return Finding(
        code="no-effective-date",
        message=(
            f"The effective date {printed.text!r} cannot be read."
            if printed
            else "The sheet prints no effective date; its footer may have been lost."
        ),
        action="Find the date in the order, and correct `effective` or ingest with --effective.",
        source=anchor.source if anchor else None,
    )


def _citations(copy: Copy, code: str, effective: date | None, version: str) -> dict[str, Source]:
    cited = {
        field: value.source
        for name, value in copy.printed.items()
        if (field := _CITED_AS.get(name, name)) in _CITED
    }
    if parse_dates(copy.text("ordered") or ""):
        cited["ordered"] = copy.printed["ordered"].source
    if cancelled := copy.printed.get("cancelled"):
        cited["status"] = cancelled.source
        if effective and (parse_date(cancelled.text) or effective) > effective:
            cited.setdefault("ends", cancelled.source)
    for name in ("status", "ordered"):
        if says_proposed(copy) and name in copy.printed:
            cited.setdefault("status", copy.printed[name].source)
    if "code" not in cited and "leaf" in cited and code == code_of(copy):
        cited["code"] = cited["leaf"]
    if code != code_of(copy):
        cited.pop("code", None)
    if effective is None or effective != parse_date(copy.text("effective") or ""):
        cited.pop("effective", None)
    elif version == effective.isoformat():
        cited["version"] = cited["effective"]
    if (title := copy.draft.title) and cited:
        cited["title"] = cite(title.line, next(iter(cited.values())).filing)
    return dict(sorted(cited.items()))
