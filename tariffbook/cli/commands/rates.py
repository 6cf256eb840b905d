"""`tariffbook rates`"""

from catalog.describe.records import describe_cautions
from catalog.listing import rate_rows
from catalog.store import Catalog
from tariffbook.cli.options import (
    DEFAULT_CATALOG,
    AsKnownOption,
    CatalogOption,
    JsonOption,
    RefArgument,
)
from tariffbook.cli.output import finish, print_json, warn
from tariffbook.cli.views.sheet import print_prices, print_title


def command(
    ref: RefArgument,
    catalog: CatalogOption = DEFAULT_CATALOG,
    as_known: AsKnownOption = None,
    as_json: JsonOption = False,
) -> None:
    """List every price of one version, with the place and the words that it was read from.

    Example: tariffbook rates dep/SGS@76
    """
    record = Catalog.open(catalog).snapshot(as_known).resolve(ref)
    if as_json:
        print_json(rate_rows(record))
    else:
        print_title(record)
        print_prices(record, quotes=True)
    for caution in describe_cautions(record):
        warn(f"note: {caution}")
    finish(needs_review=record.needs_review)
