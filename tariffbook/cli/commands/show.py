"""`tariffbook show`"""

from typing import Annotated

import typer

from catalog.listing import account_facts
from catalog.store import Catalog
from tariffbook.cli.options import (
    DEFAULT_CATALOG,
    AsKnownOption,
    CatalogOption,
    JsonOption,
    RefArgument,
)
from tariffbook.cli.output import finish, print_json
from tariffbook.cli.views.sheet import print_sheet, print_text


def command(
    ref: RefArgument,
    text: Annotated[bool, typer.Option("--text", help="Print the sheet's own words.")] = False,
    catalog: CatalogOption = DEFAULT_CATALOG,
    as_known: AsKnownOption = None,
    as_json: JsonOption = False,
) -> None:
    """Show one version: its prices, hours, demands, riders, account facts and findings.

    Example: tariffbook show dep/SGS@2022-12-15
    """
    snapshot = Catalog.open(catalog).snapshot(as_known)
    record = snapshot.resolve(ref)
    if as_json:
        about = {
            "ref": record.ref,
            "commit": snapshot.commit,
            "needs_review": record.needs_review,
            "recovered": record.recovered,
            "account_facts": account_facts(snapshot, record),
        }
        print_json(about | record.model_dump(mode="json"))
    elif text:
        print_text(record)
    else:
        print_sheet(snapshot, record)
    finish(needs_review=record.needs_review)
