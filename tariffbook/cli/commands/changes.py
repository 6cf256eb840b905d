"""`tariffbook changes`"""

from datetime import date
from pathlib import Path
from typing import Annotated

import typer

from catalog.history import dated_changes, filing_changes
from catalog.store import Catalog
from tariffbook.cli.options import (
    DEFAULT_CATALOG,
    AsKnownOption,
    CatalogOption,
    CsvOption,
    JsonOption,
    day_option,
)
from tariffbook.cli.output import warn
from tariffbook.cli.views.revisions import report


def command(
    filing: Annotated[
        str | None,
        typer.Argument(metavar="FILING", help="Its file name, or the first digits of its hash."),
    ] = None,
    first: Annotated[date | None, day_option("--from", "The first effective date.")] = None,
    last: Annotated[date | None, day_option("--to", "The last effective date.")] = None,
    utility: Annotated[
        str | None, typer.Option(metavar="U", help="With dates, only this utility's versions.")
    ] = None,
    as_json: JsonOption = False,
    as_csv: CsvOption = False,
    as_known: AsKnownOption = None,
    catalog: CatalogOption = DEFAULT_CATALOG,
) -> None:
    """List what one filing changed, or what took effect between two dates, across schedules.

    Example: tariffbook changes --from 2022-01-01 --to 2022-12-31 --csv
    """
    if bool(filing) == bool(first or last or utility):
        raise typer.BadParameter("name a filing, or else give --from, --to or --utility.")
    since, until = first or date.min, last or date.max
    if until < since:
        raise typer.BadParameter("it is before --from; swap the dates.", param_hint="--to")
    snapshot = Catalog.open(catalog).snapshot(as_known)
    if filing:
        revisions = filing_changes(snapshot, Path(filing).name)
    else:
        revisions, undated = dated_changes(snapshot, since, until, utility)
        if undated:
            warn(f"Left out for want of an effective date: {', '.join(undated)}.")
    report(revisions, as_json=as_json, as_csv=as_csv)
