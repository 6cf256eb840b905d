"""Brings the work tree and git's index up to the newest commit, sparing the user's edits.

Nothing reads the work tree, so this comes after the commit and can be repeated. A journal names
the commits that the work tree may still be at, until it has caught up.
"""

from collections import defaultdict
from pathlib import Path

from catalog.repo.location import Location
from catalog.repo.log import differences
from catalog.repo.objects import Objects, blob_id


def content_ids(file: Path, like: str) -> set[str]:
    """Git's name for a file as it is, and as it would be without Windows line ends."""
    data = file.read_bytes()
    return {blob_id(data, like), blob_id(data.replace(b"\r\n", b"\n"), like)}


class WorkTree:
    def __init__(self, objects: Objects) -> None:
        self._objects = objects
        self._location: Location = objects.location
        self._journal = self._location.private_dir / "behind"

    @property
    def behind(self) -> list[str]:
        """The commits or trees that the work tree has yet to move on from."""
        try:
            return [path.name for path in self._journal.iterdir()]
        except FileNotFoundError:
            return []

    def leaving(self, base: str) -> None:
        """Call before the branch moves on from `base`."""
        if not self._location.bare:
            self._journal.mkdir(exist_ok=True)
            (self._journal / base).touch()

    def pending(self, head: str) -> dict[str, tuple[set[str | None], str | None]]:
        """For each file to bring up to date, the ids that we gave it before, and its new id."""
        olds: dict[str, set[str | None]] = defaultdict(set)
        news = {}
        for base in self.behind:
            for path, old, new in differences(self._location, base, head):
                olds[path].add(old)
                news[path] = new
        return {path: (olds[path], new) for path, new in news.items()}

    def catch_up(self, head: str) -> list[str]:
        """Returns the files that were left alone because the user has edited them."""
        pending = self.pending(head)
        kept = [path for path, ids in pending.items() if not self._update(path, *ids, like=head)]
        if pending:
            self._update_index(pending, head)
        for base in self.behind:
            (self._journal / base).unlink()
        return kept

    def _update(self, path: str, olds: set[str | None], new: str | None, like: str) -> bool:
        file = self._location.root / path
        if file.resolve() != file or file.is_dir() or any(map(Path.is_file, file.parents)):
            return False
        if file.exists():
            held = content_ids(file, like)
            if new in held or not held & olds:
                return new in held
        if new is None:
            self._remove(file)
        else:
            scratch = self._location.private_dir / "checkout"
            scratch.write_bytes(self._objects.read(new))
            file.parent.mkdir(parents=True, exist_ok=True)
            scratch.replace(file)
        return True

    def _remove(self, file: Path) -> None:
        file.unlink(missing_ok=True)
        for folder in file.parents:
            if not folder.is_dir() or any(folder.iterdir()):
                return
            folder.rmdir()

    def _update_index(
        self, pending: dict[str, tuple[set[str | None], str | None]], like: str
    ) -> None:
        asked = "".join(f":0:{path}\n" for path in pending).encode()
        answers = self._location.run("cat-file", "--batch-check=%(objectname)", given=asked)
        lines = [
            f"100644 {new}\t{path}\n" if new else f"0 {'0' * len(like)}\t{path}\n"
            for (path, (olds, new)), staged in zip(
                pending.items(), answers.splitlines(), strict=True
            )
            if staged in olds or staged.endswith(" missing")
        ]
        self._location.run("update-index", "--index-info", given="".join(lines).encode())
