"""`tariffbook review`"""

import subprocess
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from catalog.review.decision import Decision, ReviewError
from catalog.review.queue import Waiting, queue, queue_of, waiting_in
from catalog.snapshot import Snapshot
from catalog.store import Catalog
from tariffbook.cli.options import (
    DEFAULT_CATALOG,
    AsKnownOption,
    CatalogOption,
    JsonOption,
    parse_settings,
)
from tariffbook.cli.output import finish, print_json, say, warn
from tariffbook.cli.views.findings import print_queue


def command(
    name: Annotated[
        str | None,
        typer.Argument(
            metavar="[REF]",
            help="A version, or a filing's name or hash. To list, a schedule or utility too.",
        ),
    ] = None,
    accept: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Settle this finding.")
    ] = None,
    charge: Annotated[
        str | None,
        typer.Option(metavar="N", help="The charge to change, by its number in `rates`."),
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="FIELD=VALUE", help="A new value, in the charge or record."),
    ] = None,
    add: Annotated[
        bool, typer.Option("--add", help="Add a charge; --set its label, price and unit.")
    ] = False,
    remove: Annotated[bool, typer.Option("--remove", help="Remove the --charge.")] = False,
    pick: Annotated[
        str | None, typer.Option(metavar="COPY", help="Settle a conflict: this copy stands.")
    ] = None,
    undo: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="Withdraw this correction.")
    ] = None,
    reason: Annotated[str | None, typer.Option(metavar="TEXT", help="Why; it is kept.")] = None,
    by: Annotated[
        str | None, typer.Option(metavar="NAME", help="Your name; by default git's user.name.")
    ] = None,
    catalog: CatalogOption = DEFAULT_CATALOG,
    as_known: AsKnownOption = None,
    as_json: JsonOption = False,
) -> None:
    """List what waits for review, or settle it: accept a finding, or correct a record.

    Example: tariffbook review dep/SGS@76 --charge 2 --set price=12.811c --reason "See page 3"
    """
    edits = bool(settings or add or remove or charge)
    if not (edits or accept or pick or undo or reason):
        _list(Catalog.open(catalog).snapshot(as_known), name, as_json=as_json)
        return
    if name is None or not reason:
        raise typer.BadParameter("a decision needs a REF and a --reason.")
    if as_known:
        raise typer.BadParameter("the past cannot be changed; leave out --as-known.")
    if (undo and (edits or accept or pick)) or (remove and (add or settings)) or (add and charge):
        raise typer.BadParameter("make one change at a time.")
    values = parse_settings(settings)
    opened = Catalog.open(catalog)
    analyst = by or _git_user(opened.path)
    decision = Decision(analyst, reason, accept or (), charge, values, add, remove, pick, undo)
    outcome = opened.review(name, decision)
    for warning in outcome.warnings:
        warn(f"warning: {warning}")
    waiting = [item for filing in outcome.filings for item in waiting_in(filing)]
    waiting += [item for c in outcome.changes if c.after for item in waiting_in(c.after)]
    if as_json:
        print_json({"commit": outcome.commit, "waiting": [_row(item) for item in waiting]})
    else:
        print_queue(waiting)
        left = "The findings above still wait." if waiting else "Nothing else waits on it."
        say(f"Committed {str(outcome.commit)[:12]} as {analyst}. {left}")
    finish(needs_review=bool(waiting))


def _git_user(folder: Path) -> str:
    with suppress(OSError):
        asked = ["git", "config", "user.name"]
        if name := subprocess.run(asked, cwd=folder, capture_output=True).stdout.strip():
            return name.decode("utf-8", "replace")
    raise ReviewError("git has no user.name to commit this under. Give --by 'Your Name'.")


def _row(item: Waiting) -> dict[str, object]:
    about = {"ref": item.subject, "id": item.finding.id, "place": item.place}
    return about | item.finding.model_dump(mode="json", exclude={"accepted"})


def _list(snapshot: Snapshot, name: str | None, *, as_json: bool) -> None:
    waiting = queue_of(snapshot, name) if name else queue(snapshot)
    if as_json:
        print_json([_row(item) for item in waiting])
    elif waiting:
        print_queue(waiting)
        first = waiting[0]
        say(f"Findings waiting: {len(waiting)}. Settle one that needs no change like this:")
        say(f'  tariffbook review {first.subject} --accept {first.finding.id} --reason "..."')
        say("`tariffbook review --help` shows how to correct, add or remove a value.")
    else:
        say("Nothing waits for review.")
    finish(needs_review=bool(waiting))
