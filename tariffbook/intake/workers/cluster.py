"""Spreads tasks over a Dask cluster. Its workers only read: they never see the catalogue."""

import logging
import threading
import time
import uuid
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from functools import cache
from importlib.metadata import version
from typing import Any

from tariffbook.intake.workers.pool import LocalPool, OnBeat
from tariffbook.intake.workers.process import Lost, Task
from tariffs.errors import TariffError

_CONNECT_SECONDS = 15
_per_thread = threading.local()


@cache
def _release() -> str:
    return version("tariffbook")


def run_isolated(task: Task, time_limit: float, release: str) -> Any:
    """Runs on a Dask worker, in a child process, so that a bad file cannot take the worker down."""
    if release != _release():
        raise RuntimeError(f"a worker has tariffbook {_release()}, not {release}")
    pools: dict[float, LocalPool] = _per_thread.__dict__.setdefault("pools", {})
    pool = pools.setdefault(time_limit, LocalPool(1, time_limit))
    pool.submit(0, task)
    while not (ended := pool.collect(time_limit, lambda _number, _beat: None)):
        pass
    return ended[0][1]


class ClusterPool:
    def __init__(self, address: str, time_limit: float) -> None:
        try:
            import distributed
        except ImportError:
            raise TariffError(
                "--scheduler needs Dask; install tariffbook with its extra, as tariffbook[dask]"
            ) from None
        self._dask: Any = distributed
        self._address, self._time_limit = address, time_limit
        self._running: dict[Any, int] = {}
        self._manned = time.monotonic()
        # Dask logs tracebacks for the faults that are reported here in a line.
        for chatty in ("distributed.client", "distributed.batched"):
            logging.getLogger(chatty).setLevel(logging.CRITICAL + 1)
        self._client = self._connect()
        self.size = 2
        with self._explaining():
            self._take_stock()

    def _connect(self) -> Any:
        try:
            return self._dask.Client(self._address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise TariffError(
                f"no Dask scheduler answers at {self._address} ({error}); start one, or leave out "
                "--scheduler to use this computer"
            ) from None

    def _take_stock(self) -> None:
        if threads := sum(self._client.nthreads().values()):
            # Twice as many tasks as threads, so that no worker waits while a filing is committed.
            self.size, self._manned = 2 * threads, time.monotonic()
        elif time.monotonic() - self._manned > self._time_limit:
            raise RuntimeError(f"it has had no worker for {self._time_limit:g} s")

    def submit(self, number: int, task: Task) -> None:
        if self._client.status == "closed":
            self._client = self._connect()
        self._manned = time.monotonic()
        with self._explaining():
            key = f"tariffbook-{uuid.uuid4().hex}"
            future = self._client.submit(run_isolated, task, self._time_limit, _release(), key=key)
        self._running[future] = number

    def collect(self, timeout: float, on_beat: OnBeat) -> list[tuple[int, Any]]:
        with self._explaining():
            if not any(future.done() for future in self._running):
                self._take_stock()
                with suppress(TimeoutError), self._client.as_current():
                    self._dask.wait(list(self._running), timeout, "FIRST_COMPLETED")
            done = [future for future in self._running if future.done()]
            return [(self._running.pop(future), self._result(future)) for future in done]

    def _result(self, future: Any) -> Any:
        try:
            return future.result()
        except self._dask.KilledWorker:
            return Lost("took down every Dask worker that tried it")

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except (Exception, CancelledError) as error:
            cause = " ".join(str(error).split())[:200] or type(error).__name__
            raise TariffError(
                f"the Dask cluster at {self._address} failed ({cause}); check that it is up, with "
                "this release of tariffbook on every worker, and run the command again to resume"
            ) from None

    def close(self) -> None:
        self._running.clear()
        self._client.close()
