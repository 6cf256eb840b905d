"""Runs the recognisers over a sheet, the particular before the general."""

from extract.grammar.accounting import account_for_the_rest
from extract.grammar.clauses.availability import is_residential, read_availability
from extract.grammar.clauses.charges import read_charges
from extract.grammar.clauses.demands import (
    check_demands_are_whole,
    read_demand_months,
    read_demands,
)
from extract.grammar.clauses.fees import read_fees
from extract.grammar.clauses.holidays import read_holidays
from extract.grammar.clauses.hours import read_hours
from extract.grammar.clauses.informational import (
    read_doubled_rows,
    read_informational,
    read_repeats,
)
from extract.grammar.clauses.items import read_items
from extract.grammar.clauses.minimums import read_minimums
from extract.grammar.clauses.other_rates import read_other_rates
from extract.grammar.clauses.power_factor import read_power_factor
from extract.grammar.clauses.proration import read_proration
from extract.grammar.clauses.rider_tables import read_rider_tables
from extract.grammar.clauses.riders import read_riders, read_unpriced
from extract.grammar.clauses.summaries import read_summary
from extract.grammar.draft import Draft
from extract.grammar.losses import check_for_lost_lines
from extract.grammar.outline import Passage
from extract.grammar.provisions import finish_provisions, read_provisions
from extract.sheet import Reading, Sheet
from tariffs.schema import Section, Terms

RECOGNISERS = (
    read_availability,
    read_informational,
    read_doubled_rows,
    read_summary,
    read_provisions,
    read_holidays,
    read_hours,
    read_demands,
    read_power_factor,
    read_other_rates,
    read_rider_tables,
    read_fees,
    read_items,
    read_repeats,
    read_charges,
    read_minimums,
    read_demand_months,
    read_proration,
    read_riders,
    read_unpriced,
    finish_provisions,
    account_for_the_rest,
    check_for_lost_lines,
    check_demands_are_whole,
)


def read_terms(sheet: Sheet) -> Reading:
    draft = Draft(sheet)
    for recognise in RECOGNISERS:
        recognise(draft)
    return Reading(
        terms=_terms(draft),
        sections=_sections(draft.passages),
        findings=tuple({finding.id: finding for finding in draft.findings}.values()),
        amounts=tuple(amount for _, amount in sorted(draft.amounts.items())),
        outline=tuple((len([*each.above()]), _printed(each)) for each in draft.passages),
    )


def _terms(draft: Draft) -> Terms:
    return Terms(
        residential=is_residential(draft),
        charges=tuple(draft.charges),
        demands=tuple(draft.demands.values()),
        minimums=tuple(draft.minimums),
        seasons=tuple(draft.seasons.values()),
        clocks=tuple(draft.clocks),
        holidays=draft.holidays,
        provisions=tuple(draft.provisions),
        riders=tuple(draft.riders),
        applies=draft.applies,
        unpriced=tuple(draft.unpriced),
        facts=tuple(draft.facts.values()),
        availability=tuple(draft.availability),
        totals=tuple(draft.totals),
        notes=tuple(draft.notes),
    )


def _printed(passage: Passage) -> str:
    cells = "  ".join(field.text.plain for field in passage.strip.fields)
    return f"{passage.strip.marker.plain} {cells}".strip()


def _sections(passages: list[Passage]) -> tuple[Section, ...]:
    sections: list[tuple[str, list[str]]] = [("", [])]
    for passage in passages:
        if passage.is_heading:
            sections.append((_printed(passage), []))
        else:
            sections[-1][1].append(_printed(passage))
    return tuple(
        Section(heading=heading, text="\n".join(lines))
        for heading, lines in sections
        if heading or lines
    )
