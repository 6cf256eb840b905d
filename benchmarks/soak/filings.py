"""Small invented filings, in our own words, whose right prices are known."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

VERSIONS_A_SCHEDULE = 10

_SHEET = """\
Duke Energy Progress, LLC
(North Carolina Only)

GENERAL SERVICE
SCHEDULE {code}-{version}

AVAILABILITY

This Schedule is available to nonresidential customers.

MONTHLY RATE

A. ${monthly} Customer Charge

B. Energy Charge:

{cents}¢ per kWh for all kWh

Supersedes Schedule {code}-{earlier}
Effective for service rendered on and after {effective:%B} 1, {effective:%Y}
NCUC Docket No. E-2, Sub {docket}

"""


class Generated(NamedTuple):
    name: str
    data: bytes
    prices: dict[str, set[Decimal]]
    """In dollars, by the ref of each record that it should give."""


def generate(number: int) -> Generated:
    """Each holds two schedules, so that half of one would show. Neighbours amend one another."""
    family, step = divmod(number, VERSIONS_A_SCHEDULE)
    letters = "".join(chr(ord("A") + int(digit)) for digit in str(family))
    version, text, prices = 11 + step, "", {}
    for offset, code in enumerate((f"GX{letters}", f"GY{letters}")):
        monthly = Decimal(2000 + 100 * offset + step).scaleb(-2)
        cents = Decimal(10_000 + 500 * offset + number % 2000).scaleb(-3)
        text += _SHEET.format(
            code=code,
            version=version,
            earlier=version - 1,
            monthly=monthly,
            cents=cents,
            effective=date(2010 + step, 1, 1),
            docket=1000 + number,
        )
        prices[f"dep/{code}@{version}"] = {monthly, cents / 100}
    return Generated(f"filing-{number:04}.txt", text.encode(), prices)


def deliver(filings: Iterable[Generated], folder: Path) -> list[str]:
    """Writes them to a folder, and returns their paths from that folder's parent."""
    folder.mkdir(parents=True, exist_ok=True)
    paths = []
    for filing in filings:
        (folder / filing.name).write_bytes(filing.data)
        paths.append(f"{folder.name}/{filing.name}")
    return paths
