"""`tariffbook reextract`"""

import sys
from contextlib import closing
from typing import Annotated

import typer

from tariffbook.cli import output
from tariffbook.cli.intake import options
from tariffbook.cli.options import DEFAULT_CATALOG, CatalogOption, JsonOption
from tariffbook.intake.workers.pool import TIME_LIMIT, open_pool


def command(
    filings: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[FILING]...",
            help="A stored filing's name, or the start of its hash. By default, all of them.",
        ),
    ] = None,
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Commit without asking.")] = False,
    workers: options.WorkersOption = None,
    scheduler: options.SchedulerOption = None,
    timeout: options.TimeoutOption = TIME_LIMIT,
    catalog: CatalogOption = DEFAULT_CATALOG,
    as_json: JsonOption = False,
) -> None:
    """Read the stored filings again, show what would change, and commit it if you agree.

    Each is read with the hints that it came with. Analysts' corrections stay in place.

    Example: tariffbook reextract --yes
    """
    from catalog.store import Catalog
    from tariffbook.cli.intake.progress import Bars
    from tariffbook.cli.intake.revision import print_ending, print_revision
    from tariffbook.intake.dispatch import Dispatcher
    from tariffbook.intake.reread import read_again
    from tariffbook.intake.stop import Stop

    book = Catalog.open(catalog)
    with closing(open_pool(workers, scheduler, timeout)) as pool, closing(Bars()) as bars:
        rereading = read_again(book, filings or (), Dispatcher(pool, Stop(), bars.show))
    revision = rereading.revise(commit=yes and as_json)
    if as_json:
        output.print_json(revision)
    else:
        print_revision(revision)
        may_ask = sys.stdin.isatty() and sys.stdout.isatty()
        if revision.differs and (yes or (may_ask and typer.confirm("Commit these changes?"))):
            revision = rereading.revise(commit=True)
        print_ending(revision)
    if revision.unreadable:
        raise typer.Exit(output.FAILED)
    output.finish(needs_review=revision.needs_review or (revision.differs and not revision.commit))
