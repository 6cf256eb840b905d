"""The whole `ingest` command beside pdfplumber's bare pass, and on a filing ten times as long.

Each ingest is a new process and a new catalogue, from start-up to commit, and the best of a few
counts. Memory is sampled in a run of its own, over all of the command's processes at once.
"""

import argparse
import contextlib
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import psutil
import pypdfium2

DEFAULT_PDF = Path(__file__).parents[2] / "shared/filings/pdf/dep-2022-compliance-tariffs.pdf"
_PEER = """
import sys, pdfplumber
with pdfplumber.open(sys.argv[1]) as pdf:
    for page in pdf.pages:
        page.extract_text()
        page.close()
"""


class Cost(NamedTuple):
    wall: float
    cpu: float
    resident: float
    """Megabytes, with a page that several processes share counted once for each."""
    proportional: float
    """Megabytes, with a shared page counted once."""
    largest: float
    """Megabytes resident in the largest process."""


def _run(command: list[str], *, sample: bool = False) -> Cost:
    before, began = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    resident = proportional = largest = 0.0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        while sample and process.poll() is None:
            with contextlib.suppress(psutil.Error):
                top = psutil.Process(process.pid)
                uses = [p.memory_full_info() for p in (top, *top.children(recursive=True))]
                resident = max(resident, sum(use.rss for use in uses))
                largest = max(largest, *(use.rss for use in uses))
                proportional = max(proportional, sum(getattr(u, "pss", u.rss) for u in uses))
            time.sleep(0.03)
    wall, after = time.perf_counter() - began, resource.getrusage(resource.RUSAGE_CHILDREN)
    if process.returncode not in (0, 3):
        sys.exit(f"The command being measured ended with status {process.returncode}.")
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return Cost(wall, cpu, resident / 2**20, proportional / 2**20, largest / 2**20)


def _ingest(pdf: Path, repeats: int) -> Cost:
    def once(*, sample: bool) -> Cost:
        with tempfile.TemporaryDirectory() as folder:
            words = ["ingest", str(pdf), "--catalog", folder]
            return _run([sys.executable, "-m", "tariffbook", *words], sample=sample)

    memory = once(sample=True)
    fastest = min(once(sample=False) for _ in range(repeats))
    return memory._replace(wall=fastest.wall, cpu=fastest.cpu)


def _repeat_pages(pdf: Path, times: int, target: Path) -> int:
    with pypdfium2.PdfDocument(pdf) as source, pypdfium2.PdfDocument.new() as longer:
        for _ in range(times):
            longer.import_pages(source)
        # Each copy is moved by a point, or the reader would keep its lines only once.
        for index in range(len(source), len(longer)):
            page, shift = longer[index], index // len(source)
            left, bottom, right, top = page.get_mediabox()
            page.set_mediabox(left - shift, bottom, right, top)
            page.set_cropbox(left - shift, bottom, right, top)
            page.close()
        longer.save(target)
        return len(source)


def _row(work: str, cost: Cost, ratio: str) -> None:
    memory = " | ".join(f"{size:.0f} MB" if size else "" for size in cost[2:])
    print(f"| {work} | {cost.wall:.2f} s | {cost.cpu:.2f} s | {memory} | {ratio} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.ingest", description=__doc__)
    parser.add_argument("pdf", nargs="?", type=Path, default=DEFAULT_PDF)
    pdf = parser.parse_args().pdf
    if not pdf.is_file():
        print(f"Not measured: {pdf} is not there. Give the path of a long filing's PDF.")
        return
    with tempfile.TemporaryDirectory() as folder:
        longer = Path(folder) / "ten-times.pdf"
        pages = _repeat_pages(pdf, 10, longer)
        print("| Work | Time | CPU | Summed RSS | Summed PSS | Largest process | Ratio |")
        print("| --- | --- | --- | --- | --- | --- | --- |")
        peer = _run([sys.executable, "-c", _PEER, str(pdf)])
        _row(f"pdfplumber's `extract_text`, {pages:,} pages", peer, "")
        ours = _ingest(pdf, repeats=3)
        _row(f"`ingest`, {pages:,} pages", ours, f"{peer.wall / ours.wall:.1f} times as fast")
        long = _ingest(longer, repeats=1)
        memory = ", ".join(f"{a / b:.2f}" for a, b in zip(long[2:], ours[2:], strict=True))
        growth = f"{long.wall / ours.wall:.1f} times the time; {memory} times the memory"
        _row(f"`ingest`, the same pages ten times over, {10 * pages:,}", long, growth)


if __name__ == "__main__":
    main()
