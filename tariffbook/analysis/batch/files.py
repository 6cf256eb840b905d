"""A long file of usage and a table of accounts, billed account by account."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import pyarrow as pa

from catalog.snapshot import Snapshot
from catalog.store import Catalog
from tariffbook.analysis.batch.grouping import rows_by_account
from tariffbook.analysis.batch.plain import plain_intervals
from tariffbook.analysis.batch.run import AccountBills, AccountUsage, bill_accounts
from tariffbook.analysis.batch.source import Source, open_source, text_rows
from tariffs.account import Facts, by_fact_name
from tariffs.usage.formats.columns import ACCOUNT_HEADING
from tariffs.usage.formats.load import read_dates, usage_headings
from tariffs.usage.formats.options import NO_OPTIONS, UsageOptions, time_zone
from tariffs.usage.formats.table import Table
from tariffs.usage.formats.table_file import is_aside
from tariffs.usage.formats.tabular import usage_from_table
from tariffs.usage.model import Span, Usage

_ACCOUNT_OR_LIKE = rf"{ACCOUNT_HEADING}|(customer|meter|site)( ?id)?|id"
_SCHEDULE = "schedule|ref|tariff|rate( schedule)?"
_REMARKS = "name|address|notes?|comments?|"


class _Terms(NamedTuple):
    ref: str
    facts: dict[str, str]


def bill_file(
    catalog: Catalog | Snapshot,
    usage: Path,
    accounts: Path | None = None,
    *,
    ref: str | None = None,
    facts: Facts | None = None,
    options: UsageOptions = NO_OPTIONS,
) -> Iterator[AccountBills]:
    """`ref` and `facts` hold wherever the table of accounts is silent.

    A fault in either file as a whole is raised at once. Accounts that cannot be matched up come
    last.
    """
    listed = _read_accounts(accounts, ref) if accounts else {}
    needs = [_ACCOUNT_OR_LIKE, *usage_headings(options)]
    source = open_source(usage, needs, options, "`account,from,to,kwh` or `account,start,kwh`")
    column = _account_column(source.header)
    load = partial(_usage, source, column, read_dates(options))
    shared = by_fact_name(facts)
    faults: list[AccountBills] = []

    def matched() -> Iterator[AccountUsage]:
        for account, rows in rows_by_account(source, column):
            if account not in listed and len(rows) == 1 and all(map(is_aside, text_rows(rows))):
                continue
            terms = listed.pop(account, None) or (ref and _Terms(ref, {}))
            if account and isinstance(terms, _Terms):
                yield AccountUsage(account, terms.ref, partial(load, rows), shared | terms.facts)
            elif account:
                why = str(terms or f"{accounts} does not list it; add it, or give --schedule")
                faults.append(AccountBills(account, [], why))
            elif stray := text_rows(rows):
                why = f"{usage}, line {stray[0].line}: {len(stray):,} row(s) name no account"
                faults.append(AccountBills("", [], why))

    def results() -> Iterator[AccountBills]:
        yield from bill_accounts(catalog, matched(), read_files=True)
        yield from faults
        for account, terms in listed.items():
            why = terms if isinstance(terms, str) else f"{usage} has no usage for it"
            yield AccountBills(account, [], why)

    return results()


def _account_column(table: Table) -> int:
    found = table.find(ACCOUNT_HEADING)
    return table.need(f"account|{_ACCOUNT_OR_LIKE}") if found is None else found


def _usage(
    source: Source, column: int, bills: tuple[Span, ...], rows: pa.Table, zone: str
) -> Usage:
    header = source.header
    others = {words: place for place, words in enumerate(header.words) if place != column}
    as_it_is = replace(header.options, read_dates=None) == NO_OPTIONS and header.separator != ";"
    # The account, the start, the energy and the line, with no column of cells that spilled over.
    if as_it_is and others.keys() == {"start", "kwh"} and rows.num_columns == 4:
        start, kwh = rows.column(others["start"]), rows.column(others["kwh"])
        if intervals := plain_intervals(start, kwh, zone, bills):
            return intervals
    return usage_from_table(source.table(rows, without=column), time_zone(zone), bills)


def _read_accounts(path: Path, ref: str | None) -> dict[str, _Terms | str]:
    """Each account's schedule and facts, or what is wrong with its row."""
    needs = [_ACCOUNT_OR_LIKE] if ref else [_ACCOUNT_OR_LIKE, _SCHEDULE]
    source = open_source(path, needs, NO_OPTIONS, "`account,schedule,phase`")
    column = _account_column(source.header)
    schedule = source.header.find(_SCHEDULE) if ref else source.header.need(_SCHEDULE)
    passed_over = {column, schedule, *source.header.find_all(_REMARKS)}
    names = {
        place: "_".join(words.split())
        for place, words in enumerate(source.header.words)
        if place not in passed_over
    }
    listed: dict[str, _Terms | str] = {}
    for line, cells in (
        row for batch in (source.slowly or source.batches)() for row in text_rows(batch)
    ):
        account, width = cells[column], len(source.header.headings)
        own = (schedule is not None and cells[schedule]) or ref
        terms = _Terms(own or "", {name: cells[at] for at, name in names.items() if cells[at]})
        faults = {
            "it has more cells than the header; put a list in quotes": any(cells[width:]),
            "it names no schedule": not own,
            "the account is listed twice, differently": listed.get(account, terms) != terms,
        }
        fault = next((words for words, holds in faults.items() if holds), None)
        listed[account] = f"{path}, line {line}: {fault}" if fault else terms
    return listed
