"""Spreads tasks over a Dask cluster. Its workers only read: they never see the catalogue."""

import contextlib
import logging
import threading
import uuid
from concurrent.futures import CancelledError
from typing import Any

from tariffbook.intake.workers.pool import LocalPool, OnBeat
from tariffbook.intake.workers.process import Lost, Task
from tariffs.errors import TariffError

_CONNECT_SECONDS = 15
_per_thread = threading.local()


def run_isolated(task: Task, time_limit: float) -> Any:
    """Runs on a Dask worker, in a child process, so that a bad file cannot take the worker down."""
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
                "--scheduler needs Dask; install it with: pip install 'tariffbook[dask]'"
            ) from None
        self._dask: Any = distributed
        self._address, self._time_limit = address, time_limit
        self._running: dict[Any, int] = {}
        # Dask logs tracebacks for the faults that are reported here in a line.
        logging.getLogger("distributed.client").setLevel(logging.CRITICAL + 1)
        try:
            self._client = self._dask.Client(
                address, timeout=_CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError) as error:
            raise TariffError(
                f"no Dask scheduler answers at {address} ({error}); start one, or leave out "
                "--scheduler to use this computer"
            ) from None
        self.size = self._capacity()

    def _capacity(self) -> int:
        """Twice the cluster's threads, so that no worker waits while a filing is committed."""
        return max(2 * sum(self._client.nthreads().values()), 2)

    def submit(self, number: int, task: Task) -> None:
        key = f"tariffbook-{uuid.uuid4().hex}"
        try:
            future = self._client.submit(run_isolated, task, self._time_limit, key=key)
        except Exception as error:
            raise self._broken(error) from None
        self._running[future] = number

    def collect(self, timeout: float, on_beat: OnBeat) -> list[tuple[int, Any]]:
        try:
            if not any(future.done() for future in self._running):
                self.size = self._capacity()
                with contextlib.suppress(TimeoutError), self._client.as_current():
                    self._dask.wait(list(self._running), timeout, "FIRST_COMPLETED")
            done = [future for future in self._running if future.done()]
            return [(self._running.pop(future), self._result(future)) for future in done]
        except (Exception, CancelledError) as error:
            raise self._broken(error) from None

    def _result(self, future: Any) -> Any:
        try:
            return future.result()
        except self._dask.KilledWorker:
            return Lost("took down every Dask worker that tried it", crashed=True)

    def _broken(self, error: BaseException) -> TariffError:
        return TariffError(
            f"the Dask cluster at {self._address} failed ({type(error).__name__}: "
            f"{str(error)[:200]}); check that it is up, with this release of tariffbook on every "
            "worker, and run the command again to resume"
        )

    def close(self) -> None:
        self._client.close()
