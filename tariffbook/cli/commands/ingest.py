"""`tariffbook ingest`"""

from typing import Annotated

import typer

from extract.hints import Hints
from tariffbook.cli.intake import options
from tariffbook.cli.options import DEFAULT_CATALOG, CatalogOption, JsonOption
from tariffbook.intake.stop import Stop, Stopped
from tariffbook.intake.workers.pool import TIME_LIMIT, open_pool


def command(
    sources: Annotated[
        list[str],
        typer.Argument(
            metavar="SOURCE...",
            help="A PDF or text file, a folder, a zip archive, a saved e-mail or an http(s) URL.",
        ),
    ],
    utility: options.UtilityOption = None,
    schedule: options.ScheduleOption = None,
    effective: options.EffectiveOption = None,
    workers: options.WorkersOption = None,
    scheduler: options.SchedulerOption = None,
    timeout: options.TimeoutOption = TIME_LIMIT,
    log: options.LogOption = None,
    push: options.PushOption = None,
    webhook: options.WebhookOption = None,
    catalog: CatalogOption = DEFAULT_CATALOG,
    as_json: JsonOption = False,
) -> None:
    """Read filings into the catalogue, one commit each.

    Exits 0 if all went live, 3 if something waits for review, and 1 if a file was not stored.

    Example: tariffbook ingest fixtures/sample-filing.pdf
    """
    hints = Hints(utility, schedule, effective)
    try:
        with Stop().on_signals() as stop:
            from tariffbook.cli.intake.session import Session, finish
            from tariffbook.intake.run import ingest_through

            session = Session(catalog, quiet=as_json, log=log, push=push, webhook=webhook)
            with session.pipeline(open_pool(workers, scheduler, timeout), stop) as pipeline:
                reports = ingest_through(pipeline, sources, hints)
    except Stopped as stopped:
        typer.echo("Stopped. What was committed stands; run the same command to go on.", err=True)
        raise typer.Exit(128 + stopped.number) from None
    finish(reports, as_json=as_json)
