"""`tariffbook bill`"""

from datetime import date
from decimal import Decimal
from typing import Annotated

from catalog.store import Catalog
from tariffbook.billing import CatalogBiller
from tariffbook.cli.options import (
    DEFAULT_CATALOG,
    AsKnownOption,
    CatalogOption,
    JsonOption,
    RefArgument,
    SetOption,
    day_option,
    parse_settings,
)
from tariffbook.cli.output import finish, print_json, warn_unreviewed
from tariffbook.cli.usage_options import (
    UsageFileOption,
    figure_option,
    given_usage,
    with_usage_options,
)
from tariffs.usage.formats.options import UsageOptions


@with_usage_options
def command(
    ref: RefArgument,
    kwh: Annotated[Decimal | None, figure_option("The energy used.")] = None,
    kw: Annotated[Decimal | None, figure_option("The measured demand.")] = None,
    kvar: Annotated[Decimal | None, figure_option("The measured reactive demand.")] = None,
    received_kwh: Annotated[Decimal | None, figure_option("The energy sent to the grid.")] = None,
    first: Annotated[date | None, day_option("--from", "The bill's first day.")] = None,
    last: Annotated[
        date | None, day_option("--to", "The bill's last day, which is included.")
    ] = None,
    usage: UsageFileOption = None,
    settings: SetOption = None,
    catalog: CatalogOption = DEFAULT_CATALOG,
    as_known: AsKnownOption = None,
    as_json: JsonOption = False,
    *,
    usage_options: UsageOptions,
) -> None:
    """Price a total, meter reads or intervals, line by line.

    A REF with no version is billed on the versions in force on the days billed.

    Lighting takes --set inventory=ITEM:COUNT,... or a CSV file, and no kWh.

    Sales tax is added only with --set sales_tax=7%.

    Example: tariffbook bill dep/SGS --kwh 2350 --from 2023-01-01 --to 2023-01-31
    """
    facts = parse_settings(settings)
    biller = CatalogBiller(Catalog.open(catalog).snapshot(as_known), ref, facts, read_files=True)
    figures = (kwh, kw, kvar, received_kwh)
    bills = biller.bill(
        given_usage(usage, usage_options, lambda: biller.timezone, first, last, *figures)
    )
    if as_json:
        print_json([bill.to_json() for bill in bills])
    else:
        from tariffbook.cli.views.bills import print_bills

        print_bills(bills)
    warn_unreviewed(ref for bill in bills for ref in bill.unreviewed)
    finish(needs_review=any(bill.needs_review for bill in bills))
