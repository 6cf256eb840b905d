import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from itertools import permutations

import pytest

from catalog.errors import CatalogError, NotFoundError
from catalog.store import Catalog
from tests.catalog.records import add, charge, contents, doubt, filing, git, sheet, waiting


def test_a_filing_is_one_commit_that_names_its_docket_and_changes(catalog):
    old = sheet("74", "2022-03-01", first="0.11416")
    outcome = add(catalog, old, sheet(supersedes="74"))
    assert [commit.id for commit in catalog.snapshot().log()[1:]] == [outcome.commit]
    message = git(catalog.path, "log", "-1", "--format=%B")
    assert message.startswith("Add filing.txt (Docket E-2, Sub 1292): 2 versions added")
    assert "dep/SGS@76: new, effective 2022-12-01, 1 price changed from 74" in message
    assert git(catalog.path, "status", "--porcelain") == ""


def test_a_record_and_its_filing_come_back_as_they_went_in(catalog):
    data, submission = filing(sheet(), hints={"utility": "dep"}, findings=[doubt()])
    catalog.add_filing(data, submission)
    snapshot = catalog.snapshot()
    assert snapshot.resolve("SGS") == submission.records[0]
    assert snapshot.filing_bytes(submission.sha256) == data
    note = snapshot.find_filing("filing.txt")
    assert (note.hints, note.refs, note.needs_review) == ({"utility": "dep"}, ("dep/SGS@76",), True)


def test_the_same_filing_again_changes_nothing_even_under_another_name(catalog):
    data, submission = filing(sheet())
    first = catalog.add_filing(data, submission)
    again = catalog.add_filing(data, replace(submission, name="copy of it.txt"))
    assert again.commit is None
    assert [change.state for change in again.changes] == ["same"]
    assert catalog.snapshot().commit == first.commit


def test_a_new_reading_of_a_filing_replaces_the_old_one(catalog):
    data, submission = filing(sheet())
    catalog.add_filing(data, submission)
    renamed = submission.records[0].model_copy(update={"code": "MGS"})
    catalog.add_filing(data, replace(submission, records=[renamed], hints={"schedule": "MGS"}))
    assert [entry.ref for entry in catalog.snapshot().entries()] == ["dep/MGS@76"]
    assert not (catalog.path / "schedules/dep/SGS").exists()


def test_a_preview_shows_each_record_before_and_after_and_commits_nothing(catalog):
    data, submission = filing(sheet())
    head = catalog.add_filing(data, submission).commit
    better = replace(submission, records=[submission.records[0].model_copy(update={"leaf": "9"})])
    preview = catalog.replace_readings([better], commit=False)
    assert [(c.before.leaf, c.after.leaf) for c in preview.changes] == [(None, "9")]
    assert (preview.differs, catalog.snapshot().commit) == (True, head)
    assert catalog.replace_readings([better], commit=True).commit == catalog.snapshot().commit


def test_filings_in_any_order_give_the_same_files(tmp_path):
    filings = [
        filing(sheet("74", "2022-03-01", first="0.011416"), name="a.txt"),
        filing(sheet(supersedes="74"), sheet("77", "2023-01-01", supersedes="74"), name="b.txt"),
        filing(sheet(supersedes="74", customer="22.00"), name="c.txt"),
    ]
    trees = set()
    for number, order in enumerate(permutations(filings)):
        catalog = Catalog.create(tmp_path / str(number))
        for data, submission in order:
            catalog.add_filing(data, submission)
        trees.add(contents(catalog))
    assert len(trees) == 1


def test_a_filing_that_awaits_a_version_is_listed_until_it_no_longer_does(catalog):
    data, submission = filing(awaits=[("dep", "SGS", "74")])
    catalog.add_filing(data, submission)
    assert [note.awaits for note in catalog.snapshot().waiting()] == [(("dep", "SGS", "74"),)]
    catalog.add_filing(data, replace(submission, awaits=()))
    assert catalog.snapshot().waiting() == []


def test_a_snapshot_never_changes_and_an_old_one_can_be_had_again(catalog):
    first = add(catalog, sheet("74", "2022-03-01")).commit
    before = catalog.snapshot()
    second = add(catalog, sheet()).commit
    now = catalog.snapshot()
    assert before.find("SGS").version == catalog.snapshot(first[:10]).find("SGS").version == "74"
    assert [commit.id for commit in now.commits(now.find("SGS"))] == [second]
    assert now.changed_since(before) == [(None, now.find("SGS-76"))]


def test_as_known_on_a_day_is_the_last_commit_by_its_end(catalog, monkeypatch):
    today = datetime.now(UTC)
    add(catalog, sheet("74", "2022-03-01"))
    monkeypatch.setattr("time.time", (today + timedelta(days=3)).timestamp)
    add(catalog, sheet())
    known = [str((today + timedelta(days=days)).date()) for days in (2, 3)]
    assert [catalog.snapshot(day).find("SGS").version for day in known] == ["74", "76"]


@pytest.mark.parametrize("known", ["2001-01-01", "2023-13-45", "beef", "--all", "", "a\nHEAD"])
def test_an_unknown_commit_or_too_early_a_day_is_refused(catalog, known):
    with pytest.raises(NotFoundError):
        catalog.snapshot(known)


def test_a_snapshot_can_be_shared_between_threads_and_pickled(catalog):
    add(catalog, sheet())
    snapshot = pickle.loads(pickle.dumps(catalog.snapshot()))
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(lambda _: snapshot.resolve("SGS").ref, range(20))) == {"dep/SGS@76"}


def test_reading_imports_neither_gitpython_nor_pyyaml(catalog):
    add(catalog, sheet())
    script = (
        "import sys; from catalog.store import Catalog; "
        "Catalog.open(sys.argv[1]).snapshot().resolve('SGS'); "
        "sys.exit('git' in sys.modules or 'yaml' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script, catalog.path]).returncode == 0


def test_a_damaged_or_missing_index_changes_no_answer(catalog):
    add(catalog, *(sheet(str(year), f"{year}-01-01") for year in range(2000, 2010)))
    expected = Catalog.open(catalog.path).snapshot().entries()
    (cache,) = (catalog.path / ".git/tariffbook/index").iterdir()
    assert Catalog.open(catalog.path).snapshot().entries() == expected
    cache.write_text("{half")
    assert Catalog.open(catalog.path).snapshot().entries() == expected
    cache.unlink()
    cache.parent.rmdir()
    cache.parent.write_text("nothing can be written under here")
    assert Catalog.open(catalog.path).snapshot().entries() == expected


def test_a_value_that_fails_the_schema_is_left_out_and_reported(catalog):
    data, submission = filing(sheet())
    record = submission.records[0]
    broken = charge("reps", "1.41").model_copy(update={"price": Decimal("NaN")})
    record = record.model_copy(update={"charges": (*record.charges, broken), "basis": "whim"})
    catalog.add_filing(data, replace(submission, records=[record]))
    stored = catalog.snapshot().resolve("SGS")
    assert len(stored.charges) == 3
    assert [finding.code for finding in waiting(stored)] == ["invalid-record"] * 2


@pytest.mark.parametrize("code", ["../../escape", "/etc", ".git", "a\nb", "", "x" * 300, "a\\b"])
def test_no_code_leads_out_of_the_catalogue(catalog, tmp_path, code):
    data, submission = filing(sheet(), name="../name\n\nDocket: none\x1b[2J")
    record = submission.records[0].model_copy(update={"code": code, "title": "../\udcff\n\n: x"})
    catalog.add_filing(data, replace(submission, records=[record]))
    (entry,) = catalog.snapshot().entries()
    assert entry.needs_review
    assert [path.name for path in tmp_path.iterdir()] == ["catalog"]
    assert "\x1b" not in git(catalog.path, "log")


def test_names_that_differ_only_in_case_are_one_version(catalog):
    add(catalog, sheet("27A"))
    add(catalog, sheet("27a", code="sgs", utility="DEP"), name="other.txt")
    (entry,) = catalog.snapshot().entries()
    assert len(catalog.snapshot().record(entry).origins) == 2


def test_a_code_that_windows_reserves_is_stored_under_another_name(catalog):
    add(catalog, sheet("nul", code="AUX"))
    assert (catalog.path / "schedules/dep/_AUX/_nul.yaml").exists()
    assert [entry.ref for entry in catalog.snapshot().entries()] == ["dep/AUX@nul"]


def test_a_newer_format_is_refused(catalog):
    (catalog.path / "catalogue.yaml").write_text("format: 2\n")
    git(catalog.path, "commit", "-am", "Upgrade")
    for use in (Catalog.open, Catalog.create, lambda _: add(catalog, sheet())):
        with pytest.raises(CatalogError, match=r"format 2.*Upgrade tariffbook"):
            use(catalog.path)


def test_a_folder_or_repository_that_is_something_else_is_refused_untouched(tmp_path):
    (tmp_path / "thesis.txt").write_text("mine")
    with pytest.raises(CatalogError, match="not empty"):
        Catalog.create(tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["thesis.txt"]
    for command in (["init"], ["add", "."], ["commit", "-m", "Mine"]):
        git(tmp_path, *command)
    with pytest.raises(CatalogError, match="not a catalogue"):
        Catalog.create(tmp_path)


def test_opening_creates_nothing(tmp_path):
    with pytest.raises(CatalogError, match="no catalogue"):
        Catalog.open(tmp_path / "missing")
    assert list(tmp_path.iterdir()) == []
