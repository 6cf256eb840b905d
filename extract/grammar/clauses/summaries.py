"""A summary of riders: for each class of schedules, dated rows with their subtotals and total."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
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
_TOTAL = r"^total\b"
_SUBTOTAL = r"net adjustment"
_UNITS = {
    r"(?:cents|¢) ?(?:/|per) ?kwh\)?$": ("kWh", CENTS),
    r"(?:dollars|\$) ?(?:/|per) ?kwh\)?$": ("kWh", DOLLARS),
    r"(?:dollars|\$) ?(?:/|per) ?kw\)?$": ("kW", DOLLARS),
}
_NOTES = ("summary of rider", "opted out", "refer to", "fixed charge per bill")
_IN_THE_NOTES = r"(?:programs are|out do) not (?:subject to|pay)"
_LEAST_ROWS = 3


@dataclass
class _Row:
    label: Text
    line: Text
    figures: list[Figure]
    effective: date | None
    group: str | None


@dataclass(frozen=True)
class _Column:
    place: int
    """The second of two columns prices the energy beyond a baseline."""
    unit: str
    scale: int

    @property
    def quantity(self) -> str:
        return "demand" if self.unit == "kW" else "incremental-energy" if self.place else "energy"


@dataclass
class _Table:
    """The rows under one head, up to a total."""

    head: str = ""
    rows: list[_Row] = field(default_factory=list)
    group: str | None = None
    """The rider that the next rows are parts of."""
    wrapped: Text = field(default_factory=Text)
    """The start of a label whose row has not come yet."""


def read_summary(draft: Draft) -> None:
    if draft.identity.kind != "rider":
        return
    lines = [strip.text for strip in draft.strips]
    if sum(bool(_DATED_ROW.search(line.plain)) for line in lines) < _LEAST_ROWS:
        return
    draft.applies = "added"
    for _, sentence in draft.sentences(*_NOTES):
        draft.accept(sentence, _IN_THE_NOTES)
    table = _Table()
    for line in _without_notes(lines):
        if match := _ROW.fullmatch(line.plain):
            _add_row(draft, table, line, match)
        else:
            _add_words(draft, table, line)
    _report_rows(draft, table)


def _add_row(draft: Draft, table: _Table, line: Text, match: re.Match[str]) -> None:
    label = join([table.wrapped, line.part(match, "label")])
    figures = find_figures(line.part(match, "figures"), in_cell=True)
    effective = _date(match["date"])
    row = _Row(label, join([table.wrapped, line]), figures, effective, table.group)
    table.wrapped = Text()
    if not table.head or (match["date"] and not effective):
        draft.not_understood("The class or the date of this row", row.line)
        return
    draft.accept(label)
    table.rows.append(row)
    if label.search(_SUBTOTAL):
        table.group = None
    if label.search(_TOTAL):
        _read_table(draft, table)


def _add_words(draft: Draft, table: _Table, line: Text) -> None:
    words = _HEAD_WORDS.sub("", line.plain)
    if _CLASS.search(words):
        _report_rows(draft, table)
        table.head, table.group = words, None
    elif table.head.endswith(",") and not table.rows:
        table.head += f" {words}"
    elif _RIDER_CODE.search(words):
        table.group = words
    elif words:
        table.wrapped = join([table.wrapped, line])
        return
    draft.accept(line)


def _report_rows(draft: Draft, table: _Table, why: str = "No total closes these rows") -> None:
    if table.rows:
        lines = join(row.line for row in table.rows)
        draft.report("unread-amount", f"{why}, so none of them is recorded.", lines)
        table.rows = []


def _without_notes(lines: list[Text]) -> list[Text]:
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
    return kept


def _date(text: str | None) -> date | None:
    for form in ("%m/%d/%y", "%m/%d/%Y"):
        with suppress(ValueError):
            return datetime.strptime(text or "", form).date()
    return None


def _read_table(draft: Draft, table: _Table) -> None:
    """Rows take their unit from the total that closes them."""
    total = table.rows[-1]
    unit = next((unit for cue, unit in _UNITS.items() if total.label.search(cue)), None)
    most = 2 if any(strip.text.search("baseline") for strip in draft.strips) else 1
    columns = {len(row.figures) for row in table.rows}
    readable = all(figure.number is not None for row in table.rows for figure in row.figures)
    if not (unit and readable) or len(columns) > 1 or max(columns) > most:
        _report_rows(draft, table, "The unit or the columns of these rows were not understood")
        return
    for place in range(max(columns)):
        _read_column(draft, table, _Column(place, *unit))
    table.rows = []


def _read_column(draft: Draft, table: _Table, column: _Column) -> None:
    billed: list[tuple[_Row, Charge]] = []
    for row in table.rows:
        charge = _charge(draft, table.head, row, column)
        draft.charges.append(charge)
        if charge.role == "billed":
            billed.append((row, charge))
        else:
            whole = row is table.rows[-1]
            add_total(draft, charge, [c for r, c in billed if whole or r.group == row.group])


def _charge(draft: Draft, head: str, row: _Row, column: _Column) -> Charge:
    figure = row.figures[column.place]
    dollars = figure.dollars(column.scale)
    assert dollars is not None
    words = re.sub(r"\b([B-HJ-Z]) (?=[a-z])", r"\1", row.label.plain).rstrip("*")
    is_total = bool(row.label.search(_TOTAL))
    summed = is_total or bool(row.label.search(_SUBTOTAL))
    code = _RIDER_CODE.search(row.group or words)
    starred = row.label.plain.endswith("*")
    if not starred and not summed and words.startswith("Energy Efficiency Rider"):
        _opt_out_is_unpriced(draft, row)
    name, listed = _CLASS.split(head, maxsplit=1)
    return draft.price(
        Mention(figure, draft.passages[0], row.line, row.label, Text()),
        dollars,
        name=("total" if is_total else slug(words)) + "-incremental" * column.place,
        label=words + ", on incremental energy" * column.place,
        unit=column.unit,
        quantity=column.quantity,
        role="total" if summed else "billed",
        rider=None if is_total else (code[1] or code[2]) if code else words,
        rate_class=name.strip() or head.replace("*", ""),
        schedules=schedule_codes(listed),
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
