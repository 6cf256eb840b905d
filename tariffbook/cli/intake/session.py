"""Wires a pipeline to the terminal, the log and the outbox for the length of a command."""

import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import NoReturn

import typer

from catalog.store import Catalog
from tariffbook.cli import output
from tariffbook.cli.intake.progress import Bars
from tariffbook.intake.announce import Announcer
from tariffbook.intake.pipeline import Pipeline
from tariffbook.intake.report import Report
from tariffbook.intake.stop import Stop
from tariffbook.intake.wording import describe, summarise
from tariffbook.intake.workers.pool import Pool

_COLOURS = {"live": "green", "review": "yellow"}


class Session:
    def __init__(
        self, folder: Path, *, quiet: bool, log: Path | None, push: str | None, webhook: str | None
    ) -> None:
        """With `quiet`, stdout is left to the caller."""
        self.catalog = Catalog.create(folder)
        self._bars, self._quiet = Bars(), quiet
        self._announcer = Announcer(self.catalog, self.warn, log=log, push=push, webhook=webhook)
        self.log = self._announcer.log
        self.latest: dict[tuple[str | None, str], Report] = {}
        """The last report on each file, where they are being kept."""

    @contextmanager
    def pipeline(self, pool: Pool, stop: Stop, *, keep_reports: bool = False) -> Iterator[Pipeline]:
        def on_report(report: Report) -> None:
            self._announcer.announce(report)
            if keep_reports:
                self.latest[report.sha256, "" if report.stored else report.source] = report
            self._print(report)

        outbox = self._announcer.outbox
        with closing(pool), closing(self._bars):
            yield Pipeline(self.catalog, pool, stop, on_report, self._bars.show, outbox.tend)
        outbox.drain()

    def warn(self, text: str) -> None:
        self._bars.close()
        with suppress(OSError):
            output.warn(f"warning: {text}")

    def _print(self, report: Report) -> None:
        self._bars.close()
        heading, *details = describe(report)
        # A closed pipe or a full disk under the output is no reason to leave filings unread.
        with suppress(OSError):
            if not report.stored:
                output.warn("\n".join([f"error: {heading}", *details]))
            elif not self._quiet:
                output.say(heading, _COLOURS[report.status], bold=True)
                for line in details:
                    output.say(line)
                sys.stdout.flush()


def finish(reports: list[Report], *, as_json: bool) -> NoReturn:
    """Exits 1 where any file was not stored, else 3 where anything waits for review."""
    waits = any(report.status == "review" for report in reports)
    with suppress(BrokenPipeError):
        if as_json:
            output.print_json({"filings": reports})
        elif len(reports) > 1:
            output.say(summarise(report.status for report in reports), bold=True)
        if waits and not as_json:
            output.say("Run `tariffbook review` to see what waits, and what to do about it.")
    if not all(report.stored for report in reports):
        raise typer.Exit(output.FAILED)
    raise typer.Exit(output.NEEDS_REVIEW if waits else 0)
