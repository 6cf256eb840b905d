"""The redline between two versions, as a page of the site and as a file that stands alone."""

from importlib.resources import files

from catalog.diff import diff_records
from catalog.snapshot import Snapshot
from tariffbook.web.links import Links
from tariffbook.web.templating import render
from tariffs.schema import Record


def redline_values(snapshot: Snapshot, old: Record, new: Record) -> dict[str, object]:
    return {"old": old, "new": new, "diff": diff_records(old, new)}


def printable_redline(snapshot: Snapshot, old: Record, new: Record) -> str:
    """One HTML file, with no link and nothing to load."""
    style = (files("tariffbook.web") / "static" / "document.css").read_text("utf-8")
    values = redline_values(snapshot, old, new)
    return render(
        "printable.html", Links(served=False), style=style, commit=snapshot.commit, **values
    )
