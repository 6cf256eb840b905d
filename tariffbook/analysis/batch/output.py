"""A batch's results, written as they come."""

import json
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Literal, TextIO

from catalog.export.cells import Cell, write_csv
from tariffbook.analysis.batch.run import AccountBills
from tariffs.numbers import plain

COLUMNS = (
    *("account", "from", "to", "kwh", "total", "refs", "missing", "notes"),
    *("needs_review", "commit", "error"),
)


def write_results(
    out: TextIO, results: Iterable[AccountBills], form: Literal["csv", "jsonl", "json"]
) -> None:
    """One row or object for each bill, and one for each account that failed."""
    if form == "csv":
        write_csv(out, COLUMNS, _rows(results))
    elif form == "jsonl":
        out.writelines(f"{text}\n" for text in _objects(results))
    else:
        out.write("[")
        out.writelines(f"{',' * bool(n)}\n{text}" for n, text in enumerate(_objects(results)))
        out.write("\n]\n")


def _rows(results: Iterable[AccountBills]) -> Iterator[list[Cell]]:
    for account, bills, error in results:
        if error:
            yield [account, *[None] * (len(COLUMNS) - 2), error]
        for bill in bills:
            kwh = None if bill.kwh is None else Decimal(plain(bill.kwh))
            lists = (" ".join(bill.refs), "; ".join(bill.missing), " ".join(bill.notes))
            figures = (bill.first, bill.last, kwh, bill.total)
            yield [account, *figures, *lists, bill.needs_review, bill.commit, None]


def _objects(results: Iterable[AccountBills]) -> Iterator[str]:
    for account, bills, error in results:
        if error:
            yield json.dumps({"account": account, "error": error})
        for bill in bills:
            yield json.dumps({"account": account} | bill.to_json())
