"""Keeps the workers busy, and hands back what they read in the order that it arrived."""

import time
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import count
from typing import Generic, TypeVar

from tariffbook.intake.stop import Stop
from tariffbook.intake.study import Job, Study, load_grammar
from tariffbook.intake.workers.pool import LocalPool, Pool
from tariffbook.intake.workers.process import Beat, Lost, can_fork

Tag = TypeVar("Tag")
OnProgress = Callable[[int, str, Beat | None], None]
"""Takes a job's number, its file's name, and its latest beat or None once it has ended."""

_TICK = 0.2
_LONGEST_HOLD = 3.0
"""Seconds that a finished file waits for slower ones before it. A kill would undo its work."""
_READ_AHEAD_BYTES = 256 * 2**20
_MOST_UNDELIVERED = 64


@dataclass
class Ticket(Generic[Tag]):
    """With no job, it only holds a place in the order."""

    tag: Tag
    job: Job | None = None
    study: Study | None = None
    ended: float | None = None
    weight: int = 0
    """The bytes that its tag keeps in memory, where it has no job."""


class Dispatcher(Generic[Tag]):
    def __init__(self, pool: Pool, stop: Stop, on_progress: OnProgress) -> None:
        self._pool, self._stop, self._on_progress = pool, stop, on_progress
        self._numbers = count()
        self._order: dict[int, Ticket[Tag]] = {}
        self._queued: deque[tuple[int, Job]] = deque()
        self._running: dict[int, str] = {}

    def add(self, ticket: Ticket[Tag]) -> None:
        """May be called while `run` is under way, to have a file read once more."""
        number = next(self._numbers)
        self._order[number] = ticket
        if ticket.job:
            self._queued.append((number, ticket.job))
        else:
            ticket.ended = time.monotonic()

    def close(self) -> None:
        """After an error, so that a later run does not take these results for its own."""
        if self._running:
            self._pool.close()
        for number, name in self._running.items():
            self._on_progress(number, name, None)

    def run(self, tickets: Iterator[Ticket[Tag]]) -> Iterator[Ticket[Tag]]:
        while True:
            self._stop.check()
            while self._has_room() and (ticket := next(tickets, None)):
                self.add(ticket)
            if not self._order:
                return
            self._start_jobs()
            if (number := self._next_due()) is not None:
                yield self._order.pop(number)
            if self._running:
                self._collect(_TICK if number is None else 0)

    def _has_room(self) -> bool:
        waiting = (ticket for number, ticket in self._order.items() if number not in self._running)
        held = sum(len(ticket.job.data) if ticket.job else ticket.weight for ticket in waiting)
        few = len(self._queued) < max(self._pool.size, 2) and held < _READ_AHEAD_BYTES
        return few and not self._is_backed_up()

    def _is_backed_up(self) -> bool:
        return len(self._order) >= _MOST_UNDELIVERED + 2 * self._pool.size

    def _start_jobs(self) -> None:
        while self._queued and len(self._running) < self._pool.size:
            if isinstance(self._pool, LocalPool):
                rivals = len(self._queued) + len(self._running)
                if rivals > 1 and can_fork():
                    load_grammar()
                # The last files of a run take the cores that the others are about to leave.
                cores = max(self._pool.size // len(self._queued), 1)
            else:
                cores = 1
            number, job = self._queued.popleft()
            self._running[number] = job.name
            self._beat(number, Beat("reading"))
            self._pool.submit(number, replace(job, cores=cores))

    def _next_due(self) -> int | None:
        now = time.monotonic()
        for place, (number, ticket) in enumerate(self._order.items()):
            if ticket.ended is not None and (
                place == 0 or now - ticket.ended > _LONGEST_HOLD or self._is_backed_up()
            ):
                return number
        return None

    def _collect(self, timeout: float) -> None:
        for number, result in self._pool.collect(timeout, self._beat):
            ticket = self._order[number]
            ticket.study = _study_of(result) if isinstance(result, Lost) else result
            ticket.ended = time.monotonic()
            self._on_progress(number, self._running.pop(number), None)
        if isinstance(self._pool, LocalPool) and not (self._running or self._queued):
            self._pool.close()  # an idle worker would hold its memory through the commit, and after

    def _beat(self, number: int, beat: Beat) -> None:
        self._on_progress(number, self._running[number], beat)


def _study_of(lost: Lost) -> Study:
    advice = "check that it opens, and print it to a new PDF"
    if lost.stalled:
        advice += ", or raise --timeout"
    return Study(error=f"could not be read: the reader {lost.cause}; {advice}")
