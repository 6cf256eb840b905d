"""Stops at once on SIGTERM or Ctrl-C, except that a commit under way is finished and reported."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager

SIGNALS = (signal.SIGTERM, signal.SIGINT)


class Stopped(BaseException):
    """Like KeyboardInterrupt, it passes through handlers that catch Exception."""

    def __init__(self, number: int) -> None:
        self.number = number


class Stop:
    def __init__(self) -> None:
        self._asked: int | None = None
        self._shields = 0

    @contextmanager
    def on_signals(self) -> Iterator["Stop"]:
        before = [signal.signal(number, self._handle) for number in SIGNALS]
        try:
            yield self
        finally:
            for number, handler in zip(SIGNALS, before, strict=True):
                signal.signal(number, handler)

    def _handle(self, number: int, _frame: object) -> None:
        first, self._asked = self._asked is None, number
        if first:  # a second signal must not break into the tidying up after the first
            self.check()

    def check(self) -> None:
        """Loops call this, since an exception raised inside a finaliser is swallowed."""
        if self._asked is not None and not self._shields:
            raise Stopped(self._asked)

    @contextmanager
    def shielded(self) -> Iterator[None]:
        self._shields += 1
        try:
            yield
        finally:
            self._shields -= 1
        self.check()
