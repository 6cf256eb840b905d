"""`tariffbook batch`"""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from io import TextIOWrapper
from pathlib import Path
from typing import Annotated, Literal

import typer

from catalog.store import Catalog
from tariffbook.analysis.batch import AccountBills
from tariffbook.analysis.batch.output import write_results
from tariffbook.cli.options import (
    DEFAULT_CATALOG,
    AsKnownOption,
    CatalogOption,
    JsonOption,
    OutputOption,
    SetOption,
    parse_settings,
)
from tariffbook.cli.output import FAILED, finish, one_line, warn
from tariffbook.cli.usage_options import with_usage_options
from tariffs.usage.formats.options import UsageOptions

MOST_ERRORS_SHOWN = 20


@with_usage_options
def command(
    usage: Annotated[
        Path,
        typer.Argument(
            metavar="USAGE", help="Reads or intervals with an account column: CSV or Parquet."
        ),
    ],
    accounts: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="A table of account, schedule and a column for each fact."
        ),
    ] = None,
    schedule: Annotated[
        str | None, typer.Option(metavar="REF", help="For accounts that the table gives none.")
    ] = None,
    output: OutputOption = None,
    form: Annotated[
        Literal["csv", "jsonl"] | None,
        typer.Option(
            "--format",
            help="Totals as csv, or itemised as jsonl. By default csv, or as --output ends.",
        ),
    ] = None,
    settings: SetOption = None,
    catalog: CatalogOption = DEFAULT_CATALOG,
    as_known: AsKnownOption = None,
    as_json: JsonOption = False,
    *,
    usage_options: UsageOptions,
) -> None:
    """Bill many accounts from one long file. One that fails is reported, and the rest go on.

    Example: tariffbook batch usage.csv --accounts accounts.csv --output bills.csv
    """
    from tariffbook.analysis.batch.files import bill_file

    if not (accounts or schedule):
        raise typer.BadParameter("give --accounts FILE, or one --schedule for every account.")
    if as_json and form:
        raise typer.BadParameter("give either --json or --format.")
    inputs = [path for path in (usage, accounts) if path and path.exists()]
    if output and output.exists() and any(map(output.samefile, inputs)):
        raise typer.BadParameter("it is one of the inputs; name another.", param_hint="--output")
    facts = parse_settings(settings)
    snapshot = Catalog.open(catalog).snapshot(as_known)
    if schedule:
        snapshot.versions(schedule)
    tally: Counter[str] = Counter()
    billed = bill_file(snapshot, usage, accounts, ref=schedule, facts=facts, options=usage_options)
    suffix = output.suffix.lower() if output else ""
    form = form or ("jsonl" if suffix in (".jsonl", ".ndjson") else None)
    shape = form or ("json" if as_json or suffix == ".json" else "csv")
    if isinstance(sys.stdout, TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    with (
        output.open("w", encoding="utf-8", newline="") if output else nullcontext(sys.stdout) as out
    ):
        write_results(out, _counted(billed, tally), shape)
    warn(
        f"{tally['bills']:,} bills for {tally['billed']:,} accounts; {tally['failed']:,} failed."
        + f" {tally['missing']:,} bills lack a charge: see `missing`." * bool(tally["missing"])
        + f" {tally['review']:,} are on records that wait for review." * bool(tally["review"])
    )
    if tally["failed"]:
        raise typer.Exit(FAILED)
    finish(needs_review=bool(tally["review"]))


def _counted(results: Iterable[AccountBills], tally: Counter[str]) -> Iterator[AccountBills]:
    """Counts them, names the first failures, and shows progress on a terminal."""
    for result in results:
        tally["failed" if result.error else "billed"] += 1
        tally["bills"] += len(result.bills)
        tally["missing"] += sum(bool(bill.missing) for bill in result.bills)
        tally["review"] += sum(bill.needs_review for bill in result.bills)
        if result.error and tally["failed"] <= MOST_ERRORS_SHOWN:
            warn(one_line(f"account {result.account}: {result.error}"))
        elif sys.stderr.isatty() and not sys.stdout.isatty() and tally["billed"] % 10 == 0:
            print(f"{tally['billed']:,} accounts", end="\r", file=sys.stderr)
        yield result
