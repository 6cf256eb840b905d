"""A catalogue: a git repository of filings and of the records read from them.

Whatever only a writer needs is imported where it writes, so that reading starts fast.
"""

import hashlib
import os
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from catalog.errors import CatalogError
from catalog.format.layout import FIRST_FILES, FORMAT, MARKER
from catalog.repo.location import Location
from catalog.repo.log import commit_as_known
from catalog.repo.objects import Files, GitObject, Objects
from catalog.repo.worktree import WorkTree
from catalog.snapshot import Snapshot

if TYPE_CHECKING:
    from catalog.derive.draft import Draft
    from catalog.review.decision import Decision
    from catalog.submission import Outcome, Submission
    from catalog.transaction import Plan

# What may be in a folder before it becomes a catalogue.
_HARMLESS = re.compile(r"\.git|utilities|\.DS_Store|lost\+found|\.tariffbook-new-.*")


class Catalog:
    """Holds no lock and runs no thread between calls, and can be shared between threads."""

    def __init__(self, location: Location) -> None:
        self.path = location.root
        self.location = location
        self.objects = Objects(location)
        self._newest: Snapshot | None = None

    @classmethod
    def open(cls, path: str | os.PathLike[str]) -> "Catalog":
        location = Location.at(Path(path))
        if location is None:
            raise _no_catalogue(Path(path))
        catalog = cls(location)
        catalog.snapshot()
        return catalog

    @classmethod
    def create(cls, path: str | os.PathLike[str]) -> "Catalog":
        """Open a catalogue, first making it where the folder is missing or empty."""
        folder = Path(path)
        if folder.exists() and not folder.is_dir():
            raise CatalogError(f"{folder} is a file. Give a folder with --catalog.")
        # Listed first: another writer's files appear only after its first commit does.
        names = sorted(child.name for child in folder.iterdir()) if folder.exists() else []
        location = Location.at(folder)
        if location is None or cls(location)._head() is None:
            if strangers := [name for name in names if not _HARMLESS.fullmatch(name)]:
                raise CatalogError(
                    f"{folder} is not a catalogue, and is not empty: it holds {strangers[0]!r}. "
                    "Give a new or empty folder with --catalog."
                )
            cls._begin(folder)
        catalog = cls.open(folder)
        if WorkTree(catalog.objects).behind:
            catalog._recover()
        return catalog

    def _recover(self) -> None:
        """Finish what a killed writer began, even if nothing more is to be written."""
        from catalog.repo.writer import writing

        with writing(self.objects):
            pass

    @classmethod
    def _begin(cls, folder: Path) -> None:
        from catalog.repo.writer import ensure_repository, writing

        catalog = cls(ensure_repository(folder))
        with writing(catalog.objects) as writer:
            if catalog._head() is None:
                files = {name: text.encode() for name, text in FIRST_FILES.items()}
                writer.commit(None, files, "Begin a tariff catalogue", "tariffbook")

    @property
    def utilities_folder(self) -> Path:
        """Where the user's own utility files are, if there are any."""
        return self.path / "utilities"

    def _head(self) -> GitObject | None:
        return self.objects.find("HEAD^{commit}")

    def snapshot(self, as_known: str | None = None) -> Snapshot:
        """The catalogue now, or as it stood at a commit, a moment or the end of a day (UTC)."""
        head = self._head()
        if head is None:
            raise _no_catalogue(self.path)
        newest = self._newest
        if newest is None or newest.commit != head.id:
            newest = self._newest = self._at(head)
        if as_known is None:
            return newest
        return self._at(commit_as_known(self.objects, head.id, as_known))

    def _at(self, commit: GitObject) -> Snapshot:
        files = Files(self.objects, commit)
        stated = re.search(rb"(?m)^format: *(\d{1,9})\s*$", files.read(MARKER) or b"")
        if stated is None:
            raise CatalogError(
                f"{self.path} is a git repository but not a catalogue: it has no {MARKER} that "
                "states a format. Give another folder with --catalog."
            )
        if int(stated[1]) > FORMAT:
            raise CatalogError(
                f"the catalogue {self.path} is in format {int(stated[1])}, newer than this "
                f"tariffbook, which reads format {FORMAT}. Upgrade tariffbook."
            )
        return Snapshot(files)

    def add_filing(self, data: bytes, submission: "Submission") -> "Outcome":
        """Store a filing and its records as one commit. It replaces any earlier reading of it."""
        from catalog.transaction import plan_filing

        if hashlib.sha256(data).hexdigest() != submission.sha256:
            raise CatalogError(f"{submission.name} changed while it was read. Ingest it again.")
        return self._change(lambda draft: plan_filing(draft, submission, data))

    def replace_readings(self, submissions: Iterable["Submission"], *, commit: bool) -> "Outcome":
        """Put new readings of stored filings in place of the old, as one commit or a preview."""
        from catalog.transaction import plan_rereading

        readings = list(submissions)
        return self._change(lambda draft: plan_rereading(draft, readings), commit=commit)

    def review(self, name: str, decision: "Decision") -> "Outcome":
        """Commit an analyst's decision on a version or on a filing, under their name."""
        from catalog.review.plan import plan_decision

        return self._change(lambda draft: plan_decision(draft, name, decision))

    def _change(self, plan: Callable[["Draft"], "Plan"], *, commit: bool = True) -> "Outcome":
        """Commit all that `plan` puts in a draft of the newest snapshot, or nothing."""
        from catalog.transaction import preview, transact

        return (
            transact(self.objects, self.snapshot, plan)
            if commit
            else preview(self.snapshot(), plan)
        )


def snapshot_of(catalog: Catalog | Snapshot) -> Snapshot:
    return catalog.snapshot() if isinstance(catalog, Catalog) else catalog


def _no_catalogue(folder: Path) -> CatalogError:
    return CatalogError(
        f"there is no catalogue at {folder}. Make one with `tariffbook ingest FILE`, or name "
        "yours with --catalog or TARIFFBOOK_CATALOG."
    )
