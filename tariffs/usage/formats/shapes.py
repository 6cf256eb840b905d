"""Other layouts of a table, turned into one row for each interval or bill."""

import re
from collections import Counter
from dataclasses import replace

from tariffs.usage.formats.columns import RECEIVED, TIME_HEADING, energy_columns, time_columns
from tariffs.usage.formats.rows import Row
from tariffs.usage.formats.series import UNITS
from tariffs.usage.formats.table import Table, words_of

CLOCK_HEADING = r"((he|hour|hr|hour ending) ?)?(?P<time>\d\d?( \d\d){0,2}( ?[ap]m)?)"
_DIRECTION = r"((flow|energy|usage) )?(direction|flow|channel|type)"
_DELIVERED = r"\b(del|delivered|import(ed)?|consumption|consumed|forward|usage)\b"
_HOURS_A_DAY = 24


def one_row_each(table: Table) -> Table:
    if len(table.find_all(CLOCK_HEADING)) >= _HOURS_A_DAY:
        return _from_row_a_day(table)
    for column in table.find_all(_DIRECTION):
        names = {text: words_of(text) for text in set(table.texts(column))}
        sent = {text for text, words in names.items() if re.search(RECEIVED, words)}
        if sent and all(text in sent or re.search(_DELIVERED, names[text]) for text in names):
            return _from_row_a_direction(table, [text in sent for text in table.texts(column)])
    return table


def _from_row_a_day(table: Table) -> Table:
    """A column for each time of day."""
    times = time_columns(table)
    when = times.unsaid or times.start
    if when is None:
        raise table.error("no column holds the day of each row; add one headed `date`")
    clocks = {
        column: re.sub(r" (?=\d)", ":", found["time"])
        for column, words in enumerate(table.words)
        if (found := re.fullmatch(CLOCK_HEADING, words))
    }
    if re.fullmatch(r"0?0(:00)*|12(:00)* ?am", clocks[max(clocks)]):
        clocks[max(clocks)] = "24:00"
    kept = [column for column in range(len(table.words)) if column not in (*clocks, when.day)]
    kept = [column for column in kept if re.fullmatch("units?|uom", table.words[column])]
    days = zip(table.rows, table.texts(when.day), strict=True)
    rows = [
        Row(line, [day, clock, *(padded[at] for at in (column, *kept))])
        for (line, cells), day in days
        for padded in [cells + [""] * len(table.headings)]
        for column, clock in clocks.items()
    ]
    return replace(table, headings=["date", "time", "usage", *["unit"] * len(kept)], rows=rows)


def _from_row_a_direction(table: Table, sent: list[bool]) -> Table:
    """One row for the energy delivered and another for the energy received."""
    used = energy_columns(table).get("delivered")
    if used is None:
        return table
    timed = [table.texts(column) for column in table.find_all(TIME_HEADING)]
    seen: Counter[tuple[object, ...]] = Counter()
    keys = []
    for key in zip(sent, *timed, strict=True):
        seen[key] += 1  # the two autumn hours have the same stamps
        keys.append((*key[1:], seen[key]))
    values = table.texts(used.column)
    received = {key: value for key, value, out in zip(keys, values, sent, strict=True) if out}
    width = len(table.headings)
    rows = [
        Row(line, [*(cells + [""] * width)[:width], received.pop(key, "")])
        for (line, cells), key, out in zip(table.rows, keys, sent, strict=True)
        if not out
    ]
    if received:
        raise table.error(
            "energy was received at a time that has no row of energy delivered; add one, with 0",
            keys.index(next(iter(received))),
        )
    unit = next(name for name, unit in UNITS.items() if unit == used.unit)
    return replace(table, headings=[*table.headings, f"received {unit}"], rows=rows)
