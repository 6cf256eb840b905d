"""`tariffbook watch`"""

from pathlib import Path
from typing import Annotated

import typer

from extract.hints import Hints
from tariffbook.cli import output
from tariffbook.cli.intake import options
from tariffbook.cli.options import DEFAULT_CATALOG, CatalogOption, JsonOption
from tariffbook.intake.stop import Stop, Stopped
from tariffbook.intake.workers.pool import TIME_LIMIT, open_pool
from tariffs.errors import TariffError


def command(
    folder: Annotated[Path, typer.Argument(metavar="FOLDER", help="The inbox.")],
    once: Annotated[bool, typer.Option("--once", help="Take what is there now, and end.")] = False,
    urls: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Also follow the addresses in this file, one a line."),
    ] = None,
    every: Annotated[
        float, typer.Option(min=0.1, metavar="SECONDS", help="How often to ask each address.")
    ] = 3600,
    settle: Annotated[
        float,
        typer.Option(min=0, metavar="SECONDS", help="How long a file must lie unchanged."),
    ] = 2,
    utility: options.UtilityOption = None,
    workers: options.WorkersOption = None,
    scheduler: options.SchedulerOption = None,
    timeout: options.TimeoutOption = TIME_LIMIT,
    log: options.LogOption = None,
    push: options.PushOption = None,
    webhook: options.WebhookOption = None,
    catalog: CatalogOption = DEFAULT_CATALOG,
    as_json: JsonOption = False,
) -> None:
    """Ingest what arrives in a folder, until stopped.

    Each file then moves to FOLDER/done with its report, or to FOLDER/set-aside with its reason.

    Example: tariffbook watch inbox --once
    """
    if as_json and not once:
        raise typer.BadParameter("it needs --once; follow the --log instead.", param_hint="--json")
    if not folder.is_dir():
        raise TariffError(f"{folder} is not a folder. Make the inbox first, or check the path.")
    if folder.resolve().is_relative_to(catalog.resolve()):
        raise TariffError(f"{folder} is inside the catalogue. Keep the inbox somewhere else.")
    hints = Hints(utility)
    try:
        with Stop().on_signals() as stop:
            from tariffbook.cli.intake.session import Session, finish
            from tariffbook.intake.unattended.inbox import Inbox
            from tariffbook.intake.unattended.watcher import Watcher

            session = Session(catalog, quiet=as_json, log=log, push=push, webhook=webhook)
            ours = frozenset(path.resolve() for path in (catalog, session.log, urls) if path)
            inbox, pool = Inbox(folder, settle, skip=ours), open_pool(workers, scheduler, timeout)
            with session.pipeline(pool, stop, keep_reports=once) as pipeline:
                watcher = Watcher(pipeline, inbox, session.warn, hints, urls, every)
                if once:
                    watcher.once()
                else:
                    output.warn(f"Watching {folder}. The log is {session.log}.")
                    watcher.for_ever()
    except Stopped as stopped:
        output.warn("Stopped. Anything not yet committed is still in the inbox.")
        raise typer.Exit(128 + stopped.number if once else 0) from None
    finish(list(session.latest.values()), as_json=as_json)
