"""Takes in what comes to an inbox and to a list of addresses, round after round."""

import io
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from extract.hints import NO_HINTS, Hints
from tariffbook.intake.pipeline import Parcel, Pipeline
from tariffbook.intake.report import Report
from tariffbook.intake.sources.arrival import Refusal, Unusable, base_name
from tariffbook.intake.sources.fetch import Download, Patience
from tariffbook.intake.sources.gather import shown_url
from tariffbook.intake.sources.limits import Limits
from tariffbook.intake.sources.unpack import unpack, unpack_file
from tariffbook.intake.state import state_folder
from tariffbook.intake.unattended.feeds import Feed, FeedMemory, read_feeds
from tariffbook.intake.unattended.inbox import DONE, GRACE, SET_ASIDE, Inbox
from tariffbook.intake.wording import describe
from tariffs.errors import TariffError

_RETRY_SECONDS = 60.0
_NEVER = float("inf")


@dataclass
class Watcher:
    pipeline: Pipeline
    inbox: Inbox
    warn: Callable[[str], None]
    hints: Hints = NO_HINTS
    urls: Path | None = None
    every: float = 3600.0
    """Seconds between looks at the addresses."""

    def __post_init__(self) -> None:
        self._limits = Limits()
        memory = state_folder(self.pipeline.catalog) / "addresses"
        self._memory = FeedMemory(memory, self._limits.file_bytes, Patience())
        self._feeds = read_feeds(self.urls) if self.urls else []
        self._pause = min(max(self.inbox.settle / 2, 0.05), 1.0)
        self._handled: set[Path] = set()

    def once(self) -> None:
        """What is there now. A file that is still arriving is left for the next run."""
        present = self.inbox.look()
        self.pipeline.run(self._downloads())
        end = time.monotonic() + (GRACE + 1) * self.inbox.settle
        while present:
            late = time.monotonic() > end
            self._take(present)
            there = set(self.inbox.look()) - self._handled
            present = [path for path in present if path in there]
            if late:
                break
            if present:
                time.sleep(self._pause)
        for path in present:
            self.warn(f"{path} is still arriving, and is left for the next run.")

    def for_ever(self) -> None:
        due, complaint = 0.0, ""
        while True:
            try:
                if time.monotonic() >= due:
                    due = time.monotonic() + self.every
                    self._feeds = read_feeds(self.urls) if self.urls else []
                    self.pipeline.run(self._downloads())
                self._take(self.inbox.look())
                self.pipeline.between_filings()
                complaint = ""
            except (TariffError, OSError) as error:
                # A full disk or a mistyped utility file can be put right without a restart.
                if str(error) != complaint:
                    self.warn(complaint := str(error))
            self._handled.clear()
            self.pipeline.stop.check()
            time.sleep(self._pause)

    def _take(self, paths: list[Path]) -> None:
        if whole := [path for path in paths if self.inbox.is_whole(path)]:
            # Checked again in its turn, which in a long round comes much later.
            self.pipeline.run(
                Parcel(unpack_file(path, self._limits), self.hints, partial(self._put_away, path))
                for path in whole
                if self.inbox.is_untouched(path)
            )

    def _put_away(self, path: Path, reports: list[Report]) -> None:
        if not self.inbox.is_untouched(path):
            return  # replaced while it was read, so the next round takes the new one
        self._handled.add(path)
        if any(report.status == "failed" for report in reports):
            self.inbox.postpone(path, _RETRY_SECONDS)
            return
        shelf = DONE if all(report.stored for report in reports) else SET_ASIDE
        try:
            self.inbox.put_away(path, shelf, _note(reports))
        except OSError as error:
            self.inbox.postpone(path, _NEVER)
            if path.exists():  # otherwise another watcher has moved it
                self.warn(f"{path} stays in the inbox: it cannot be moved ({error.strerror}).")

    def _downloads(self) -> Iterator[Parcel]:
        for feed in self._feeds:
            source = shown_url(feed.url)
            try:
                download = self._memory.news(feed)
            except Unusable as error:
                yield Parcel([Refusal(base_name(source), source, str(error))])
                continue
            if download:
                hints = replace(
                    self.hints, utility=feed.utility or self.hints.utility, schedule=feed.schedule
                )
                items = unpack(io.BytesIO(download.data), download.name, source, self._limits)
                yield Parcel(items, hints, partial(self._remember, feed, download))

    def _remember(self, feed: Feed, download: Download, reports: list[Report]) -> None:
        if any(report.status == "failed" for report in reports):
            return
        if not all(report.stored for report in reports):
            self.inbox.set_aside(download.name, download.data, _note(reports))
        self._memory.remember(feed, download)


def _note(reports: list[Report]) -> str:
    return "".join(f"{line}\n" for report in reports for line in describe(report))
