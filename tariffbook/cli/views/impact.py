"""A bill impact on a terminal."""

from catalog.describe.figures import describe_money
from tariffbook.analysis.cases import Change
from tariffbook.analysis.impact import Impact
from tariffbook.cli.output import one_line, print_section, print_table, say


def _cells(change: Change) -> list[str]:
    percent = "" if not change.percent else f"{change.percent:+f}%"
    step = describe_money(change.change, signed=True)
    return [describe_money(change.old), describe_money(change.new), step, percent]


def print_impact(impact: Impact) -> None:
    say(f"{impact.old} to {impact.new}", bold=True)
    heads = ["Old", "New", "Change", "Percent"]
    if len(impact.cases) == 1:
        case = impact.cases[0]
        say(f"{one_line(case.label)}, {case.first} to {case.last}")
        say()
        added = [("Base rates", case.base), *case.added] if case.added else []
        lines = (*case.charges, *added, ("Total", case.total))
        rows = [[label, *_cells(change)] for label, change in lines]
        print_table(rows, ["Charge", *heads], right=range(1, 5), indent=2)
    else:
        for title, part in (("Base rates", "base"), ("With added riders", "total")):
            if part == "base" or impact.adds_riders:
                say()
                say(title if impact.adds_riders else "Monthly bills", bold=True)
                rows = [
                    [
                        ", ".join(filter(None, (case.season, case.label))),
                        *_cells(getattr(case, part)),
                    ]
                    for case in impact.cases
                ]
                print_table(rows, ["Usage", *heads], right=range(1, 5), indent=2)
    print_section(
        "The step, by the riders that the prices include", (s.words for s in impact.steps)
    )
    print_section("Assumed", impact.assumptions)
    print_section("Not priced, and so not in the totals", impact.missing, "yellow")
    print_section("Notes", impact.notes)
