"""Runs the real command line in a fork of this process, which saves a start-up each time."""

import importlib
import os
import signal
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple, NoReturn

from benchmarks.soak.filings import generate
from extract.hints import NO_HINTS
from extract.utilities import load_utilities
from tariffbook.cli import main
from tariffbook.intake.study import Job

CATALOG = "tariff-catalog"
_PRELOADED = (
    "catalog.transaction",
    "tariffbook.cli.commands.ingest",
    "tariffbook.cli.commands.verify",
    "tariffbook.cli.commands.watch",
    "tariffbook.cli.intake.session",
    "tariffbook.intake.unattended.watcher",
    "tariffbook.intake.unattended.webhook",
)


class Fault(AssertionError):
    """The product did what it must not."""


def require(holds: object, fault: str) -> None:
    if not holds:
        raise Fault(fault)


class Ended(NamedTuple):
    status: int
    out: str
    err: str


@cache
def _warm_up() -> None:
    for module in _PRELOADED:
        importlib.import_module(module)
    filing = generate(0)
    Job(filing.name, filing.data, NO_HINTS, load_utilities())(lambda _beat: None)


class Command:
    """`tariffbook WORDS`, started in a folder. Leaving its `with` block kills it."""

    def __init__(self, folder: Path, *words: str, first: Callable[[], None] = lambda: None) -> None:
        _warm_up()
        self._streams = [tempfile.TemporaryFile() for _ in ("out", "err")]  # noqa: SIM115
        self._status: int | None = None
        self.pid = os.fork()
        if self.pid == 0:
            self._become(folder, words, first)

    def _become(self, folder: Path, words: tuple[str, ...], first: Callable[[], None]) -> NoReturn:
        status = 0
        try:
            os.chdir(folder)
            os.environ.pop("TARIFFBOOK_CATALOG", None)
            for number, stream in enumerate(self._streams, 1):
                os.dup2(stream.fileno(), number)
            sys.stdout, sys.stderr = (os.fdopen(n, "w", 1, "utf-8") for n in (1, 2))
            sys.argv = ["tariffbook", *words]
            first()
            main.run()
        except SystemExit as ending:
            status = int(ending.code or 0)
        except BaseException:
            status = 70
            traceback.print_exc()
        finally:
            os._exit(status)

    def __enter__(self) -> "Command":
        return self

    def __exit__(self, *_: object) -> None:
        if self.running:
            self.send(signal.SIGKILL)
            os.waitpid(self.pid, 0)
        for stream in self._streams:
            stream.close()

    @property
    def running(self) -> bool:
        if self._status is None:
            pid, status = os.waitpid(self.pid, os.WNOHANG)
            self._status = os.waitstatus_to_exitcode(status) if pid else None
        return self._status is None

    def send(self, number: int) -> None:
        if self._status is None:  # once it has been waited for, its id may be another's
            os.kill(self.pid, number)

    def printed(self) -> list[str]:
        """Its stdout and stderr so far."""
        return [os.pread(stream.fileno(), 2**26, 0).decode() for stream in self._streams]

    def wait(self, seconds: float = 600) -> Ended:
        end = time.monotonic() + seconds
        while self.running:
            require(time.monotonic() < end, f"the command still ran after {seconds:g} s")
            time.sleep(0.005)
        out, err = self.printed()
        require("Traceback" not in err, f"the command crashed:\n{err}")
        assert self._status is not None
        return Ended(self._status, out, err)


def run(folder: Path, *words: str) -> Ended:
    with Command(folder, *words) as command:
        return command.wait()
