"""Gathers each account's rows from a long file in any order, holding only so many at once.

One pass finds where each account's rows lie. A file that is sorted by account then needs one more
pass; a file that is sorted by time needs one for each `MOST_ROWS` rows.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from tariffbook.analysis.batch.source import Source

MOST_ROWS = 2_000_000


@dataclass(slots=True)
class _Extent:
    """An account's rows: how many, and in which batches they start and end."""

    number: int
    first: int
    last: int = 0
    rows: int = 0


def rows_by_account(source: Source, column: int) -> Iterator[tuple[str, pa.Table]]:
    """Each account with all of its rows, in the file's order."""
    try:
        extents = _survey(source, column)
    except (pa.ArrowException, UnicodeError):
        if source.slowly is None:
            raise source.header.error(
                "the accounts are not named by text or numbers; check the column"
            ) from None
        source.batches = source.slowly
        extents = _survey(source, column)
    for wanted in _passes(list(extents.values())):
        yield from _gather(source, column, extents, wanted)


def _names(batch: pa.Table, column: int) -> tuple[list[str], NDArray[np.int64]]:
    """The accounts in a batch, and each row's place among them."""
    coded = pc.dictionary_encode(
        batch.column(column).cast(pa.string()).fill_null("").combine_chunks()
    )
    return [name.strip() for name in coded.dictionary.to_pylist()], coded.indices.to_numpy()


def _survey(source: Source, column: int) -> dict[str, _Extent]:
    extents: dict[str, _Extent] = {}
    for place, batch in enumerate(source.batches()):
        names, codes = _names(batch, column)
        for name, count in zip(names, np.bincount(codes).tolist(), strict=True):
            extent = extents.setdefault(name, _Extent(len(extents), place))
            extent.last = place
            extent.rows += count
    return extents


def _passes(extents: list[_Extent]) -> Iterator[list[_Extent]]:
    held = np.zeros(max((extent.last for extent in extents), default=0) + 1, np.int64)
    wanted: list[_Extent] = []
    for extent in extents:
        if extent.first < extent.last:
            span = slice(extent.first, extent.last + 1)
            if wanted and held[span].max() + extent.rows > MOST_ROWS:
                yield wanted
                wanted, held = [], np.zeros_like(held)
            held[span] += extent.rows
        wanted.append(extent)
    yield wanted


def _gather(
    source: Source, column: int, extents: dict[str, _Extent], wanted: list[_Extent]
) -> Iterator[tuple[str, pa.Table]]:
    accounts = list(extents)
    ends = np.full(len(extents), -1)
    ends[[extent.number for extent in wanted]] = [extent.last for extent in wanted]
    closing = {extent.last for extent in wanted}
    tables: list[pa.Table] = []
    owners: list[NDArray[np.int64]] = []
    for place, batch in enumerate(source.batches()):
        names, codes = _names(batch, column)
        if not extents.keys() >= set(names):
            raise source.header.error("the file changed while it was read; run the batch again")
        numbers = np.array([extents[name].number for name in names], np.int64)[codes]
        kept = ends[numbers] >= 0
        tables.append(batch if kept.all() else batch.filter(kept))
        owners.append(numbers[kept])
        if place not in closing:
            continue
        rows, numbers = pa.concat_tables(tables), np.concatenate(owners)
        whole = ends[numbers] == place
        tables, owners = [rows.filter(~whole)], [numbers[~whole]]
        order = np.flatnonzero(whole)[np.argsort(numbers[whole], kind="stable")]
        rows = rows.take(order)
        found = np.unique(numbers[order], return_index=True, return_counts=True)
        for number, start, count in zip(*(array.tolist() for array in found), strict=True):
            yield accounts[number], rows.slice(start, count)
