import pickle
from datetime import date

import pytest

from extract.hints import Hints
from extract.sheets import find_sheets
from extract.utilities import load_utilities
from tariffs.errors import TariffError
from tests.extract.papers import BODY, codes, dep_sheet, only_sheet, printed, refs, text, words

LAKES = """
names: [Lakes Electric Cooperative]
timezone: America/Chicago
headers: ["Rate Book {number}, Issue {revision} of Page {leaf}"]
footers: ["In force from {effective}"]
words: {Member Charge: Customer Charge}
"""
PAGE = (
    "Lakes Electric Cooperative\nRate Book 3, Issue 4 of Page 12\n\nSCHEDULE B\nSHOPS\n"
    f"{BODY}\nIn force from May 1, 2024\n"
)


def test_five_utilities_are_bundled_and_can_be_sent_to_a_worker():
    utilities = load_utilities()
    assert sorted(utilities) == ["dec", "denc", "dep", "dev", "nimo"]
    assert pickle.loads(pickle.dumps(utilities)) == utilities


def test_a_users_file_lets_a_sheet_be_read_with_no_hints(tmp_path):
    (tmp_path / "lakes.yaml").write_text(LAKES)
    sheet = only_sheet(text(PAGE), utilities=load_utilities(tmp_path))
    identity = sheet.identity
    assert (identity.ref, identity.leaf, identity.title) == ("lakes/B@4", "12", "SHOPS")
    assert (identity.effective, identity.timezone) == (date(2024, 5, 1), "America/Chicago")
    assert sheet.words == {"member charge": "customer charge"}
    assert words(sheet) == printed(BODY)


def test_a_users_file_replaces_the_bundled_one_of_its_name_for_that_catalogue_alone(tmp_path):
    (tmp_path / "dep.yaml").write_text(LAKES)
    assert load_utilities(tmp_path)["dep"].timezone == "America/Chicago"
    assert load_utilities(tmp_path / "absent")["dep"].timezone == "America/New_York"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("names: [A", "not valid YAML"),
        ("- a list", "must hold keys"),
        ("timezone: UTC", "names: this key is required"),
        ("names: A\ntimezone: UTC", "names: write a list"),
        ("names: [A]\ntimezone: Mars/Olympus", "is no time zone"),
        ("names: [A]\ntimezone: UTC\nfoters: []", "foters: no such key"),
        ("names: [A]\ntimezone: UTC\nfooters: ['From {when}']", "{when} .* is no placeholder"),
        ("names: [A]\ntimezone: UTC\nfooters: ['From [the']", "lacks a closing"),
        ("names: [A]\ntimezone: UTC\nfooters: ['[From]']", "needs a word"),
        ("names: [A]\ntimezone: UTC\nversions: {revision_prefix: ../}", "revision_prefix"),
    ],
)
def test_a_faulty_file_is_named_with_its_fault(tmp_path, content, cause):
    (tmp_path / "lakes.yaml").write_text(content)
    with pytest.raises(TariffError, match=f"lakes.yaml.*{cause}"):
        load_utilities(tmp_path)


def test_a_docket_names_the_utility_and_a_longer_docket_does_not():
    bare = dep_sheet().replace("Duke Energy Progress, LLC\n(North Carolina Only)", "")
    assert refs(find_sheets(text(bare))) == ["dep/SGS@76"]
    assert codes(find_sheets(text(bare.replace("E-2,", "E-25,")))) == ["needs-hint"]


def test_a_former_name_is_the_same_utility():
    older = dep_sheet().replace("Duke Energy Progress, LLC", "Carolina Power & Light Company")
    assert only_sheet(text(older.replace("NCUC Docket", "Case"))).identity.utility == "dep"


@pytest.mark.parametrize(("state", "utility"), [("Virginia", "dev"), ("North Carolina", "denc")])
def test_one_company_in_two_states_is_two_utilities(state, utility):
    footer = f"Filed 10-15-24 Electric-{state}"
    page = f"Virginia Electric and Power Company\n\nSchedule 6\n{BODY}\n{footer}"
    assert only_sheet(text(page), Hints(effective=date(2024, 11, 1))).identity.utility == utility


def test_a_utility_that_is_only_mentioned_is_not_guessed():
    page = f"SCHEDULE B\n{BODY}\nThe North Carolina power is bought from Duke Energy Progress.\n"
    assert codes(find_sheets(text(page))) == ["needs-hint"]
