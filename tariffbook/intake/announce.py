"""Tells the log, the git remote and the webhook what became of each filing."""

import json
from collections.abc import Callable
from datetime import UTC, datetime
from pathlib import Path

from catalog.store import Catalog
from tariffbook.intake.report import Report
from tariffbook.intake.state import append_line, key_of, state_folder
from tariffbook.intake.unattended.outbox import Courier, Outbox
from tariffbook.intake.unattended.push import Push


class Announcer:
    def __init__(
        self,
        catalog: Catalog,
        warn: Callable[[str], None],
        *,
        log: Path | None = None,
        push: str | None = None,
        webhook: str | None = None,
    ) -> None:
        self._catalog, self._warn = catalog, warn
        state = state_folder(catalog)
        self.log = log or state / "log.jsonl"
        couriers: list[Courier] = []
        if push:  # first, so that a receiver of the call can pull what it announces
            couriers.append(Push(push, catalog.path, self._head, state))
        self._webhook = None
        if webhook:
            from tariffbook.intake.unattended.webhook import Webhook  # httpx is slow to load

            self._webhook = Webhook(webhook, state)
            couriers.append(self._webhook)
        self.outbox = Outbox(couriers, warn)

    def _head(self) -> str:
        return self._catalog.snapshot().commit

    def announce(self, report: Report) -> None:
        now = datetime.now(UTC).isoformat(timespec="seconds")
        event = {"time": now, **report.model_dump(mode="json")}
        try:
            append_line(self.log, json.dumps(event))
        except OSError as error:
            self._warn(f"the log {self.log} cannot be written ({error.strerror}); check its disk.")
        if self._webhook:
            self._webhook.enqueue(self._delivery(report), {**event, "head": self._head()})

    def _delivery(self, report: Report) -> str:
        """A run killed between commit and queue leaves the next to find the same id unsent."""
        if report.stored and report.sha256:
            commits = self._catalog.snapshot().filing_commits
            return key_of(report.sha256, report.commit or commits(report.sha256)[-1].id)
        return key_of(report.sha256, report.source, report.reason, datetime.now(UTC).date())
