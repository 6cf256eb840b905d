"""Finds changes to a catalogue's files that tariffbook did not make."""

import re
from collections.abc import Iterator

from catalog.format.layout import OWNED
from catalog.repo.location import Location
from catalog.repo.log import SEAL_TRAILER, differences, parse_differences, seal
from catalog.repo.objects import Files
from catalog.repo.worktree import WorkTree, content_ids


def _owned(path: str) -> bool:
    return path.partition("/")[0] in OWNED and "/." not in path


def committed_changes(location: Location, commit: str) -> Iterator[tuple[str, str]]:
    """Each file that is not as tariffbook last wrote it, and how to put it back."""
    written: dict[str, tuple[str | None, str]] = {}
    meddled: dict[str, str] = {}
    # A shallow clone's first commit shows every file as new, and has to be taken on trust.
    shallow = location.common_dir / "shallow"
    cut_off = shallow.read_text("utf-8").split() if shallow.exists() else []
    history = location.run(
        *("log", "--reverse", "--topo-order", "--root", "--raw", "-z", "--no-abbrev"),
        *("--no-renames", "--format=%x00%x00%H %an%n%B%x00", commit),
    )
    for id, author, message, raw in re.findall(
        r"\0\0([0-9a-f]{40,}) ([^\n]*)\n([^\0]*)\0((?:[\0\n]*:[^\0]+\0[^\0]+(?=\0))*)", history
    ):
        files = {path: new for path, _, new in parse_differences(f"{raw}\0")}
        if f"\n{SEAL_TRAILER}: {seal(files)}" in message or id in cut_off:
            written.update({path: (new, id) for path, new in files.items()})
        else:
            meddled.update(dict.fromkeys(files, f" in commit {id[:12]}, by {author}"))
    listing = location.run("ls-tree", "-r", "-z", commit)
    held = {path: id for id, path in re.findall(r"\d+ \w+ (\w+)\t([^\0]*)\0", listing)}
    for path in filter(_owned, sorted(held.keys() | written.keys())):
        ours, last = written.get(path, (None, ""))
        if held.get(path) != ours:
            what = "deleted" if path not in held else "changed" if ours else "added"
            remedy = f"`git checkout {last[:12]} -- FILE`" if ours else "`git rm FILE`"
            how = f"{what} outside tariffbook{meddled.get(path, '')}"
            yield path, f"{how}. Undo that with {remedy} and a commit."


def uncommitted_changes(files: Files) -> Iterator[tuple[str, str]]:
    """Edits in the work tree or the index. What a writer has yet to put there is not one."""
    objects, commit = files.objects, files.commit
    location, tree = objects.location, WorkTree(objects)
    if location.bare:
        return
    unsettled = set(tree.pending(commit))
    status = location.run(
        *("-c", "core.fileMode=false", "status", "--porcelain", "-z", "--no-renames"),
        *("--untracked-files=all", "--", *OWNED),
    )
    if (head := objects.find("HEAD^{commit}")) and head.id != commit:
        unsettled.update(change.path for change in differences(location, commit, head.id))
    for line in status.split("\0"):
        state, path = line[:2], line[3:]
        if _owned(path) and path not in unsettled:
            if state in ("??", "A "):
                yield path, "added outside tariffbook, and not committed. Move it elsewhere."
            elif state != " M" or files.id(path) not in content_ids(location.root / path, commit):
                what = "deleted" if "D" in state else "edited"
                undo = "Undo that with `git checkout HEAD -- FILE`."
                yield path, f"{what} outside tariffbook, and not committed. {undo}"
