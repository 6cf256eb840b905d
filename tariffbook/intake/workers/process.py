"""A process that runs one task at a time, and dies with its parent, children and all."""

import contextlib
import gc
import os
import resource
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection, Pipe
from pathlib import Path
from typing import Any, NoReturn

from tariffbook.intake.stop import SIGNALS

MEMORY_BYTES = 4 * 2**30
"""What one worker process may allocate."""

# The guard leads the worker's process group and kills it once the parent's end of a pipe closes.
# Being a process of its own, it works even while the worker is stuck inside a C library.
_GUARD = ["/bin/sh", "-c", "trap '' HUP INT TERM; read _; kill -s KILL 0"]
_SERVE = f"import sys; from {__name__} import serve; serve(*map(int, sys.argv[1:]))"
_OWN_FAULTS = (signal.SIGSEGV, signal.SIGABRT, signal.SIGBUS)
_MOST_SLOWDOWN = 4.0
_parent_ends: set[int] = set()


@dataclass(frozen=True)
class Beat:
    """A sign of life, which restarts the clock."""

    stage: str
    done: int = 0
    total: int = 0
    leeway: float = 1.0
    """How many time limits may pass before the next one."""


@dataclass(frozen=True)
class Lost:
    """A task that gave no result."""

    cause: str
    doubtful: bool = False
    """The process was killed from outside, or an earlier task may have damaged it."""
    stalled: bool = False


Task = Callable[[Callable[[Beat], None]], Any]


def can_fork() -> bool:
    """A fork shares the libraries already loaded, but is safe only with no other thread."""
    return sys.platform == "linux" and threading.active_count() == 1


class Worker:
    def __init__(self, time_limit: float, task: Task) -> None:
        self._time_limit = self._allowed = time_limit
        self.alive, self._used = True, False
        self._guard = subprocess.Popen(_GUARD, stdin=subprocess.PIPE, process_group=0)
        assert self._guard.stdin
        self.connection, theirs = Pipe()
        self._ends = {self._guard.stdin.fileno(), self.connection.fileno()}
        _parent_ends.update(self._ends)
        forking = can_fork()
        with theirs:
            channel, group = theirs.fileno(), self._guard.pid
            self._wait = _fork(channel, group, task) if forking else _spawn(channel, group)
        if forking:
            self._allow(1.0)
        else:
            self.begin(task)

    def begin(self, task: Task) -> None:
        # A worker that has died is noticed by `receive`.
        with contextlib.suppress(ConnectionError):
            self.connection.send(task)
        self._allow(1.0)

    def _allow(self, leeway: float) -> None:
        self._allowed = self._time_limit * leeway
        # A good file is not to blame for a computer that has more work than cores.
        slowdown = min(max(os.getloadavg()[0] / (os.cpu_count() or 1), 1.0), _MOST_SLOWDOWN)
        self.deadline = time.monotonic() + self._allowed * slowdown

    def receive(self) -> Any:
        """Waits for the next Beat, the task's result, or Lost."""
        if not self.connection.poll(max(self.deadline - time.monotonic(), 0)):
            self.close()
            return Lost(f"made no progress for {self._allowed:.3g} s", stalled=True)
        try:
            message = self.connection.recv()
        except (EOFError, OSError):
            status = self.close()
            how = signal.strsignal(-status) if status < 0 else f"exit status {status}"
            return Lost(f"crashed ({how})", doubtful=self._used or -status not in _OWN_FAULTS)
        if isinstance(message, Beat):
            self._allow(message.leeway)
        elif isinstance(message, Lost):
            self.close()  # whatever failed may have left the process in a poor state
        else:
            self._used = True
        return message

    def close(self) -> int:
        if not self.alive:
            return 0
        self.alive = False
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self._guard.pid, signal.SIGKILL)
        _parent_ends.difference_update(self._ends)
        self.connection.close()
        self._guard.communicate()
        return self._wait()


def _fork(channel: int, group: int, task: Task) -> Callable[[], int]:
    """The first task is inherited, so that a long filing is not held in memory twice."""
    # Until its handlers are dropped, a signal could send the fork into the parent's code.
    blocked = signal.pthread_sigmask(signal.SIG_BLOCK, SIGNALS)
    try:
        if (pid := os.fork()) == 0:
            serve(channel, group, task)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, blocked)
    with contextlib.suppress(OSError):
        os.setpgid(pid, group)
    return lambda: os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])


def _spawn(channel: int, group: int) -> Callable[[], int]:
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _SERVE, str(channel), str(group)],
        env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
        pass_fds=[channel],
        process_group=group,
    ).wait


def serve(channel: int, group: int, task: Task | None = None) -> NoReturn:
    """The worker's whole life. It never returns into the code of the parent that forked it."""
    try:
        os.setpgid(0, group)
        _detach()
        connection = Connection(channel)
        # Children that outlived this process would hold the channel open and hide its death.
        os.register_at_fork(after_in_child=connection.close)
        while True:
            connection.send(_run(task or connection.recv(), connection.send))
            task = None
    finally:
        os._exit(1)


def _detach() -> None:
    for descriptor in _parent_ends:
        os.close(descriptor)
    _parent_ends.clear()
    # What a C library prints must not land in the parent's JSON or between its reports.
    nothing = os.open(os.devnull, os.O_RDWR)
    for stream in (0, 1, 2):
        os.dup2(nothing, stream)
    for number in SIGNALS:
        signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, SIGNALS)
    # Reading makes millions of small objects and few cycles; the default would search them often.
    gc.freeze()
    gc.set_threshold(200_000, 20, 20)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with contextlib.suppress(OSError, ValueError):  # only Linux reports and limits this
        inherited = int(Path("/proc/self/statm").read_text().split()[5]) * resource.getpagesize()
        soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
        if soft == resource.RLIM_INFINITY:
            resource.setrlimit(resource.RLIMIT_DATA, (inherited + MEMORY_BYTES, hard))


def _run(task: Task, beat: Callable[[Beat], None]) -> Any:
    try:
        return task(beat)
    except MemoryError:
        return Lost("ran out of memory")
    except Exception as error:
        return Lost(f"failed ({describe_error(error)})")


def describe_error(error: Exception) -> str:
    trace = error.__traceback__
    while trace and trace.tb_next:
        trace = trace.tb_next
    place = f" in {trace.tb_frame.f_globals.get('__name__')}:{trace.tb_lineno}" if trace else ""
    return f"{type(error).__name__}{place}: {str(error)[:300]}"
