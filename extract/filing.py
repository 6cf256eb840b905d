"""From a document to its records."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

from extract.extraction import Extraction
from extract.grammar.read import read_terms
from extract.hints import NO_HINTS, Hints
from extract.lines import cite, unspaced
from extract.sheet import Amount, Reading, Sheet
from extract.sheets import Previous, find_sheets
from extract.utilities import Utilities
from ingest.document import Document
from tariffs.schema import Charge, Finding, Record, Section, Terms

__all__ = ["Extraction", "Hints", "extract_filing", "read_sheet"]

_Version = tuple[Record, tuple[Amount, ...]]
Spread = Callable[[Callable[[list[Sheet]], _Version], list[list[Sheet]]], Iterable[_Version]]

_SIDES = {"clean": "clean copy", "redline-new": "redline", "redline-old": "redline's old side"}


def extract_filing(
    document: Document,
    hints: Hints = NO_HINTS,
    utilities: Utilities | None = None,
    previous: Previous | None = None,
    *,
    spread: Spread = map,
) -> Extraction:
    """A record for each version in the filing.

    `previous` is asked only about a redline that lost its marks and has no clean copy beside it.
    `spread` is called as `map` is, and may share the versions among processes.
    """
    found = find_sheets(document, hints, utilities, previous)
    versions: dict[str, list[Sheet]] = defaultdict(list)
    for sheet in found.sheets:
        versions[sheet.identity.ref].append(sheet)
    results = list(spread(_read_version, list(versions.values())))
    amounts = tuple(amount for _, amounts in results for amount in amounts)
    return Extraction(tuple(record for record, _ in results), found.findings, amounts)


def _read_version(copies: Sequence[Sheet]) -> _Version:
    best = min(copies, key=_preference) if copies[1:] else copies[0]
    reading = read_sheet(best)
    conflicts = [f for copy in copies if copy is not best for f in _disagree(best, reading, copy)]
    found = (*best.findings, *reading.findings, *conflicts, *_assumed_zone(best, reading))
    findings = {(f.id, f.source): f for f in found}
    record = Record(
        **dict(best.identity),
        **dict(reading.terms),
        origins=tuple(copy.origin for copy in copies),
        findings=tuple(findings.values()),
        sections=reading.sections,
    )
    return record, reading.amounts


def _assumed_zone(sheet: Sheet, reading: Reading) -> Iterator[Finding]:
    if sheet.zone_assumed and reading.terms.clocks:
        yield Finding(
            code="assumed-timezone",
            message=(
                "The sheet prices by the hour and names no time zone or state, so its hours are"
                f" taken as {sheet.identity.timezone}."
            ),
            action="Correct `timezone`, or give the utility a file; if it is right, accept this.",
        )


def read_sheet(sheet: Sheet) -> Reading:
    """The grammar's reading. A sheet that breaks the grammar keeps its text and gets a finding."""
    try:
        return read_terms(sheet)
    except Exception as error:
        failure = Finding(
            code="unread-sheet",
            message=f"The sheet's terms could not be read ({type(error).__name__}: {error}).",
            action="Report this fault with the filing; `tariffbook reextract` reads it again.",
            source=cite(sheet.lines[0], sheet.origin.filing) if sheet.lines else None,
        )
    text = "\n".join(line.text for line in sheet.lines)
    return Reading(Terms(), (Section(heading="", text=text),), (failure,), (), ())


def _preference(sheet: Sheet) -> tuple[int, bool, int, int]:
    """Of two copies that seem clean, the longer may be a redline that kept its deleted words."""
    side, scanned = list(_SIDES).index(sheet.origin.side), sheet.origin.medium == "scan"
    return side, scanned, len(sheet.findings), len(_characters(sheet))


def _characters(sheet: Sheet) -> str:
    return "".join(map(unspaced, sheet.lines))


def _words(sheet: Sheet) -> list[str]:
    text = " ".join(line.text for line in sheet.lines).lower()
    return re.findall(r"[^\W\d_]+|[-(]?\.?\d+(?:[.,]\d+)*|[$¢%]", text)


def _disagree(best: Sheet, reading: Reading, other: Sheet) -> Iterator[Finding]:
    """How another copy of a version differs from the one that its record is read from."""
    yield from (finding for finding in other.findings if finding.code == "copies-disagree")
    faults = [
        f"{name} is {ours} against {theirs}"
        for name in ("effective", "ends", "supersedes")
        if (ours := getattr(best.identity, name))
        and (theirs := getattr(other.identity, name))
        and ours != theirs
    ]
    if _characters(best) != _characters(other) and _words(best) != _words(other):
        faults += _price_differences(reading, read_sheet(other))
        # OCR and converters garble words, so only typeset copies are held to the same ones.
        if not faults and best.origin.medium == other.origin.medium == "pdf":
            faults += _word_differences(_words(best), _words(other))
    if faults:
        unit = "line" if other.origin.medium == "text" else "page"
        yield Finding(
            code="copies-disagree",
            message=(
                f"The {_SIDES[best.origin.side]} at {unit} {best.origin.first} and the"
                f" {_SIDES[other.origin.side]} at {unit} {other.origin.first} differ:"
                f" {'; '.join(faults[:8])}{'; and more' * (len(faults) > 8)}."
            ),
            action="The record follows the first. Correct it to the second, or accept this.",
            source=cite(other.lines[0], other.origin.filing) if other.lines else None,
        )


def _price_differences(ours: Reading, theirs: Reading) -> list[str]:
    first, second = dict(ours.terms.prices()), dict(theirs.terms.prices())

    def said(prices: dict[str, Charge], key: str) -> str:
        return f"${prices[key].price:f}" if key in prices else "nothing"

    return [
        f"{charge.label} is {said(first, key)} against {said(second, key)}"
        for key, charge in (second | first).items()
        if key not in first or key not in second or first[key].price != second[key].price
    ]


def _word_differences(ours: Sequence[str], theirs: Sequence[str]) -> list[str]:
    """Whatever their order, since columns and table cells may wrap differently."""
    first, second = Counter(ours), Counter(theirs)
    sides = (("first", first - second), ("second", second - first))
    if Counter("".join(ours)) == Counter("".join(theirs)):
        return []
    return [f"only the {which} has {' '.join(list(only)[:12])!r}" for which, only in sides if only]
