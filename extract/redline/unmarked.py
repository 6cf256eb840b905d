"""Splits a redline that lost its marks, against a clean copy or a version in the catalogue."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from extract.copies import Copy
from extract.furniture.values import parse_date, parse_dockets
from extract.identity import code_of, versions_of
from extract.lines import cite, unspaced
from extract.redline.derive import Derivation
from extract.redline.stamps import Known, has_fused_stamps, other_stamps, version_pairs
from extract.survey import Survey
from ingest.document import Cell, Line, Span
from tariffs.schema import Finding, Record

Previous = Callable[[str, str, str], Record | None]
"""Looks a version up in the catalogue by utility, code and version."""

_FUSED_FIGURE = re.compile(r"(?:\.(?<!\.\d\.)\d{3,}\.\d\d|\$ ?\d*\.\d+\.\d\d)(?![\d.]*\.\d)")
_TWO_POINTS = re.compile(r"\.\d+\.\d")
_LEAST_SHARED = 0.6


class Reference(NamedTuple):
    """One side of a redline, known from elsewhere."""

    known: Known
    lines: Sequence[Line]
    pair: tuple[str, str] | None
    is_new: bool
    copy: Copy | None = None


class Split(NamedTuple):
    copies: list[Copy]
    findings: list[Finding]
    derivation: Derivation | None = None
    twin: Copy | None = None
    """The clean copy that the redline was aligned with."""


def fused_line(copy: Copy) -> Line | None:
    """The first line with a figure that has two decimal points."""
    likely = (line for line in copy.lines if _TWO_POINTS.search(unspaced(line)))
    return next((line for line in likely if _FUSED_FIGURE.search(line.text)), None)


def looks_fused(copy: Copy) -> bool:
    return has_fused_stamps(copy) or fused_line(copy) is not None


def split_by_alignment(
    copy: Copy, clean: Sequence[Copy], survey: Survey, previous: Previous | None
) -> Split:
    """`clean` holds the filing's copies that show no sign of being redlines."""
    filing = survey.document.sha256
    for reference in _references(copy, clean, survey, previous):
        derivation = Derivation(reference.lines, copy.lines, older=reference.is_new)
        if derivation.wording.shared >= _LEAST_SHARED:
            return Split(
                _sides(copy, reference, derivation, filing), [], derivation, reference.copy
            )
    if has_fused_stamps(copy):
        return Split([], [_unsplit(copy, filing)])
    # Its stamps are sound, so it may be a clean copy in which two figures ran together.
    return Split([replace(copy, findings=(*copy.findings, _unsplit(copy, filing)))], [])


def _references(
    copy: Copy, clean: Sequence[Copy], survey: Survey, previous: Previous | None
) -> Iterator[Reference]:
    pairs = version_pairs(copy) if has_fused_stamps(copy) else []
    prefix = copy.utility.versions.revision_prefix if copy.utility else ""
    prefix = "" if "version" in copy.printed else prefix
    code = code_of(copy) or survey.hints.schedule
    twins = [twin for twin in clean if (code_of(twin) or survey.hints.schedule) == code]
    for is_new in (True, False):
        for twin in twins:
            version = (versions_of(twin)[0] or "").removeprefix(prefix)
            pair = next((pair for pair in pairs if pair[is_new] == version), None)
            same = is_new and not pairs and versions_of(twin) == versions_of(copy)
            if pair or same:
                yield Reference(_known(twin), twin.lines, pair, is_new, twin)
    utility = copy.utility.id if copy.utility else (survey.hints.utility or "").lower()
    if not (previous and utility and code and pairs):
        return
    for is_new in (False, True):
        record = previous(utility, code, prefix + pairs[0][is_new])
        # A version that came from this very redline is no witness to it.
        if record and {origin.filing for origin in record.origins} != {survey.document.sha256}:
            known = Known(record.effective, record.ends, record.dockets)
            yield Reference(known, list(_lines_of(record)), pairs[0], is_new)


def _known(twin: Copy) -> Known:
    effective, ends = (parse_date(twin.text(name) or "") for name in ("effective", "ends"))
    return Known(effective, ends, parse_dockets(twin.text("dockets") or ""))


def _lines_of(record: Record) -> Iterator[Line]:
    for section in record.sections:
        for text in (section.heading, *section.text.splitlines()):
            if text.strip():
                yield Line((Cell(tuple(Span(word) for word in text.split())),))


def _sides(copy: Copy, reference: Reference, derivation: Derivation, filing: str) -> list[Copy]:
    older, twin = reference.is_new, reference.copy
    as_text = twin is not None and copy.lines[0].page is None
    findings = (*copy.findings, *derivation.findings(filing))
    if derivation.lost and not as_text:
        findings += (_lost(copy, derivation, filing),)
    other = replace(
        copy,
        printed=other_stamps(copy, reference.known, reference.pair, older=older),
        lines=derivation.in_known_lines() if as_text else derivation.in_redline_lines(),
        side="redline-old" if older else "redline-new",
        findings=findings,
    )
    if twin is None:
        return [other]
    attested = replace(
        twin,
        draft=copy.draft,
        lines=derivation.mended_lines(),
        side="redline-new" if older else "redline-old",
        findings=(_lost(copy, derivation, filing),) if derivation.disputed else (),
    )
    return [attested, other] if older else [other, attested]


def _lost(copy: Copy, derivation: Derivation, filing: str) -> Finding:
    figures = ", ".join(dict.fromkeys(token.text for token in derivation.disputed[:12]))
    return Finding(
        code="copies-disagree",
        message=f"The redline at {copy.draft.place} and the clean version differ over {figures}.",
        action="Check these figures against the filed page; correct them, or accept this.",
        source=cite(copy.lines[0], filing),
    )


def _unsplit(copy: Copy, filing: str) -> Finding:
    line = fused_line(copy)
    stamps = (copy.printed.get(name) for name in ("revision", "version", "effective"))
    stamp = next(filter(None, stamps), None)
    return Finding(
        code="redline-unsplit",
        message=(
            f"{copy.label} seems to be a redline whose marks are lost, so that old and new"
            " figures run together. There is no copy of either version to split it against."
        ),
        action="Ingest a clean copy of either version, or the filed PDF with its marks.",
        source=cite(line, filing) if line else stamp.source if stamp else None,
    )
