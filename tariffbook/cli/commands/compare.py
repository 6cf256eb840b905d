"""`tariffbook compare`"""

from datetime import date
from decimal import Decimal
from typing import Annotated

import typer

from catalog.store import Catalog
from tariffbook.analysis.compare import compare, schedules_named, zone_of
from tariffbook.cli.options import (
    DEFAULT_CATALOG,
    AsKnownOption,
    CatalogOption,
    JsonOption,
    SetOption,
    day_option,
    parse_settings,
)
from tariffbook.cli.output import FAILED, finish, print_json, warn
from tariffbook.cli.usage_options import (
    UsageFileOption,
    figure_option,
    given_usage,
    with_usage_options,
)
from tariffbook.cli.views.comparison import print_comparison
from tariffs.usage.formats.options import UsageOptions


@with_usage_options
def command(
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[UTILITY|REF]...", help="A utility, or the schedules to choose among."
        ),
    ] = None,
    usage: UsageFileOption = None,
    kwh: Annotated[Decimal | None, figure_option("One bill's energy, in place of a file.")] = None,
    kw: Annotated[Decimal | None, figure_option("That bill's demand.")] = None,
    first: Annotated[date | None, day_option("--from", "That bill's first day.")] = None,
    last: Annotated[date | None, day_option("--to", "That bill's last day.")] = None,
    current: Annotated[
        str | None, typer.Option(metavar="REF", help="The schedule that the customer is on.")
    ] = None,
    on: Annotated[
        date | None, day_option("--on", "Use the versions in force on this day for every bill.")
    ] = None,
    settings: SetOption = None,
    catalog: CatalogOption = DEFAULT_CATALOG,
    as_known: AsKnownOption = None,
    as_json: JsonOption = False,
    *,
    usage_options: UsageOptions,
) -> None:
    """Rank the schedules open to a customer on their usage, and say why the others are not.

    Example: tariffbook compare dep --usage shop.csv --set class=commercial
    """
    facts = parse_settings(settings)
    snapshot = Catalog.open(catalog).snapshot(as_known)
    names = names or ([snapshot.versions(current)[0].utility] if current else [])
    refs = schedules_named(snapshot, names)
    used = given_usage(usage, usage_options, lambda: zone_of(snapshot, refs), first, last, kwh, kw)
    comparison = compare(snapshot, refs, used, facts, current=current, on=on, read_files=True)
    if as_json:
        print_json(comparison.to_json())
    else:
        print_comparison(comparison)
    if not any(choice.bills for choice in comparison.choices):
        warn("error: no schedule could be ranked; each has its reason beside it.")
        raise typer.Exit(FAILED)
    finish(needs_review=comparison.needs_review)
