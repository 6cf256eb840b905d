"""Reads the files that account facts name, since the engine itself reads nothing."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from pathlib import Path

from tariffs.account import Facts
from tariffs.errors import FactError
from tariffs.schema import Fact

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")


def read_inventory(path: Path, zone: str) -> dict[str, Decimal]:
    """A table with a column of items and one of counts."""
    from tariffs.usage.formats.table_file import read_table

    item, count = "item|fixture", "count|quantity|qty"
    table = read_table(path, [item, count], example="item,count")
    counts: dict[str, Decimal] = {}
    rows = zip(table.texts(table.need(item)), table.numbers(table.need(count)), strict=True)
    for row, (name, number) in enumerate(rows):
        if number < 0:
            raise table.error(f"the count is {number}. Give zero or more", row)
        counts[name] = counts.get(name, 0) + number
    return counts


def _readers() -> dict[str, Callable[[Path, str], object]]:
    """By the fact's name. Each is given the path and the utility's time zone."""
    from tariffs.provisions import files

    return {
        "inventory": read_inventory,
        "baseline": files.read_baseline,
        "hourly_prices": files.read_hourly_prices,
        "events": files.read_events,
    }


def with_files_read(facts: Facts, accepted: Mapping[str, Fact], zone: str) -> dict[str, object]:
    """The facts, with each file's contents in place of its name."""
    loaded = dict(facts)
    for name, value in facts.items():
        if name not in accepted or not isinstance(value, str | Path) or not value:
            continue
        is_table = name == "inventory" and str(value).lower().endswith(TABLE_SUFFIXES)
        if is_table or accepted[name].kind == "file":
            if name not in (readers := _readers()):
                raise FactError(f"this release cannot read a file for {name}; upgrade tariffbook")
            loaded[name] = readers[name](Path(value), zone)
    return loaded
