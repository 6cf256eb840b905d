import pytest

from tests.catalog.records import add, faults, git, sheet

RECORD = "schedules/dep/SGS/76.yaml"


@pytest.fixture
def filled(catalog):
    add(catalog, sheet("74", "2022-03-01"), sheet(supersedes="74"))
    assert faults(catalog) == []
    return catalog


def edit(catalog, old, new, path=RECORD):
    file = catalog.path / path
    file.write_text(file.read_text().replace(old, new))


def found(catalog):
    return [(fault.check, fault.subject) for fault in faults(catalog)]


def test_an_edit_is_a_fault_whether_committed_or_not_until_it_is_undone(filled):
    edit(filled, '"21.00"', '"12.00"')
    assert found(filled) == [("outside", RECORD)]
    git(filled.path, "commit", "-am", "Lower it")
    add(filled, sheet(code="MGS"), name="later.txt")
    (fault,) = faults(filled)
    assert "changed outside tariffbook in commit" in fault.message and "A User" in fault.message
    git(filled.path, "revert", "--no-edit", "HEAD~")
    assert found(filled) == []


def test_an_edit_amended_into_one_of_our_commits_is_a_fault(filled):
    edit(filled, '"21.00"', '"12.00"')
    git(filled.path, "commit", "-a", "--amend", "--no-edit")
    assert ("outside", RECORD) in found(filled)


def test_a_deleted_or_planted_version_is_a_fault(filled):
    git(filled.path, "mv", RECORD, "schedules/dep/SGS/77.yaml")
    git(filled.path, "commit", "-m", "Renumber")
    assert {("outside", RECORD), ("outside", "schedules/dep/SGS/77.yaml")} <= set(found(filled))


def test_the_users_own_files_are_no_fault(filled):
    (filled.path / "utilities").mkdir()
    (filled.path / "utilities/mine.yaml").write_text("name: Mine\n")
    edit(filled, "Tariff", "Our", "README.md")
    assert found(filled) == []
    git(filled.path, "add", ".")
    git(filled.path, "commit", "-m", "Describe it")
    assert found(filled) == []


@pytest.mark.parametrize(
    ("old", "new", "check"),
    [
        ('"21.00"', "a lot", "schema"),
        ("charges:", "charges: [", "schema"),
        ("utility: dep", "", "schema"),
        ("2022-12-01", "2021-12-01", "chain"),
    ],
)
def test_a_record_that_breaks_the_schema_or_the_chain_is_named(filled, old, new, check):
    edit(filled, old, new)
    git(filled.path, "commit", "-am", "Break it")
    assert check in dict(found(filled))


def test_a_filing_that_no_longer_has_its_hash_is_a_fault(filled):
    (stored,) = filled.path.glob("filings/*/*.txt")
    edit(filled, "21.00", "12.00", stored)
    git(filled.path, "commit", "-am", "Doctor it")
    assert "hash" in dict(found(filled))


def test_a_damaged_object_is_a_fault(filled):
    blob = git(filled.path, "rev-parse", f"HEAD:{RECORD}")
    loose = filled.path / ".git/objects" / blob[:2] / blob[2:]
    loose.chmod(0o644)
    loose.write_bytes(loose.read_bytes()[:40])
    assert "objects" in dict(found(filled))
