"""Reads the tables that provisions take: a baseline load, hourly prices and events."""

import re
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from statistics import median
from typing import get_args
from zoneinfo import ZoneInfo

from tariffs.errors import FactError
from tariffs.provisions.inputs import HOUR, Event, EventKind, HourlyPrices
from tariffs.usage.formats.columns import TIME_HEADING
from tariffs.usage.formats.load import load_usage
from tariffs.usage.formats.table import Table
from tariffs.usage.formats.table_file import read_table
from tariffs.usage.formats.tabular import timed_rows
from tariffs.usage.model import Usage

_UNIT = r"( (\$|usd|dollars|¢|cents|per|kwh|mwh))*"
_PRICE = f"(hourly )?(energy )?(price|rate){_UNIT}"
_RATIONING = f"rationing( price| charge)?{_UNIT}"
_START, _END = "start( time)?|from", "end( time)?|to"
_FIGURES = {
    "forecast_kw": "forecast(ed)? kw",
    "firm_kw": "firm kw",
    "generated_kwh": "generated kwh",
}
_PRICES = {"price": _PRICE, "adder": f"adder{_UNIT}"}


def read_baseline(path: Path, zone: str) -> Usage:
    return load_usage(path, zone=zone)


def _dollars(table: Table, column: int) -> list[Decimal | None]:
    """In dollars per kWh, which is what a heading with no unit means."""
    heading = table.words[column]
    scale = -2 * bool(re.search("¢|cents", heading)) - 3 * ("mwh" in heading)
    return [
        None if each is None else each.scaleb(scale) for each in table.numbers_or_blanks(column)
    ]


def read_hourly_prices(path: Path, zone: str) -> HourlyPrices:
    table = read_table(path, [TIME_HEADING, _PRICE], example="start,price")
    column, scarce = table.need(_PRICE), table.find(_RATIONING)
    energy = _dollars(table, column)
    rationing = [None] * len(energy) if scarce is None else _dollars(table, scarce)
    unstated = not re.search(r"\$|usd|dollars|¢|cents", table.words[column])
    if unstated and median([price for price in energy if price is not None] or [Decimal(0)]) >= 1:
        raise table.error(
            "the prices are too high to be dollars per kWh; name the unit in the heading, as in "
            "price (cents/kWh) or price ($/MWh)"
        )
    starts, seconds = timed_rows(table, ZoneInfo(zone), energy)
    if seconds != HOUR:
        raise table.error(
            f"the rows are {seconds // 60} minutes apart; give one price for each hour"
        )
    hours: dict[int, tuple[Decimal, Decimal | None]] = {}
    for row, (start, price, extra) in enumerate(zip(starts, energy, rationing, strict=True)):
        if (
            start is not None
            and price is not None
            and hours.setdefault(start, (price, extra)) != (price, extra)
        ):
            raise table.error("this hour has another price above; remove one", row)
    return HourlyPrices(
        {hour: price for hour, (price, _) in hours.items()},
        {hour: extra for hour, (_, extra) in hours.items() if extra},
    )


def read_events(path: Path, zone: str) -> list[Event]:
    """`none` stands for a list with no events."""
    if str(path).lower() == "none":
        return []
    table = read_table(path, [_START, _END], example="start,end")
    columns: dict[str, list[Decimal | None]] = {}
    for name, heading in (_FIGURES | _PRICES).items():
        if (column := table.find(heading)) is not None:
            columns[name] = (
                _dollars(table, column) if name in _PRICES else table.numbers_or_blanks(column)
            )
    starts, ends = (_moments(table, heading, ZoneInfo(zone)) for heading in (_START, _END))
    events = []
    for row, kind in enumerate(_kinds(table)):
        try:
            events.append(
                Event(starts[row], ends[row], kind, **{n: c[row] for n, c in columns.items()})
            )
        except FactError as error:
            raise table.error(str(error), row) from None
    return events


def _moments(table: Table, heading: str, zone: ZoneInfo) -> list[datetime]:
    stamps = table.stamps(table.need(heading))
    return [
        stamp.astimezone(zone) if stamp.tzinfo else stamp.replace(tzinfo=zone) for stamp in stamps
    ]


def _kinds(table: Table) -> list[EventKind | None]:
    column = table.find("kind|type")
    known: dict[str, EventKind | None] = {"": None} | {kind: kind for kind in get_args(EventKind)}
    texts = (
        [""] * len(table.rows) if column is None else [text.lower() for text in table.texts(column)]
    )
    for row, text in enumerate(texts):
        if text not in known:
            raise table.error(f"the kind is {text[:40]!r}; give mandatory, voluntary or test", row)
    return [known[text] for text in texts]
