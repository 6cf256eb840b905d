"""Shares a list of work between this process and one fork of it."""

import os
import pickle
from collections.abc import Callable, Sequence
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

_FEWEST_WORTH_A_FORK = 8


def in_halves(work: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    """Like `map`. The items are inherited, not sent, which is why this is no process pool.

    Call it only inside a worker, whose end is also the end of the fork.
    """
    if len(items) < _FEWEST_WORTH_A_FORK:
        return [work(item) for item in items]
    middle = len(items) // 2
    reading, writing = os.pipe()
    if (pid := os.fork()) == 0:
        try:
            with os.fdopen(writing, "wb") as pipe:
                pipe.write(pickle.dumps([work(item) for item in items[middle:]]))
            os._exit(0)
        finally:
            os._exit(1)
    os.close(writing)
    with os.fdopen(reading, "rb") as pipe:
        try:
            first = [work(item) for item in items[:middle]]
        finally:
            sent, failed = pipe.read(), os.waitpid(pid, 0)[1]
    # Where the fork failed, doing its half here either succeeds or raises the true error.
    return first + ([work(item) for item in items[middle:]] if failed else pickle.loads(sent))
