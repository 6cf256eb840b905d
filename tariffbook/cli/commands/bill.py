from datetime import date
from decimal import Decimal
from typing import Annotated, Any

import typer

from catalog.store import Catalog
from tariffbook.billing import biller_for
from tariffbook.cli.options import (
    DEFAULT_CATALOG,
    AsKnownOption,
    CatalogOption,
    JsonOption,
    RefArgument,
    SetOption,
    parse_settings,
)
from tariffbook.cli.output import finish, print_json, warn
from tariffbook.cli.usage_options import UsageFileOption, with_usage_options
from tariffs.account import parse_number
from tariffs.errors import FactError
from tariffs.usage.formats.options import UsageOptions
from tariffs.usage.model import MeterRead, Usage


def _number(text: str) -> Decimal:
    try:
        return parse_number("it", text)
    except FactError as error:
        raise typer.BadParameter(f"{error}.") from None


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not a date; write it as 2023-01-31.") from None


def _figure(text: str) -> Any:
    return typer.Option(help=text, parser=_number, metavar="N")


def _date(flag: str, text: str) -> Any:
    return typer.Option(flag, help=text, parser=_day, metavar="DATE")


@with_usage_options
def command(
    ref: RefArgument,
    kwh: Annotated[Decimal | None, _figure("The energy used.")] = None,
    kw: Annotated[Decimal | None, _figure("The measured demand.")] = None,
    kvar: Annotated[Decimal | None, _figure("The measured reactive demand.")] = None,
    received_kwh: Annotated[Decimal | None, _figure("The energy sent to the grid.")] = None,
    first: Annotated[date | None, _date("--from", "The bill's first day.")] = None,
    last: Annotated[date | None, _date("--to", "The bill's last day, which is included.")] = None,
    usage: UsageFileOption = None,
    settings: SetOption = None,
    catalog: CatalogOption = DEFAULT_CATALOG,
    as_known: AsKnownOption = None,
    as_json: JsonOption = False,
    *,
    usage_options: UsageOptions,
) -> None:
    """Price a total, meter reads or intervals, line by line.

    A REF with no version is billed on the versions in force on the days billed. Lighting takes
    --set inventory=ITEM:COUNT,... or a CSV file, and no kWh. Add tax with --set sales_tax=7%.

    Example: tariffbook bill dep/SGS --kwh 2350 --from 2023-01-01 --to 2023-01-31
    """
    figures = (kwh, kw, kvar, received_kwh)
    if usage and any(given is not None for given in (*figures, first, last)):
        raise typer.BadParameter("give either --usage, or figures with --from and --to.")
    if not usage and usage_options != UsageOptions():
        raise typer.BadParameter("the options for reading usage need a file; add --usage FILE.")
    if not usage and not (first and last and first <= last):
        raise typer.BadParameter("give --usage FILE, or --from and then a --to that is no earlier.")
    facts = parse_settings(settings)
    biller = biller_for(Catalog.open(catalog).snapshot(as_known), ref, facts, read_files=True)
    used: Usage = [MeterRead(first, last, *figures)] if first and last else []
    if usage:
        from tariffs.usage.formats.load import load_usage

        used = load_usage(usage, usage_options, biller.timezone)
    bills = biller.bill(used)
    if as_json:
        print_json([bill.to_json() for bill in bills])
    else:
        from tariffbook.cli.bill_view import print_bills

        print_bills(bills)
    unreviewed = dict.fromkeys(ref for bill in bills for ref in bill.unreviewed)
    for waiting in unreviewed:
        warn(f"{waiting} waits for review, so check this bill: see `tariffbook review {waiting}`.")
    finish(needs_review=bool(unreviewed))
