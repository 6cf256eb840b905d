"""`tariffbook diff`"""

import sys
from pathlib import Path
from typing import Annotated

import typer

from catalog.diff import diff_records
from catalog.errors import NotFoundError
from catalog.store import Catalog
from tariffbook.cli.options import DEFAULT_CATALOG, AsKnownOption, CatalogOption, JsonOption
from tariffbook.cli.output import finish, print_json, warn
from tariffbook.cli.views.redline import print_diff


def command(
    old: Annotated[str, typer.Argument(metavar="OLD", help="The earlier version.")],
    new: Annotated[
        str | None,
        typer.Argument(
            metavar="NEW", help="The later version. Without it, OLD is set against its predecessor."
        ),
    ] = None,
    html: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Write a printable redline to this file, or - for stdout."
        ),
    ] = None,
    whole: Annotated[bool, typer.Option("--whole", help="Print unchanged text too.")] = False,
    as_json: JsonOption = False,
    as_known: AsKnownOption = None,
    catalog: CatalogOption = DEFAULT_CATALOG,
) -> None:
    """Show what changed between two versions: prices, rules and wording.

    Example: tariffbook diff SGS-74 SGS-76 --html redline.html
    """
    to_stdout = html == Path("-")
    if as_json and to_stdout:
        raise typer.BadParameter("with --json, give a file to write.", param_hint="--html")
    snapshot = Catalog.open(catalog).snapshot(as_known)
    later = snapshot.find(old if new is None else new)
    earlier = snapshot.previous(later) if new is None else snapshot.find(old)
    if earlier is None:
        raise NotFoundError(f"no approved version before {later.ref} is held. Name two versions.")
    before, after = snapshot.record(earlier), snapshot.record(later)
    if html:
        from tariffbook.web.redline import printable_redline

        page = printable_redline(snapshot, before, after).encode()
        if to_stdout:
            sys.stdout.buffer.write(page)
        else:
            html.write_bytes(page)
            warn(f"Wrote {html}")
    if as_json:
        print_json(diff_records(before, after))
    elif not html:
        print_diff(diff_records(before, after), before, after, whole=whole)
    finish(needs_review=before.needs_review or after.needs_review)
