"""Retries pushes and calls. They come after the commit, so their failure can never undo it."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

_FIRST_PAUSE, _LONGEST_PAUSE = 0.5, 900.0
_PATIENCE = 3.0


class Undelivered(Exception):
    def __init__(self, cause: str, pause: float = 0.0) -> None:
        super().__init__(cause)
        self.pause = pause


class Courier(Protocol):
    name: str

    def deliver(self) -> None:
        """Sends all that waits, or raises Undelivered and keeps it."""


@dataclass
class _Round:
    courier: Courier
    pause: float = 0.0
    due: float = 0.0


class Outbox:
    def __init__(self, couriers: Sequence[Courier], warn: Callable[[str], None]) -> None:
        self._rounds = [_Round(courier) for courier in couriers]
        self._warn = warn

    def tend(self) -> None:
        """One attempt at whatever is due. Each failure doubles the pause before the next."""
        for turn in self._rounds:
            if time.monotonic() < turn.due:
                continue
            began = time.monotonic()
            try:
                turn.courier.deliver()
            except (Undelivered, OSError) as error:
                self._warn(
                    f"{turn.courier.name} failed ({error}). The commit stands, and it will be "
                    "tried again, by this run or the next."
                )
                # A receiver that is slow to fail must not take up most of the run.
                slow = 4 * (time.monotonic() - began)
                turn.pause = min(max(2 * turn.pause, _FIRST_PAUSE, slow), _LONGEST_PAUSE)
                turn.due = time.monotonic() + max(turn.pause, getattr(error, "pause", 0.0))
            else:
                turn.pause = 0.0

    def drain(self) -> None:
        """Before a run ends: retries for a few seconds, and leaves the rest to the next run."""
        end = time.monotonic() + _PATIENCE
        self.tend()
        while soon := [turn.due for turn in self._rounds if turn.pause and turn.due < end]:
            time.sleep(max(min(soon) - time.monotonic(), 0))
            self.tend()
