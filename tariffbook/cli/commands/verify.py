"""`tariffbook verify`"""

import sys
from collections.abc import Iterable

import typer

from catalog.store import Catalog
from tariffbook.cli.options import DEFAULT_CATALOG, AsKnownOption, CatalogOption, JsonOption
from tariffbook.cli.output import FAILED, one_line, print_json, say


def command(
    catalog: CatalogOption = DEFAULT_CATALOG,
    as_known: AsKnownOption = None,
    as_json: JsonOption = False,
) -> None:
    """Check the schema, chains, hashes and outside changes, and read each cited price again.

    Example: tariffbook verify
    """
    from catalog.verify import Audit
    from tariffbook.citations import Citations

    snapshot = Catalog.open(catalog).snapshot(as_known)
    audit, citations = Audit(snapshot), Citations(snapshot)
    audit.check_repository(work_tree=as_known is None)
    audit.check_filings()
    versions = waiting = 0
    for record in audit.checked_records():
        versions += 1
        waiting += record.needs_review
        citations.take(record)
    citations.check(audit.filings, _with_progress)
    faults, prices = [*audit.faults, *citations.faults], citations.counts
    if as_json:
        print_json(
            {
                "sound": not faults,
                "commit": snapshot.commit,
                "versions": versions,
                "needs_review": waiting,
                "filings": len(audit.filings),
                "prices": prices,
                "faults": [fault._asdict() for fault in faults],
                "notes": [note._asdict() for note in citations.notes],
            }
        )
    else:
        for kind, colour, found in (("note", "yellow", citations.notes), ("FAULT", "red", faults)):
            for fault in found:
                say(one_line(f"{kind} ({fault.check}) {fault.subject}: {fault.message}"), colour)
        say(f"Filings: {len(audit.filings)}. Versions: {versions}; waiting for review: {waiting}.")
        say(
            f"Prices confirmed in their filings: {prices['confirmed']}. Not read again: "
            f"{prices['scanned']} on scans, {prices['entered']} from analysts."
        )
        verdict = f"Faults: {len(faults)}." if faults else "The catalogue is sound."
        say(verdict, "red" if faults else "green", bold=True)
    if faults:
        raise typer.Exit(FAILED)


def _with_progress(filings: list[str]) -> Iterable[str]:
    if not sys.stderr.isatty():
        return filings
    from rich.console import Console
    from rich.progress import track

    return track(filings, "Reading citations", console=Console(stderr=True), transient=True)
