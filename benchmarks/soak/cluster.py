"""A backfill on a real Dask cluster on the loopback address, with a worker killed at work."""

import contextlib
import json
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import psutil

from benchmarks.soak import checks
from benchmarks.soak.filings import deliver, generate
from benchmarks.soak.running import CATALOG, Command, require, run

_LOCAL = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]


@contextlib.contextmanager
def _dask(root: Path, *words: str) -> Iterator[subprocess.Popen[bytes]]:
    command = [sys.executable, "-m", "dask", *words, *_LOCAL, "--scheduler-file=scheduler.json"]
    with (
        (root / "dask.log").open("a") as log,
        subprocess.Popen(command, cwd=root, stdout=log, stderr=log) as process,
    ):
        try:
            yield process
        finally:
            process.kill()


def _until(condition: Callable[[], object], fault: str) -> None:
    end = time.monotonic() + 90
    while not condition():
        require(time.monotonic() < end, fault)
        time.sleep(0.02)


def _address(root: Path) -> str:
    with contextlib.suppress(OSError, ValueError):
        return str(json.loads((root / "scheduler.json").read_text())["address"])
    return ""


def trial(root: Path, count: int) -> str:
    filings = [generate(number) for number in range(count)]
    deliver(filings, root / "filings")
    require(run(root, "ingest", "--workers=1", "filings").status == 0, "the serial run failed")
    expected = checks.contents(root)
    shutil.rmtree(root / CATALOG)
    worker = ("worker", "--nthreads=1", "--no-nanny", f"--local-directory={root / 'dask'}")
    with _dask(root, "scheduler", "--port=0"):
        _until(lambda: _address(root), "the scheduler did not start")
        words = ("ingest", "filings", f"--scheduler={_address(root)}")
        with _dask(root, *worker) as doomed, Command(root, *words) as backfill:
            _until(lambda: checks.held(root, filings[:1]) or not backfill.running, "nothing came")
            require(backfill.running, f"the backfill ended early: {backfill.printed()[1]}")
            # It is the only worker yet, so all that is handed out from here on is lost with it.
            psutil.Process(doomed.pid).suspend()
            time.sleep(0.5)
            doomed.kill()
            before = len(checks.held(root, filings))
            require(before < count, "the backfill ended before the kill")
            with _dask(root, *worker):
                ended = backfill.wait()
    require(ended.status in (0, 3), f"the backfill failed: {ended.err}")
    checks.require_complete(root, filings)
    require(checks.contents(root) == expected, "it differs from the serial run")
    return f"{count} filings, a worker killed after {before}; equal to a serial run"
