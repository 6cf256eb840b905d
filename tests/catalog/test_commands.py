"""`list`, `show`, `rates`, `review`, `schema` and `verify`, as a user runs them."""

import json
import shlex

import pytest
from typer.testing import CliRunner

from tariffbook.cli.main import build_app
from tariffs.errors import TariffError
from tests.catalog.records import add, charge, doubt, git, sheet

APP = build_app(["list", "show", "rates", "review", "schema", "verify"])


@pytest.fixture
def run(catalog):
    def invoke(line, status=0):
        environment = {"TARIFFBOOK_CATALOG": str(catalog.path)}
        done = CliRunner().invoke(APP, shlex.split(line), env=environment, catch_exceptions=False)
        assert done.exit_code == status, done.output
        return json.loads(done.stdout) if "--json" in line else done.output

    return invoke


def test_list_gives_each_versions_identity(catalog, run):
    assert run("list --json") == []
    add(catalog, sheet(supersedes="74"), sheet("44", None, utility="dec", status="proposed"))
    proposal, approved = run("list --json")
    assert (proposal["ref"], proposal["effective"]) == ("dec/SGS@44-proposed", None)
    assert (
        approved.items()
        >= {
            "ref": "dep/SGS@76",
            "utility": "dep",
            "code": "SGS",
            "version": "76",
            "kind": "schedule",
            "status": "approved",
            "effective": "2022-12-01",
            "supersedes": "74",
            "needs_review": False,
        }.items()
    )
    assert run("list dep --json") == run("list dep/SGS --json") == [approved]


def test_rates_gives_each_price_in_dollars_with_its_source(catalog, run):
    add(catalog, sheet())
    rate = run("rates SGS --json")[1]
    assert (rate["number"], rate["price"], rate["unit"]) == (2, "0.12811", "kWh")
    assert (rate["source"]["line"], rate["source"]["page"]) == (2, None)
    assert '"energy $0.12811 per kWh"' in run("rates SGS")


def test_show_says_what_an_analyst_must_know_before_trusting_a_version(catalog, run):
    three_phase = charge("three-phase", "7.00", when={"phase": "three"})
    charges = (*sheet().charges, three_phase)
    add(
        catalog, sheet("74", "2022-03-01", charges=charges, findings=(doubt(),)), side="redline-old"
    )
    add(catalog, sheet(), name="later.txt")
    shown = run("show SGS-74", 3)
    for words in ("recovered from a redline", "WAITS FOR REVIEW", "76, from 2022-12-01", "12.811¢"):
        assert words in shown
    assert "single | three" in shown and "a stray $9.99" in shown
    assert "phase" in [fact["name"] for fact in run("show SGS-74 --json", 3)["account_facts"]]


@pytest.mark.parametrize("line", ["show SGS", "show SGS --text", "rates SGS", "review", "list"])
def test_a_filings_words_cannot_drive_the_terminal(catalog, run, line):
    words = "\x1b]0;owned\x07[bold]x\u202e"
    add(catalog, sheet(title=words, findings=(doubt(words),)), name=words)
    shown = run(line, 0 if line == "list" else 3)
    assert "[bold]" in shown and not set(shown) & set("\x1b\x07\u202e")


def test_a_finding_is_listed_settled_and_still_there_as_known_before(catalog, run):
    before = add(catalog, sheet(first="0.12311", findings=(doubt(),))).commit
    (item,) = run("review --json", 3)
    assert (item["ref"], item["place"], item["action"]) == (
        "dep/SGS@76",
        "filing.txt, line 1",
        "Look.",
    )
    git(catalog.path, "config", "user.name", "Ana Lyst")
    said = run(f"review SGS --charge 2 --set price=0.12811 --accept {item['id']} --reason Misread")
    assert "as Ana Lyst" in said
    assert "Nothing waits" in run("review")
    assert "Ana Lyst: Misread" in run("show SGS")
    assert run(f"rates SGS --as-known {before} --json", 3)[1]["price"] == "0.12311"
    assert run("verify --json")["prices"] == {"confirmed": 2, "scanned": 0, "entered": 1}


@pytest.mark.parametrize(
    "line",
    [
        "review SGS --accept 1234",
        "review --accept 1234 --reason why",
        "review SGS --set effective --reason why",
        "review SGS --undo 1 --remove --reason why",
        "review SGS --accept 1234 --reason why --as-known HEAD",
    ],
)
def test_an_incomplete_decision_is_wrong_usage(catalog, run, line):
    add(catalog, sheet())
    run(line, 2)


def test_a_decision_needs_a_name(catalog, run, tmp_path, monkeypatch):
    add(catalog, sheet())
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", str(tmp_path / "none"))
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    with pytest.raises(TariffError, match="--by"):
        run("review SGS --set leaf=1 --reason why")


def test_verify_names_each_fault_and_exits_1(catalog, run):
    add(catalog, sheet())
    assert "sound" in run("verify")
    record = catalog.path / "schedules/dep/SGS/76.yaml"
    record.write_text(record.read_text().replace('price: "21.00"', 'price: "12.00"'))
    git(catalog.path, "commit", "-am", "Lower it")
    assert [fault["check"] for fault in run("verify --json", 1)["faults"]] == [
        "outside",
        "citation",
    ]
    assert run("verify --as-known HEAD~ --json")["sound"]


def test_schema_prints_json(run):
    assert json.loads(run("schema"))["title"] == "Record"


def test_show_names_the_items_and_riders_that_a_bill_can_be_given(catalog, run):
    lamp = charge("fixture", "7.73", quantity="item", item="led-50")
    add(catalog, sheet(charges=(lamp,)), sheet(code="NM", kind="rider", applies="elected"))
    shown = run("show SGS")
    assert "item led-50" in shown and "inventory" in shown and "elected, of NM" in shown


@pytest.mark.parametrize(
    ("name", "versions"), [("dep", "74 76"), ("SGS", "74 76"), ("SGS-74", "74")]
)
def test_review_lists_for_a_utility_a_whole_schedule_or_a_version(catalog, run, name, versions):
    doubted = {"findings": (doubt(),)}
    add(catalog, sheet("74", "2022-03-01", **doubted), sheet(supersedes="74", **doubted))
    listed = run(f"review {name} --json", 3)
    assert [row["ref"].partition("@")[2] for row in listed] == versions.split()


@pytest.mark.parametrize(
    ("label", "name"), [("Three-phase energy charge", "energy"), ("Energy fund", "energy-fund")]
)
def test_an_added_price_takes_the_name_of_the_charge_that_it_completes(catalog, label, name):
    single = charge("energy", "0.10", "kWh", when={"phase": "single"})
    add(catalog, sheet(charges=(single,)))
    fields = f"--set label='{label}' --set price=9c --set unit=kWh --set when.phase=three"
    CliRunner().invoke(
        APP, shlex.split(f"review SGS --add {fields} --by A --reason R --catalog '{catalog.path}'")
    )
    assert [price.name for price in catalog.snapshot().resolve("SGS").charges] == ["energy", name]
