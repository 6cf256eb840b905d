"""The redline between two versions, as a page of the site and as a file that stands alone."""

from importlib.resources import files

from catalog.diff import diff_records
from catalog.errors import CatalogError
from catalog.snapshot import Snapshot
from tariffbook.analysis.impact import bill_impact
from tariffbook.web.links import Links
from tariffbook.web.templating import render
from tariffs.errors import TariffError
from tariffs.facts import facts_taken
from tariffs.schema import Record


def redline_values(snapshot: Snapshot, old: Record, new: Record) -> dict[str, object]:
    impact, no_impact = None, None
    if old.kind == new.kind == "schedule":
        try:
            impact = bill_impact(snapshot, old.ref, new.ref, facts=_first_choices(old, new))
        except CatalogError:
            raise
        except TariffError as error:
            no_impact = str(error)
    diff = diff_records(old, new)
    return {"old": old, "new": new, "diff": diff, "impact": impact, "no_impact": no_impact}


def _first_choices(old: Record, new: Record) -> dict[str, str]:
    """For each choice that has no default, its first value. The impact says what was assumed."""
    facts = (fact for record in (old, new) for fact in facts_taken(record))
    values = {
        f.name: ("no",) if f.kind == "flag" else f.choices for f in facts if f.default is None
    }
    return {name: choices[0] for name, choices in values.items() if choices}


def printable_redline(snapshot: Snapshot, old: Record, new: Record) -> str:
    """One HTML file, with no link and nothing to load."""
    style = (files("tariffbook.web") / "static" / "document.css").read_text("utf-8")
    values = redline_values(snapshot, old, new)
    return render(
        "printable.html", Links(served=False), style=style, commit=snapshot.commit, **values
    )
