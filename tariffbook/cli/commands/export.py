"""`tariffbook export`"""

import io
import json
import sys
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Annotated, Literal

import typer

from catalog.export.cells import Cell, csv_cell, write_csv, xlsx_bytes
from catalog.export.hourly import HourlyPrice
from catalog.export.prices import PRICE_COLUMNS, price_rows, records_json
from catalog.store import Catalog
from tariffbook.analysis import exports
from tariffbook.cli.options import (
    DEFAULT_CATALOG,
    AsKnownOption,
    CatalogOption,
    JsonOption,
    OutputOption,
    SetOption,
    day_option,
    parse_settings,
)
from tariffbook.cli.output import finish, one_line, warn
from tariffbook.cli.usage_options import figure_option

Format = Literal["json", "csv", "xlsx", "urdb", "hourly"]
_BY_SUFFIX: dict[str, Format] = {".csv": "csv", ".xlsx": "xlsx"}


def command(
    ref: Annotated[
        str | None, typer.Argument(metavar="[REF]", help="A record. Without it, the catalogue.")
    ] = None,
    form: Annotated[
        Format | None, typer.Option("--format", help="By default json, or as --output ends.")
    ] = None,
    output: OutputOption = None,
    all_versions: Annotated[
        bool, typer.Option("--all-versions", help="Every version of REF's schedule.")
    ] = False,
    proposed: Annotated[bool, typer.Option("--proposed", help="Include proposals.")] = False,
    unreviewed: Annotated[
        bool, typer.Option("--unreviewed", help="Include records that wait for review.")
    ] = False,
    settings: SetOption = None,
    on: Annotated[date | None, day_option("--on", "For urdb, the day whose riders count.")] = None,
    first: Annotated[date | None, day_option("--from", "For hourly, the first day.")] = None,
    last: Annotated[date | None, day_option("--to", "For hourly, the last day.")] = None,
    kwh: Annotated[Decimal | None, figure_option("For hourly blocks, the month's usage.")] = None,
    catalog: CatalogOption = DEFAULT_CATALOG,
    as_known: AsKnownOption = None,
    as_json: JsonOption = False,
) -> None:
    """Write records as JSON, their prices as CSV or xlsx, a URDB rate, or a price for each hour.

    Example: tariffbook export dep/SGS@76 --format urdb --set phase=three
    """
    suffix = output.suffix.lower() if output else ""
    form = form or _BY_SUFFIX.get(suffix, "json")
    priced = form in ("urdb", "hourly")
    misfits = {
        f"--format {form} takes one REF, and no --all-versions.": priced
        and (all_versions or not ref),
        "--format hourly needs --from and --to.": form == "hourly" and not (first and last),
        "--from, --to and --kwh go with --format hourly.": form != "hourly"
        and (first or last or kwh),
        "--on goes with --format urdb.": on and form != "urdb",
        "--set goes with --format urdb or hourly.": settings and not priced,
        f"--format {form} is not JSON; leave out --json.": as_json and form in ("csv", "xlsx"),
        "give --output for a workbook.": form == "xlsx" and not output and sys.stdout.isatty(),
    }
    for words in (words for words, holds in misfits.items() if holds):
        raise typer.BadParameter(words)
    facts = parse_settings(settings)
    store = Catalog.open(catalog)
    snapshot = store.snapshot(as_known)
    chosen = exports.select(
        snapshot, ref, all_versions=all_versions, proposed=proposed, unreviewed=unreviewed or priced
    )
    lacks: Sequence[str] = ()
    waiting = [entry.ref for entry in chosen.entries if entry.needs_review]
    if ref and first and last:
        hours, lacks, waiting = exports.export_hours(snapshot, ref, (first, last), facts, kwh)
        kind = "json" if as_json or suffix == ".json" else _BY_SUFFIX.get(suffix, "csv")
        data = _table(kind, HourlyPrice._fields, hours)
    elif form == "urdb":
        from extract.utilities import load_utilities

        entry = chosen.entries[0]
        utility = load_utilities(store.utilities_folder).get(entry.utility)
        name = utility.names[0] if utility else None
        rate, lacks, waiting = exports.export_urdb(snapshot, entry, facts, on, name)
        data = _json(rate)
    elif form == "json":
        data = _json(records_json(snapshot, chosen.entries))
    else:
        data = _table(form, PRICE_COLUMNS, price_rows(snapshot, chosen.entries))
    exports.refuse_unreviewed([] if unreviewed else waiting)
    if output:
        output.write_bytes(data)
    else:
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    _report("Not in these prices" if form == "hourly" else "What URDB cannot express", lacks)
    if form in ("csv", "xlsx", "urdb"):
        unsure = [entry.ref for entry in chosen.entries if snapshot.after_gap(entry)]
        _report("May have ended sooner, as the next version is not held", unsure, ", ")
    _report("Exported, though waiting for review", waiting)
    _report("Proposals left out (--proposed adds them)", [e.ref for e in chosen.proposed], ", ")
    _report(
        "Left out for review (--unreviewed adds them)", [e.ref for e in chosen.unreviewed], ", "
    )
    finish(needs_review=bool(waiting or chosen.unreviewed))


def _json(value: object) -> bytes:
    return f"{json.dumps(value, indent=2)}\n".encode()


def _table(kind: str, header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    if kind == "xlsx":
        return xlsx_bytes("Prices", header, rows)
    if kind == "json":
        texts = ([cell if cell is None else csv_cell(cell) for cell in row] for row in rows)
        return _json([dict(zip(header, row, strict=True)) for row in texts])
    text = io.StringIO()
    write_csv(text, header, rows)
    return text.getvalue().encode()


def _report(heading: str, items: Sequence[str], between: str = "\n  - ") -> None:
    if items:
        warn(f"{heading}:{between.lstrip(',')}{between.join(map(one_line, items))}")
