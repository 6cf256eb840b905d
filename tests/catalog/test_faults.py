"""Killed writers, full disks, rival writers and the user's own edits."""

import errno
import itertools
import multiprocessing
import os
import resource
import signal
import time
from pathlib import Path

import pytest

from catalog.errors import CatalogError
from catalog.repo import writer
from catalog.store import Catalog
from tests.catalog.records import add, contents, faults, filing, git, sheet

BOTH = (sheet("74", "2022-03-01"), sheet())
RECORD = "schedules/dep/SGS/76.yaml"


def started(work, *arguments):
    process = multiprocessing.get_context("fork").Process(target=work, args=arguments)
    process.start()
    return process


def status_of(process):
    process.join()
    return process.exitcode


def before_each_step(patch, act):
    """Call `act` before each run of git and each change to a file or folder."""
    steps = [(writer, "_git"), (Path, "replace"), (Path, "rename"), (Path, "unlink")]

    def watched(real):
        def step(*arguments, **more):
            act()
            return real(*arguments, **more)

        return step

    for owner, name in steps:
        patch.setattr(owner, name, watched(getattr(owner, name)))


def ingest_until_killed(folder, fatal):
    count = itertools.count()
    patch = pytest.MonkeyPatch()
    before_each_step(patch, lambda: next(count) == fatal and os.kill(os.getpid(), signal.SIGKILL))
    add(Catalog.create(folder), *BOTH)


def test_a_writer_killed_at_any_step_leaves_all_or_nothing_and_needs_no_repair(catalog, tmp_path):
    add(catalog, *BOTH)
    for fatal in itertools.count():
        folder = tmp_path / str(fatal)
        if status_of(started(ingest_until_killed, folder, fatal)) == 0:
            break
        try:
            left = Catalog.open(folder)
        except CatalogError as error:
            assert "no catalogue" in str(error)
        else:
            assert len(left.snapshot().entries()) in (0, 2)
            assert faults(left) == []
        resumed = Catalog.create(folder)
        add(resumed, *BOTH)
        assert contents(resumed) == contents(catalog)
        assert git(folder, "status", "--porcelain") == ""
    assert fatal > 15


def test_a_disk_that_fills_at_any_step_leaves_all_or_nothing(tmp_path, monkeypatch):
    for fatal in itertools.count():
        catalog, count = Catalog.create(tmp_path / str(fatal)), itertools.count()

        def fill(count=count, fatal=fatal):
            if next(count) >= fatal:
                raise OSError(errno.ENOSPC, "No space left on device")

        with monkeypatch.context() as patch:
            before_each_step(patch, fill)
            try:
                outcome = add(catalog, *BOTH)
            except CatalogError as error:
                assert "No space left" in str(error)
                outcome = None
        assert len(catalog.snapshot().entries()) == (2 if outcome else 0)
        add(catalog, *BOTH)
        assert git(catalog.path, "status", "--porcelain") == ""
        if outcome and not outcome.warnings:
            break
    assert fatal > 5


def add_with_little_room(folder):
    resource.setrlimit(resource.RLIMIT_FSIZE, (600, 600))
    with pytest.raises(CatalogError, match="free space"):
        add(Catalog.open(folder), *BOTH)


def test_a_write_that_the_system_refuses_changes_nothing(catalog):
    assert status_of(started(add_with_little_room, catalog.path)) == 0
    assert (catalog.snapshot().entries(), faults(catalog)) == ([], [])


def add_some(folder, number):
    for year in range(2000 + 2 * number, 2002 + 2 * number):
        add(Catalog.create(folder), sheet(str(year), f"{year}-01-01"), name=f"{year}.txt")


def test_writers_that_start_together_on_no_catalogue_lose_nothing(tmp_path):
    writers = [started(add_some, tmp_path / "new", number) for number in range(6)]
    assert [status_of(process) for process in writers] == [0] * 6
    catalog = Catalog.open(tmp_path / "new")
    assert (len(catalog.snapshot().entries()), len(catalog.snapshot().log())) == (12, 13)
    assert git(catalog.path, "status", "--porcelain") == ""


def test_stale_locks_and_half_written_packs_are_cleared(catalog):
    names = ["HEAD.lock", "index.lock", "refs/heads/main.lock", "objects/pack/tmp_pack_x"]
    litter = [catalog.path / ".git" / name for name in names]
    for file in litter:
        file.write_text("half")
        os.utime(file, (time.time() - 3600,) * 2)
    assert add(catalog, sheet()).warnings == ()
    assert not any(file.exists() for file in litter)


def test_the_lock_of_a_running_git_is_respected_and_the_commit_still_stands(catalog, monkeypatch):
    monkeypatch.setattr(writer, "BRIEF_LOCK_SECONDS", 0.05)
    lock = catalog.path / ".git/index.lock"
    lock.touch()
    outcome = add(catalog, sheet())
    assert outcome.commit and lock.exists() and "lag behind" in outcome.warnings[0]
    lock.unlink()
    Catalog.create(catalog.path)
    assert git(catalog.path, "status", "--porcelain") == ""


def test_a_commit_of_the_users_in_the_meantime_is_kept(catalog, monkeypatch):
    real, commits = writer._git, iter([True])

    def racing(location, command, *arguments, **more):
        if command == "update-ref" and next(commits, False):
            git(catalog.path, "commit", "--allow-empty", "-m", "Mine")
        return real(location, command, *arguments, **more)

    monkeypatch.setattr(writer, "_git", racing)
    add(catalog, sheet())
    assert [commit.author for commit in catalog.snapshot().log()[1:]] == ["A User", "tariffbook"]


def test_uncommitted_edits_are_neither_overwritten_nor_committed_nor_read(catalog):
    add(catalog, sheet())
    (catalog.path / RECORD).write_text("staged")
    (catalog.path / "notes.txt").write_text("mine")
    git(catalog.path, "add", ".")
    (catalog.path / RECORD).write_text("edited")
    outcome = add(catalog, sheet(), name="again.txt")
    assert RECORD in outcome.warnings[0]
    assert (catalog.path / RECORD).read_text() == "edited"
    assert git(catalog.path, "show", f":{RECORD}") == "staged"
    assert "notes.txt" not in git(catalog.path, "ls-tree", "HEAD")
    assert len(catalog.snapshot().resolve("SGS").origins) == 2


def test_a_link_in_the_work_tree_is_not_followed(catalog, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    (catalog.path / "schedules").symlink_to(tmp_path / "elsewhere")
    assert add(catalog, sheet()).commit
    assert list((tmp_path / "elsewhere").iterdir()) == []


def test_bytes_that_are_not_the_ones_read_are_refused(catalog):
    with pytest.raises(CatalogError, match="changed while it was read"):
        catalog.add_filing(b"other", filing(sheet())[1])


def test_objects_are_repacked_as_they_pile_up_while_a_reader_goes_on(catalog, monkeypatch):
    add(catalog, sheet())
    reader = catalog.snapshot()
    monkeypatch.setattr(writer, "_MOST_PACKS", -1)
    add(catalog, sheet("74", "2022-03-01"))
    assert "packs: 1" in git(catalog.path, "count-objects", "-v")
    assert reader.resolve("SGS").version == "76"
