"""`tariffbook list`"""

from typing import Annotated

import typer

from catalog.entry import Entry
from catalog.listing import version_row
from catalog.store import Catalog
from tariffbook.cli.options import DEFAULT_CATALOG, AsKnownOption, CatalogOption, JsonOption
from tariffbook.cli.output import print_json, print_table, say


def command(
    name: Annotated[
        str | None, typer.Argument(help="Only this utility or schedule, such as dep or dep/SGS.")
    ] = None,
    catalog: CatalogOption = DEFAULT_CATALOG,
    as_known: AsKnownOption = None,
    as_json: JsonOption = False,
) -> None:
    """List the versions in the catalogue, each schedule's oldest first.

    Example: tariffbook list dep/SGS
    """
    snapshot = Catalog.open(catalog).snapshot(as_known)
    entries = snapshot.entries() if name is None else snapshot.entries_of(name)
    if as_json:
        print_json([version_row(entry) for entry in entries])
    elif not entries:
        say("The catalogue holds no versions. Add some with `tariffbook ingest FILE`.")
    else:
        rows = ((e.ref, e.kind, e.effective or "no date", _notes(e), e.title[:50]) for e in entries)
        print_table(rows, ("Version", "Kind", "Effective", "Notes", "Title"))
        if waiting := sum(entry.needs_review for entry in entries):
            say(f"\nWaiting for review: {waiting} of {len(entries)}. See `tariffbook review`.")


def _notes(entry: Entry) -> str:
    notes = {
        "needs review": entry.needs_review,
        "from a redline": entry.recovered,
        f"ends {entry.ends}": entry.ends,
    }
    return ", ".join(note for note, holds in notes.items() if holds)
