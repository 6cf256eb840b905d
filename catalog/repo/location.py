"""Where a repository is, and how to run git on it whatever the user's settings."""

import os
import subprocess
from pathlib import Path
from typing import NamedTuple

from catalog.errors import CatalogError

NO_GIT = "git is not installed, or not on the PATH. Install it and try again."

# These outrank the repository's own config, which may have come from a template or a copy.
_SETTINGS = {
    "core.hooksPath": os.devnull,
    "core.fsmonitor": "false",
    "core.compression": "1",
    "core.fsync": "objects,reference,index",
    "core.fsyncMethod": "batch",
    "log.showSignature": "false",
    "i18n.logOutputEncoding": "UTF-8",
}


class Location(NamedTuple):
    root: Path
    git_dir: Path

    @classmethod
    def at(cls, folder: Path) -> "Location | None":
        """The repository whose top is this very folder, never one that encloses it."""
        root = folder.resolve()
        git_dir = root / ".git"
        if git_dir.is_file():
            link = git_dir.read_text("utf-8", "replace").removeprefix("gitdir:").strip()
            git_dir = (root / link).resolve()
        elif not git_dir.exists() and (root / "objects").is_dir():
            git_dir = root
        return cls(root, git_dir) if (git_dir / "HEAD").is_file() else None

    @property
    def bare(self) -> bool:
        return self.root == self.git_dir

    @property
    def common_dir(self) -> Path:
        """Holds the objects and branches. It is `git_dir` except in a linked work tree."""
        link = self.git_dir / "commondir"
        return self.git_dir / link.read_text("utf-8").strip() if link.exists() else self.git_dir

    @property
    def private_dir(self) -> Path:
        """Locks, caches and scratch files, which are never committed."""
        return self.git_dir / "tariffbook"

    def environment(self) -> dict[str, str]:
        """Overrides all that could point git elsewhere, as when we are run from a git hook."""
        common = self.common_dir
        variables = {
            "GIT_DIR": str(self.git_dir),
            "GIT_COMMON_DIR": str(common),
            "GIT_WORK_TREE": str(self.root),
            "GIT_INDEX_FILE": str(self.git_dir / "index"),
            "GIT_OBJECT_DIRECTORY": str(common / "objects"),
            "GIT_CONFIG_GLOBAL": os.devnull,
            "GIT_CONFIG_NOSYSTEM": "1",
            "GIT_CONFIG_PARAMETERS": "",
            "GIT_CONFIG_COUNT": str(len(_SETTINGS)),
            "GIT_NO_REPLACE_OBJECTS": "1",
            "GIT_OPTIONAL_LOCKS": "0",
            "GIT_LITERAL_PATHSPECS": "1",
            "GIT_COMMITTER_NAME": "tariffbook",
            "GIT_COMMITTER_EMAIL": "",
            "LC_ALL": "C",
        }
        for number, (key, value) in enumerate(_SETTINGS.items()):
            variables |= {f"GIT_CONFIG_KEY_{number}": key, f"GIT_CONFIG_VALUE_{number}": value}
        return variables

    def start(self, *arguments: str, stderr: int = subprocess.PIPE) -> "subprocess.Popen[bytes]":
        """Git in a session of its own, so that a signal meant for us does not cut it short."""
        try:
            return subprocess.Popen(
                ["git", *arguments],
                cwd=self.root,
                env=os.environ | self.environment(),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=stderr,
                start_new_session=True,
            )
        except FileNotFoundError as error:
            gone = f"the catalogue {self.root} is gone. Put it back and try again."
            raise CatalogError(NO_GIT if self.root.is_dir() else gone) from error

    def run(self, *arguments: str, given: bytes = b"") -> str:
        with self.start(*arguments) as process:
            output, errors = process.communicate(given)
        if process.returncode:
            raise self.failure(errors.decode("utf-8", "replace") or f"git {arguments[0]} stopped")
        return output.decode("utf-8", "replace")

    def failure(self, complaint: str) -> CatalogError:
        cause = complaint.strip().splitlines()[0].removeprefix("fatal: ").removeprefix("error: ")
        return CatalogError(
            f"git failed in the catalogue {self.root}: {cause.rstrip('.')}. "
            "Check the free space and the permissions there, then try again."
        )
