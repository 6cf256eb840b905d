"""`tariffbook history`"""

from typing import Annotated

import typer

from catalog.history import schedule_history
from catalog.store import Catalog
from tariffbook.cli.options import (
    DEFAULT_CATALOG,
    AsKnownOption,
    CatalogOption,
    CsvOption,
    JsonOption,
)
from tariffbook.cli.views.revisions import report


def command(
    schedule: Annotated[
        str, typer.Argument(metavar="SCHEDULE", help="A schedule or rider, such as dep/SGS.")
    ],
    charge: Annotated[
        str | None,
        typer.Option(metavar="WORDS", help="Follow one charge: its key, or words from its label."),
    ] = None,
    as_json: JsonOption = False,
    as_csv: CsvOption = False,
    as_known: AsKnownOption = None,
    catalog: CatalogOption = DEFAULT_CATALOG,
) -> None:
    """List every version of a schedule, with its date, docket, commit and changes.

    Example: tariffbook history dep/SGS --charge "energy first 750"
    """
    snapshot = Catalog.open(catalog).snapshot(as_known)
    report(schedule_history(snapshot, schedule, charge), as_json=as_json, as_csv=as_csv)
