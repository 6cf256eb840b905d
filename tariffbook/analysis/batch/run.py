"""Bills accounts one after another, so that a bad one costs only itself."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from catalog.snapshot import Snapshot
from catalog.store import Catalog, snapshot_of
from tariffbook.billing import CatalogBiller
from tariffs.account import Facts
from tariffs.bill import Bill
from tariffs.errors import TariffError, UsageError
from tariffs.usage.model import Intervals, Span, Usage

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

MOST_BILLERS = 256


class AccountUsage(NamedTuple):
    account: str
    ref: str
    usage: Usage | Callable[[str], Usage]
    """Or a function that makes it, given the utility's time zone, and may raise TariffError."""
    facts: Facts | None = None


class AccountBills(NamedTuple):
    """All of an account's bills, or none and the reason."""

    account: str
    bills: list[Bill]
    error: str | None = None


def bill_accounts(
    catalog: Catalog | Snapshot, accounts: Iterable[AccountUsage], *, read_files: bool = False
) -> Iterator[AccountBills]:
    """One result for each account, as it is billed, all from one commit of the catalogue."""
    snapshot = snapshot_of(catalog)
    billers: dict[object, CatalogBiller] = {}
    for account, ref, usage, facts in accounts:
        try:
            key = (ref, *((name, _identity(value)) for name, value in (facts or {}).items()))
            biller = billers.pop(key, None) or CatalogBiller(
                snapshot, ref, facts, read_files=read_files
            )
            billers[key] = biller  # last in the order, so the least recently used goes first
            if len(billers) > MOST_BILLERS:
                del billers[next(iter(billers))]
            bills = biller.bill(usage(biller.timezone) if callable(usage) else usage)
        except TariffError as error:
            yield AccountBills(account, [], str(error))
        except Exception as error:  # not even a fault of ours may cost the other accounts
            yield AccountBills(account, [], f"it could not be billed ({error!r}); check its data")
        else:
            yield AccountBills(account, bills)


def _identity(value: object) -> object:
    """A fact that is not text or a number is the same only as itself; its biller keeps it alive."""
    return value if isinstance(value, str | int | float | None) else (type(value), id(value))


def bill_arrays(
    catalog: Catalog | Snapshot,
    ref: str,
    starts: ArrayLike,
    kwh: Iterable[ArrayLike],
    *,
    minutes: int,
    facts: Facts | None = None,
    reads: Sequence[Span] = (),
) -> Iterator[AccountBills]:
    """Bill each row of `kwh` as an account, named by its number from 0.

    `starts` are shared by all, as Unix seconds or UTC `datetime64`. NaN marks a gap.
    """
    import numpy as np

    stamps = np.asarray(starts)

    def intervals(row: ArrayLike, _zone: str) -> Intervals:
        try:
            values = np.asarray(row, dtype=np.float64)
        except (TypeError, ValueError):
            raise UsageError("the row holds something that is not a number") from None
        if values.shape != stamps.shape:
            raise UsageError(f"the row has {values.size} values for {stamps.size} starts")
        gaps = np.isnan(values)
        kept = ~gaps if gaps.any() else slice(None)
        return Intervals.from_kwh(stamps[kept], values[kept], minutes=minutes, reads=reads)

    rows = (AccountUsage(str(n), ref, partial(intervals, row), facts) for n, row in enumerate(kwh))
    return bill_accounts(catalog, rows)
