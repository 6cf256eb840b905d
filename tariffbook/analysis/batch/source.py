"""A long CSV, xlsx or Parquet file as batches of columns, which can be read more than once."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet

from tariffs.errors import UsageError
from tariffs.usage.formats.options import UsageOptions
from tariffs.usage.formats.rows import Row, cell_text, encoding_of, first_bytes
from tariffs.usage.formats.table import Table
from tariffs.usage.formats.table_file import fill_table, open_table

LINE = "line"
BATCH_ROWS = 1 << 16


@dataclass
class Source:
    """Each batch has a column for each heading, named by its place, and then the column `LINE`."""

    header: Table
    batches: Callable[[], Iterator[pa.Table]]
    slowly: Callable[[], Iterator[pa.Table]] | None = None
    """The same through the tolerant reader, for a CSV file that PyArrow refuses."""

    def table(self, rows: pa.Table, without: int) -> Table:
        """Some of its rows as text, for the reader that every other table goes through."""
        headings = [heading for at, heading in enumerate(self.header.headings) if at != without]
        table = replace(self.header, headings=headings, rows=[], notes=[])
        fill_table(table, text_rows(rows.remove_column(without)))
        return table


def text_rows(batch: pa.Table) -> list[Row]:
    """Those that are not blank."""
    rows = zip(batch[LINE].to_pylist(), *map(_texts, batch.columns[:-1]), strict=True)
    return [Row(line, cells) for line, *cells in rows if any(cells)]


def _texts(column: pa.ChunkedArray) -> list[str]:
    if pa.types.is_timestamp(column.type):
        column = column.cast(pa.timestamp("s", column.type.tz and "UTC"), safe=False)
    try:
        return [cell_text(value) for value in column.to_pylist()]
    except (OverflowError, ValueError):
        return ["unreadable"] * len(column)


def open_source(path: Path, needs: Sequence[str], options: UsageOptions, example: str) -> Source:
    head = first_bytes(path)
    if head.startswith(b"PAR1"):
        with _parquet_file(path) as file:
            header = Table(str(path), file.schema_arrow.names, [], options)
        return Source(header, partial(_parquet_batches, path))
    header, rows = open_table(path, needs, options, example=example)
    first = next(rows, None)
    if first is None:
        raise header.error("there are no rows below the header; export the data again")
    slowly = partial(_text_batches, path, needs, options, example)
    if header.separator is None or b' "' in head or len(first.cells) != len(header.headings):
        return Source(header, slowly)
    return Source(header, partial(_csv_batches, path, encoding_of(head), header, first), slowly)


def _numbered(batch: pa.RecordBatch, first: int) -> pa.Table:
    columns = [
        # Through text, 0.251 in 32 bits stays 0.251 and does not become 0.25099998.
        column.cast(pa.string()).cast(pa.float64()) if pa.types.is_float32(column.type) else column
        for column in batch.columns
    ]
    names = [*map(str, range(len(columns))), LINE]
    return pa.table([*columns, np.arange(first, first + len(batch))], names)


@contextmanager
def _parquet_file(path: Path) -> Iterator[pyarrow.parquet.ParquetFile]:
    try:
        with path.open("rb") as file:
            yield pyarrow.parquet.ParquetFile(file, pre_buffer=False, buffer_size=1 << 20)
    except (pa.ArrowException, OSError, ValueError):
        raise UsageError(f"{path} is a damaged Parquet file; export it again") from None


def _parquet_batches(path: Path) -> Iterator[pa.Table]:
    line = 1
    with _parquet_file(path) as file:
        for batch in file.iter_batches(BATCH_ROWS, use_threads=False):
            yield _numbered(batch, line)
            line += len(batch)


def _csv_batches(path: Path, encoding: str, header: Table, first: Row) -> Iterator[pa.Table]:
    names = [str(place) for place in range(len(header.headings))]
    reading = pyarrow.csv.ReadOptions(
        skip_rows=first.line - 1,
        column_names=names,
        encoding=encoding.removesuffix("-sig"),
        use_threads=False,
    )
    parsing = pyarrow.csv.ParseOptions(delimiter=header.separator, ignore_empty_lines=False)
    as_text = pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()))
    line = first.line
    with path.open("rb") as file:
        for batch in pyarrow.csv.open_csv(file, reading, parsing, as_text):
            if any(map(_runs_over_lines, batch.columns)):
                raise pa.ArrowInvalid("a quotation mark may have swallowed rows")
            yield _numbered(batch, line)
            line += len(batch)


def _runs_over_lines(column: pa.StringArray) -> bool:
    text = bytes(column.buffers()[2] or b"")
    return b"\n" in text or b"\r" in text


def _text_batches(
    path: Path, needs: Sequence[str], options: UsageOptions, example: str
) -> Iterator[pa.Table]:
    """With one column more than the header, which holds whatever spills out of a row."""
    header, rows = open_table(path, needs, options, example=example)
    width = len(header.headings)
    while some := list(islice(rows, BATCH_ROWS)):
        cells = ([*(row + [""] * width)[:width], "".join(row[width:])] for _, row in some)
        columns = [*zip(*cells, strict=True), [line for line, _ in some]]
        yield pa.table(list(map(pa.array, columns)), [*map(str, range(width + 1)), LINE])
