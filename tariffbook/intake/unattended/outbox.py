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
            began, asked = time.monotonic(), 0.0
            try:
                turn.courier.deliver()
            except (Undelivered, OSError) as error:
                self._warn(
                    f"{turn.courier.name} failed ({error}). The commit stands, and it will be "
                    "tried again, by this run or the next."
                )
                turn.pause = min(max(2 * turn.pause, _FIRST_PAUSE), _LONGEST_PAUSE)
                asked = error.pause if isinstance(error, Undelivered) else 0.0
            else:
                turn.pause = 0.0
            # However slow a receiver is, it takes no more than a fifth of the run.
            now = time.monotonic()
            turn.due = now + max(turn.pause, asked, 4 * (now - began))

    def drain(self) -> None:
        """Before a run ends: retries for a few seconds, and leaves the rest to the next run."""
        end = time.monotonic() + _PATIENCE
        for turn in self._rounds:
            turn.due = turn.due if turn.pause else 0.0
        self.tend()
        while soon := [turn.due for turn in self._rounds if turn.pause and turn.due < end]:
            time.sleep(max(min(soon) - time.monotonic(), 0))
            self.tend()
