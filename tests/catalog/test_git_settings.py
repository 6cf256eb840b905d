"""The user's git, however it is set up, neither stops nor changes a commit."""

import pytest

from catalog.errors import CatalogError
from catalog.store import Catalog
from tests.catalog.records import add, contents, faults, git, sheet


def test_a_hostile_global_config_makes_no_difference(catalog, tmp_path, monkeypatch):
    add(catalog, sheet())
    hooks = tmp_path / "hooks"
    hooks.mkdir()
    for name in ("pre-commit", "reference-transaction", "post-index-change"):
        (hooks / name).write_text(f"#!/bin/sh\ntouch {tmp_path}/ran\nexit 1\n")
        (hooks / name).chmod(0o755)
    (tmp_path / ".gitconfig").write_text(
        f"[core]\nhooksPath = {hooks}\nautocrlf = true\n[commit]\ngpgsign = true\n"
        "[user]\nuseConfigOnly = true\n[log]\nshowSignature = true\n"
    )
    with monkeypatch.context() as patch:
        patch.setenv("HOME", str(tmp_path))
        other = Catalog.create(tmp_path / "other")
        add(other, sheet())
        assert faults(other) == []
    assert contents(other) == contents(catalog)
    assert not (tmp_path / "ran").exists()


def test_a_catalogue_inside_another_repository_leaves_that_one_alone(tmp_path, monkeypatch):
    git(tmp_path, "init")
    git(tmp_path, "commit", "--allow-empty", "-m", "Outer")
    outer = sorted(path.name for path in (tmp_path / ".git").rglob("*"))
    monkeypatch.setenv("GIT_DIR", str(tmp_path / ".git"))
    monkeypatch.setenv("GIT_INDEX_FILE", str(tmp_path / ".git/index"))
    catalog = Catalog.create(tmp_path / "inner")
    add(catalog, sheet())
    assert catalog.snapshot().find("SGS").version == "76"
    assert sorted(path.name for path in (tmp_path / ".git").rglob("*")) == outer


def test_a_clone_with_windows_line_ends_reads_writes_and_verifies(catalog, tmp_path):
    add(catalog, sheet(), name="lines\r\n.txt")
    git(tmp_path, "clone", "-c", "core.autocrlf=true", "-c", "core.eol=crlf", "catalog", "clone")
    clone = Catalog.open(tmp_path / "clone")
    record = clone.path / "schedules/dep/SGS/76.yaml"
    record.write_bytes(record.read_bytes().replace(b"\n", b"\r\n"))
    assert faults(clone) == []
    assert add(clone, sheet(), name="again.txt").warnings == ()
    assert faults(clone) == []
    assert b"again.txt" in record.read_bytes()


def test_a_bare_clone_can_be_read(catalog, tmp_path):
    add(catalog, sheet())
    git(tmp_path, "clone", "--bare", "catalog", "remote.git")
    bare = Catalog.open(tmp_path / "remote.git")
    assert (bare.snapshot().find("SGS").version, faults(bare)) == ("76", [])


def test_a_new_repository_of_the_users_becomes_the_catalogue(tmp_path):
    git(tmp_path, "init", "--object-format=sha256", "--initial-branch=prices")
    (tmp_path / "utilities").mkdir()
    catalog = Catalog.create(tmp_path)
    assert add(catalog, sheet()).commit == git(tmp_path, "rev-parse", "prices")
    assert faults(catalog) == []


def test_a_shallow_clone_verifies(catalog, tmp_path):
    add(catalog, sheet())
    git(tmp_path, "clone", "--depth=1", catalog.path.as_uri(), "shallow")
    assert faults(Catalog.open(tmp_path / "shallow")) == []


def test_nothing_is_committed_where_it_would_be_on_no_branch(catalog):
    git(catalog.path, "switch", "--detach")
    with pytest.raises(CatalogError, match="on no branch"):
        add(catalog, sheet())
