"""A bar on stderr for each file that is being read, where stderr is a terminal."""

import sys
import time
from typing import TYPE_CHECKING

from tariffbook.intake.workers.process import Beat

if TYPE_CHECKING:
    from rich.progress import Progress, TaskID

_FRAME_SECONDS = 0.1


class Bars:
    """Drawn from the caller's thread, because a thread of Rich's would rule out forking."""

    def __init__(self) -> None:
        self._progress = _rich_progress() if sys.stderr.isatty() else None
        self._tasks: dict[int, TaskID] = {}
        self._drawn = 0.0

    def show(self, number: int, name: str, beat: Beat | None) -> None:
        if (progress := self._progress) is None:
            return
        if beat is None:
            if number in self._tasks:
                progress.remove_task(self._tasks.pop(number))
            return
        if number not in self._tasks:
            self._tasks[number] = progress.add_task(name[-40:], total=None, stage=beat.stage)
        task = self._tasks[number]
        if beat.total:
            stage = f"page {beat.done:,} of {beat.total:,}"
            # One more step, for extracting, keeps the bar from finishing early.
            progress.update(task, completed=beat.done, total=beat.total + 1, stage=stage)
        else:
            progress.update(task, stage=beat.stage)
        if not beat.total or time.monotonic() - self._drawn > _FRAME_SECONDS:
            self._drawn = time.monotonic()
            progress.start()
            progress.refresh()

    def close(self) -> None:
        """Call before printing. The next beat draws the bars again."""
        if self._progress and self._progress.live.is_started:
            self._progress.stop()
            self._progress = self._fresh(self._progress)

    def _fresh(self, old: "Progress") -> "Progress":
        """A stopped display remembers its height, and would erase what was printed since."""
        new = _rich_progress()
        tasks = {task.id: task for task in old.tasks}
        for number, known in self._tasks.items():
            task = tasks[known]
            self._tasks[number] = new.add_task(
                task.description, total=task.total, completed=int(task.completed), **task.fields
            )
        return new


def _rich_progress() -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn

    return Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(bar_width=30),
        TextColumn("{task.fields[stage]}", style="dim"),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
