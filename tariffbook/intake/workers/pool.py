"""Spreads tasks over this computer's cores."""

import os
import time
from collections.abc import Callable
from multiprocessing.connection import wait
from typing import Any, NamedTuple, Protocol

from tariffbook.intake.workers.process import Beat, Lost, Task, Worker

OnBeat = Callable[[int, Beat], None]

TIME_LIMIT = 60.0
"""Seconds that a file may go without finishing a page."""


class Pool(Protocol):
    """Runs tasks, each known by a number. No more than `size` are handed over at once."""

    @property
    def size(self) -> int: ...

    def submit(self, number: int, task: Task) -> None: ...

    def collect(self, timeout: float, on_beat: OnBeat) -> list[tuple[int, Any]]:
        """The results, or Lost, of the tasks that ended within the timeout."""

    def close(self) -> None:
        """Drops whatever is running. The pool starts again if it is given another task."""


def open_pool(workers: int | None, scheduler: str | None, time_limit: float) -> Pool:
    if scheduler:
        from tariffbook.intake.workers.cluster import ClusterPool

        return ClusterPool(scheduler, time_limit)
    return LocalPool(workers or core_count(), time_limit)


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class _Running(NamedTuple):
    number: int
    task: Task
    again: bool


class LocalPool:
    def __init__(self, size: int, time_limit: float) -> None:
        self.size = size
        self._time_limit = time_limit
        self._idle: list[Worker] = []
        self._busy: dict[Worker, _Running] = {}

    def submit(self, number: int, task: Task) -> None:
        if self._idle:
            (worker := self._idle[-1]).begin(task)
            self._idle.pop()
        else:
            worker = Worker(self._time_limit, task)
        self._busy[worker] = _Running(number, task, again=False)

    def collect(self, timeout: float, on_beat: OnBeat) -> list[tuple[int, Any]]:
        soonest = min((worker.deadline for worker in self._busy), default=0.0) - time.monotonic()
        ready = wait([worker.connection for worker in self._busy], max(min(timeout, soonest), 0))
        now, ended = time.monotonic(), []
        for worker in [w for w in self._busy if w.connection in ready or w.deadline <= now]:
            message, running = worker.receive(), self._busy[worker]
            if isinstance(message, Beat):
                on_beat(running.number, message)
                continue
            del self._busy[worker]
            if worker.alive:
                self._idle.append(worker)
            if isinstance(message, Lost) and message.doubtful and not running.again:
                self._busy[Worker(self._time_limit, running.task)] = running._replace(again=True)
            else:
                ended.append((running.number, message))
        return ended

    def close(self) -> None:
        for worker in [*self._idle, *self._busy]:
            worker.close()
        self._idle, self._busy = [], {}
