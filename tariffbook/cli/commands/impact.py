"""`tariffbook impact`"""

from datetime import date
from decimal import Decimal
from typing import Annotated

import typer

from catalog.store import Catalog
from tariffbook.analysis.impact import bill_impact
from tariffbook.cli.options import (
    DEFAULT_CATALOG,
    AsKnownOption,
    CatalogOption,
    JsonOption,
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
from tariffbook.cli.views.impact import print_impact
from tariffs.usage.formats.options import NO_OPTIONS, UsageOptions


@with_usage_options
def command(
    old: Annotated[str, typer.Argument(metavar="OLD", help="The present version.")],
    new: Annotated[str, typer.Argument(metavar="NEW", help="The later version, or a proposal.")],
    usage: UsageFileOption = None,
    kwh: Annotated[
        list[Decimal] | None, figure_option("A month's energy, for a row of its own. Repeat it.")
    ] = None,
    kw: Annotated[Decimal | None, figure_option("The demand that goes with --kwh.")] = None,
    first: Annotated[date | None, day_option("--from", "The typical bill's first day.")] = None,
    last: Annotated[date | None, day_option("--to", "The typical bill's last day.")] = None,
    settings: SetOption = None,
    catalog: CatalogOption = DEFAULT_CATALOG,
    as_known: AsKnownOption = None,
    as_json: JsonOption = False,
    *,
    usage_options: UsageOptions,
) -> None:
    """Show what a new version or a proposal does to typical bills, or to your own.

    Example: tariffbook impact SGS-74 SGS-76 --kwh 2350
    """
    if kw is not None and not kwh:
        raise typer.BadParameter("give --kwh with it.", param_hint="--kw")
    if (first or last) and not (first and last and first <= last):
        raise typer.BadParameter("give --from, and then a --to that is no earlier.")
    facts = parse_settings(settings)
    snapshot = Catalog.open(catalog).snapshot(as_known)
    used = None
    if usage or usage_options != NO_OPTIONS:
        zone = snapshot.resolve(new).timezone
        used = given_usage(usage, usage_options, lambda: zone, first, last, *kwh or ())
    days = (first, last) if first and last else None
    impact = bill_impact(
        snapshot, old, new, used, facts, kwh=kwh or (), kw=kw, days=days, read_files=True
    )
    if as_json:
        print_json(impact.to_json())
    else:
        print_impact(impact)
    warn_unreviewed(impact.unreviewed)
    finish(needs_review=bool(impact.unreviewed))
