"""Pushes the catalogue to a git remote. The commits not yet pushed are the queue."""

import contextlib
import os
import signal
import subprocess
from collections.abc import Callable
from pathlib import Path

from tariffbook.intake.sources.gather import shown_url
from tariffbook.intake.state import key_of, recall, write_whole
from tariffbook.intake.unattended.outbox import Undelivered

_TIMEOUT = 600.0


class Push:
    def __init__(
        self, remote: str, repository: Path, head: Callable[[], str | None], state: Path
    ) -> None:
        # git would take a relative path from inside the catalogue, not from where the user is.
        self._remote = (
            str(Path(remote).resolve()) if "/" in remote and ":" not in remote else remote
        )
        self._repository, self._head = repository, head
        self._memory = state / "pushes" / key_of(self._remote)
        self.name = f"the push to {shown_url(remote)}"

    def deliver(self) -> None:
        head = self._head()
        if head and recall(self._memory).get("commit") != head:
            self._push()
            write_whole(self._memory, f'{{"commit": "{head}"}}')

    def _push(self) -> None:
        # A session of its own has no terminal, so nothing can stop to ask for a password.
        with subprocess.Popen(
            ["git", "--git-dir=.git", "push", "--quiet", "--", self._remote, "HEAD"],
            cwd=self._repository,
            env={**os.environ, "GIT_TERMINAL_PROMPT": "0", "LC_ALL": "C"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            start_new_session=True,
        ) as git:
            try:
                said = git.communicate(timeout=_TIMEOUT)[1].decode(errors="replace")
            except subprocess.TimeoutExpired:
                raise Undelivered(f"no end after {_TIMEOUT:g} s") from None
            finally:
                if git.poll() is None:
                    with contextlib.suppress(ProcessLookupError):
                        os.killpg(git.pid, signal.SIGTERM)
        if "[rejected]" in said:
            raise Undelivered("the remote has commits that this catalogue lacks; pull them first")
        if git.returncode:
            lines = (line for line in said.splitlines() if line.strip())
            raise Undelivered(shown_url(next(lines, f"git ended with {git.returncode}"))[:300])
