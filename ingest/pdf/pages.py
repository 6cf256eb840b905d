"""Every page of a PDF, on as many cores as are worth starting."""

import gc
import marshal
import multiprocessing
import os
import re
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any

from ingest import limits
from ingest.document import Cell, Line, Page, Span
from ingest.errors import ReadError
from ingest.ink import Ink
from ingest.layout.page import lay_out
from ingest.pdf.library import count_pages
from ingest.pdf.source import Reader, open_source

# A page of text takes milliseconds and a scan about a second. A scan's bytes give it away.
_PAGES_WORTH_A_WORKER = 24
_BYTES_OF_A_SCAN = 8_000
_PAGES_A_TASK = 8


def read_pages(
    data: bytes,
    name: str,
    progress: Callable[[int, int], None],
    workers: int | None,
    reader: Reader,
    meanwhile: Callable[[], object] | None,
) -> tuple[Page, ...]:
    total = count_pages(data, name)
    if total > limits.MAX_PAGES:
        raise ReadError(
            f"{name} has {total:,} pages, and the limit is {limits.MAX_PAGES:,}. "
            "Split it into parts."
        )
    scanned = len(data) > _BYTES_OF_A_SCAN * total and re.search(rb"/Subtype\s*/Image", data)
    workers = min(workers or _cores(), total if scanned else total // _PAGES_WORTH_A_WORKER)
    if workers > 1:
        step = 1 if scanned else _PAGES_A_TASK
        tasks = [range(first, min(first + step, total + 1)) for first in range(1, total + 1, step)]
        source = _in_parallel(data, name, reader, tasks, workers, meanwhile)
    else:
        source = _in_turn(data, name, reader, range(1, total + 1))
    pages = []
    seen: dict[tuple[Cell, ...], tuple[Cell, ...]] = {}
    with _collector_paused():
        for page in source:
            # Filings repeat themselves, as clean and marked copies do; equal lines are kept once.
            lines = (
                line._replace(cells=seen.setdefault(line.cells, line.cells)) for line in page.lines
            )
            pages.append(page._replace(lines=tuple(lines)))
            progress(len(pages), total)
    return tuple(pages)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes millions of tuples and no cycles, and the collector would visit them all."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def _in_turn(data: bytes, name: str, reader: Reader, numbers: range) -> Iterator[Page]:
    with open_source(data, name, reader) as ink_of:
        for number in numbers:
            yield lay_out(ink_of(number), number)


def _in_parallel(
    data: bytes,
    name: str,
    reader: Reader,
    tasks: list[range],
    workers: int,
    meanwhile: Callable[[], object] | None,
) -> Iterator[Page]:
    with ExitStack() as stack:
        pool: Executor
        # Only forking spares a caller's script from being run again, and a daemon may not fork.
        # Threads still share out OCR, which runs outside Python's lock.
        if sys.platform == "linux" and not multiprocessing.current_process().daemon:
            context = multiprocessing.get_context("fork")
            pool = ProcessPoolExecutor(workers, context, _start_worker, (data, name, reader))
            work = _work
        else:
            pool = ThreadPoolExecutor(workers if reader == "pdfium" else 1)
            work = partial(_packed, stack.enter_context(open_source(data, name, reader)))
        stack.callback(pool.shutdown, cancel_futures=True)
        try:
            results = pool.map(work, tasks)
            if meanwhile:
                meanwhile()
            for packed in results:
                yield from _unpacked(packed)
        except BrokenExecutor:
            raise ReadError(
                f"{name} crashed the PDF library, or used up the memory. Export it again."
            ) from None


# A worker process's own copy of the file, which stays open until the process ends.
_worker_files = ExitStack()
_worker_source: list[Callable[[int], Ink]] = []


def _start_worker(data: bytes, name: str, reader: Reader) -> None:
    gc.disable()
    threading.Thread(target=_die_with_parent, daemon=True).start()
    _worker_source[:] = [_worker_files.enter_context(open_source(data, name, reader))]


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _work(numbers: range) -> bytes:
    return _packed(_worker_source[0], numbers)


def _packed(ink_of: Callable[[int], Ink], numbers: range) -> bytes:
    """As plain tuples, which marshal several times faster than named ones pickle."""

    def plain(lines: tuple[Line, ...]) -> list[Any]:
        return [
            ([(list(map(tuple, cell.spans)), *cell[1:]) for cell in line.cells], *line[1:])
            for line in lines
        ]

    pages = [lay_out(ink_of(number), number) for number in numbers]
    return marshal.dumps(
        [(plain(p.lines), plain(p.asides), tuple(p._replace(lines=(), asides=()))) for p in pages]
    )


def _unpacked(packed: bytes) -> Iterator[Page]:
    new_span = partial(tuple.__new__, Span)

    def named(lines: list[Any]) -> tuple[Line, ...]:
        return tuple(
            Line(tuple(Cell(tuple(map(new_span, spans)), *rest) for spans, *rest in cells), *others)
            for cells, *others in lines
        )

    for lines, asides, fields in marshal.loads(packed):
        yield Page(*fields)._replace(lines=named(lines), asides=named(asides))
