"""Lists of versions with their changes, for people, scripts and spreadsheets."""

import sys
from collections.abc import Iterator, Sequence

import typer

from catalog.describe.figures import describe_price, describe_unit
from catalog.describe.records import describe_dockets
from catalog.export.cells import Cell, write_csv
from catalog.history import Revision
from tariffbook.cli.output import finish, one_line, print_json, print_table, say
from tariffbook.cli.views.redline import print_prices, print_rules

_VERSION = ("ref", "status", "needs_review", "effective", "dockets", "commit", "previous", "gap")
_CHANGE = ("what", "key", "label", "unit", "old", "new", "change", "percent", "row_date")


def report(revisions: Sequence[Revision], *, as_json: bool, as_csv: bool) -> None:
    if as_json and as_csv:
        raise typer.BadParameter("give --json or --csv, not both.")
    if as_json:
        print_json(revisions)
    elif as_csv:
        write_csv(sys.stdout, _VERSION + _CHANGE, _csv_rows(revisions))
    else:
        for revision in revisions:
            _print_revision(revision)
        say(_summary(revisions))
    finish(needs_review=any(revision.needs_review for revision in revisions))


def _summary(revisions: Sequence[Revision]) -> str:
    counts = {
        "Versions": len(revisions),
        "price changes": sum(len(r.prices) for r in revisions if r.status == "approved"),
        "proposed price changes": sum(len(r.prices) for r in revisions if r.status != "approved"),
        "gaps": sum(bool(revision.gap) for revision in revisions),
    }
    shown = (f"{what}: {n}" for place, (what, n) in enumerate(counts.items()) if n or not place)
    return f"{'; '.join(shown)}."


def _print_revision(revision: Revision) -> None:
    if revision.gap:
        say(f"... gap: {revision.gap}", "yellow")
    when = f"effective {revision.effective}" if revision.effective else "no effective date"
    when += f", through {revision.ends}" if revision.ends else ""
    mark = "" if revision.status == "approved" else "  NOT IN FORCE"
    say(f"{revision.ref}  {when}{mark}", "yellow" if mark else None, bold=True)
    commits = ", ".join(commit[:10] for commit in revision.later_commits)
    facts = (
        revision.dockets and f"docket {describe_dockets(revision.dockets)}",
        revision.ordered and f"order of {revision.ordered}",
        f"commit {revision.commit[:10]} of {revision.known:%Y-%m-%d}",
        commits and f"changed in {commits}",
    )
    say(f"  {one_line(' | '.join(fact for fact in facts if fact))}")
    for warning in revision.warnings:
        say(f"  Note: {warning}.", "yellow")
    if revision.previous is None:
        say("  No earlier approved version is held to compare it with.")
    else:
        say(f"  {'Changes' if revision.prices else 'No price changed'} from {revision.previous}")
    changed = {price.key for price in revision.prices}
    steady = (
        (f"{level.label}, {describe_unit(level.unit)}", describe_price(level.price, level.unit))
        for level in revision.levels
        if level.key not in changed
    )
    print_table(steady, right=[1], indent=2)
    print_prices(revision.prices)
    print_rules(revision.rules)
    say()


def _csv_rows(revisions: Sequence[Revision]) -> Iterator[list[Cell]]:
    """A version with no change still has a row, so that none is missing from the sheet."""
    for revision in revisions:
        fields = {**dict(revision), "dockets": "; ".join(revision.dockets)}
        for change in list(_changes(revision)) or [{"what": "version"}]:
            yield [*(fields[name] for name in _VERSION), *map(change.get, _CHANGE)]


def _changes(revision: Revision) -> Iterator[dict[str, Cell]]:
    for price in revision.prices:
        state = "added" if price.old is None else "removed" if price.new is None else "changed"
        yield {**dict(price), "what": f"price {state}", "row_date": price.effective}
    changed = {price.key for price in revision.prices}
    for level in revision.levels:
        if level.key not in changed:
            yield {**dict(level), "what": "price", "new": level.price}
    for rule in revision.rules:
        yield {**dict(rule), "what": "rule", "label": rule.name}
