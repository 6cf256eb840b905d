"""A summary of riders: for each class of schedules, dated rows with their subtotals and total."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime

from extract.grammar.clauses.rate_classes import add_total, schedule_codes, unless_opted_out
from extract.grammar.draft import Draft
from extract.grammar.figures import CENTS, DOLLARS, Figure, find_figures
from extract.grammar.mentions import Mention
from extract.grammar.text import Text, join, slug
from tariffs.schema import Charge, Unpriced

_ROW = re.compile(
    r"(?P<label>[^\d\s(.$-].*?)(?P<figures>(?: \(?-?\$?\d*\.[\d.]+\)?)+)(?: (?P<date>[\d/]+))?"
)
_DATED_ROW = re.compile(r"\.\d+\)? \d\d?/\d\d?/\d+$")
_HEAD_WORDS = re.compile(
    r"(?:cents|dollars|/ ?kWh?|Effecti(?:ve)?|\bve\b|Date|Baseline|Incrementa ?l?|\bl\b|\*|\s)+$"
)
_CLASS = re.compile(r"\bSchedules?\b")
_RIDER_CODE = re.compile(r"Rider ([A-Z]{2,}(?:-\d)?)\b|^([A-Z]{2,}(?:-\d)?) Rider")
_UNITS = {"cents/kwh": ("kWh", CENTS), "dollars/kw": ("kW", DOLLARS)}
_LEAST_ROWS = 3


@dataclass
class _Row:
    label: Text
    line: Text
    figures: list[Figure]
    effective: date | None
    group: str | None


def read_summary(draft: Draft) -> None:
    if draft.identity.kind != "rider":
        return
    lines = [strip.text for strip in draft.strips]
    if sum(bool(_DATED_ROW.search(line.plain)) for line in lines) < _LEAST_ROWS:
        return
    draft.applies = "added"
    head, group, wrapped, rows = "", None, Text(), list[_Row]()
    for line in _without_notes(draft, lines):
        words = _HEAD_WORDS.sub("", line.plain)
        if match := _ROW.fullmatch(line.plain):
            label = join([wrapped, line.part(match, "label")])
            figures = find_figures(line.part(match, "figures"), in_cell=True)
            if head and (_date(match["date"]) or not match["date"]):
                rows.append(
                    _Row(label, join([wrapped, line]), figures, _date(match["date"]), group)
                )
            group = None if label.search(r"net adjustment") else group
            wrapped = Text()
            if label.search(r"^(?:total)\b") and rows:
                _read_table(draft, head, rows)
                rows = []
            continue
        if _CLASS.search(words):
            head, group, rows = words, None, []
        elif head.endswith(",") and not rows:
            head += f" {words}"
        elif _RIDER_CODE.search(words):
            group = words
        elif words:
            wrapped = join([wrapped, line])
            continue
        draft.claim(line)


def _without_notes(draft: Draft, lines: list[Text]) -> list[Text]:
    """The table's lines, from its first head on. Footnotes are prose, and run to a full stop."""
    kept, in_note = [], True
    for line in lines:
        is_head = _CLASS.search(line.plain) and not line.search(r"\b(?:the|is|are|that)\b")
        resumes = is_head or _ROW.fullmatch(line.plain) or not _HEAD_WORDS.sub("", line.plain)
        in_note = line.plain.startswith("*") or (in_note and not resumes)
        if not in_note:
            kept.append(line)
        elif line.plain.endswith(".") and kept:
            in_note = False
    for _, sentence in draft.sentences(
        "summary of rider", "opted out", "refer to", "fixed charge per bill"
    ):
        draft.claim(sentence)
    return kept


def _date(text: str | None) -> date | None:
    for form in ("%m/%d/%y", "%m/%d/%Y"):
        with suppress(ValueError):
            return datetime.strptime(text or "", form).date()
    return None


def _read_table(draft: Draft, head: str, rows: list[_Row]) -> None:
    """Rows take their unit from the total that closes them."""
    total = rows[-1]
    unit = _UNITS.get("".join(total.label.plain.lower().split()[1:]))
    columns = len(total.figures)
    if not unit or columns > 2 or any(len(row.figures) != columns for row in rows):
        return
    for column in range(columns):
        billed: list[tuple[_Row, Charge]] = []
        for row in rows:
            charge = _charge(draft, head, row, column, unit, is_total=row is total)
            if charge is None:
                continue
            draft.charges.append(charge)
            if charge.role == "billed":
                billed.append((row, charge))
            else:
                add_total(
                    draft, charge, [c for r, c in billed if row is total or r.group == row.group]
                )


def _charge(
    draft: Draft, head: str, row: _Row, column: int, unit: tuple[str, int], *, is_total: bool
) -> Charge | None:
    figure = row.figures[column]
    dollars = figure.dollars(unit[1])
    if dollars is None:
        return None
    words = re.sub(r"\b([B-HJ-Z]) (?=[a-z])", r"\1", row.label.plain).rstrip("*")
    summed = is_total or bool(row.label.search(r"net adjustment"))
    code = _RIDER_CODE.search(row.group or words)
    starred = row.label.plain.endswith("*")
    if not starred and not summed and words.startswith("Energy Efficiency Rider"):
        _opt_out_is_unpriced(draft, row)
    name, *listed = _CLASS.split(head, maxsplit=1)
    quantity = "demand" if unit[0] == "kW" else "incremental-energy" if column else "energy"
    return draft.price(
        Mention(figure, draft.passages[0], row.line, row.label, Text()),
        dollars,
        name=("total" if is_total else slug(words)) + "-incremental" * column,
        label=words + ", on incremental energy" * column,
        unit=unit[0],
        quantity=quantity,
        role="total" if summed else "billed",
        rider=None if is_total else (code[1] or code[2]) if code else words,
        rate_class=name.strip() or head.replace("*", ""),
        schedules=schedule_codes(listed[0]),
        effective=row.effective,
        when=unless_opted_out(words) if starred else {},
    )


def _opt_out_is_unpriced(draft: Draft, row: _Row) -> None:
    """One row for both programmes does not say what leaving one of them saves."""
    if not draft.unpriced:
        draft.unpriced += [
            Unpriced(label="Opt-out credit", when={fact: "yes"}, source=draft.source(row.line))
            for fact in ("dsm_opt_out", "ee_opt_out")
        ]
