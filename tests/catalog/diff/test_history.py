import csv
import io
import json
import sys
from datetime import date
from decimal import Decimal

import pytest
from typer.testing import CliRunner

from catalog.errors import NotFoundError
from catalog.history import dated_changes, filing_changes, schedule_history
from catalog.store import Catalog
from tariffbook.cli.commands import diff
from tariffbook.cli.main import build_app
from tariffs.schema import Block, Section
from tests.catalog.records import add, charge, doubt, sheet


@pytest.fixture(scope="module")
def catalog(tmp_path_factory):
    """73 is held; 74 was suspended; 75 supersedes it; 76 is missing; 77 moves a block bound."""
    catalog = Catalog.create(tmp_path_factory.mktemp("audit") / "catalog")
    moved = (
        charge("customer", "22.00"),
        charge("energy", "0.13", "kWh", 2, blocks=(Block(up_to=900),)),
        charge("energy", "0.11046", "kWh", 3, blocks=(Block(over=900),)),
    )
    add(catalog, sheet("73", "2020-01-01", first="0.11"), name="a.txt")
    add(catalog, sheet("77", "2023-01-01", supersedes="76", charges=moved), name="d.txt")
    suspended = sheet("74", "2021-01-01", first="0.14", supersedes="73", status="proposed")
    add(catalog, suspended, name="b.txt")
    approved = sheet("75", "2022-01-01", first="0.12", supersedes="74", ends=date(2022, 10, 31))
    hostile = (Section(heading="=RATE", text="\x1b[2Jclear"),)
    other = sheet("1", "2022-06-01", code="MGS", findings=(doubt(),), dockets=("=1+1",))
    add(catalog, approved.model_copy(update={"sections": hostile}), other, name="c.txt")
    return catalog


@pytest.fixture
def run(catalog):
    app = build_app(["diff", "history", "changes"])
    return lambda *words: CliRunner().invoke(app, [*words, "--catalog", str(catalog.path)])


def test_versions_come_by_date_and_a_proposal_is_never_a_baseline(catalog):
    history = schedule_history(catalog.snapshot(), "SGS")
    assert [(r.ref, r.previous) for r in history] == [
        ("dep/SGS@73", None),
        ("dep/SGS@74-proposed", "dep/SGS@73"),
        ("dep/SGS@75", "dep/SGS@73"),
        ("dep/SGS@77", "dep/SGS@75"),
    ]
    assert [(p.old, p.new) for p in history[2].prices] == [(Decimal("0.11"), Decimal("0.12"))]


def test_a_missing_version_and_days_with_none_in_force_are_gaps(catalog):
    *whole, last = schedule_history(catalog.snapshot(), "SGS")
    assert [revision.gap for revision in whole] == [None] * 3
    assert "version 76 is not in the catalogue" in last.gap
    assert "from 2022-11-01 to 2022-12-31" in last.gap


def test_each_version_names_the_commit_that_brought_it(catalog):
    snapshot = catalog.snapshot()
    subjects = {commit.id: commit.subject for commit in snapshot.log()}
    files = [subjects[revision.commit].split()[1] for revision in schedule_history(snapshot, "SGS")]
    assert files == ["a.txt", "b.txt", "c.txt", "d.txt"]


def test_one_charge_is_followed_across_a_moved_bound(catalog):
    history = schedule_history(catalog.snapshot(), "SGS", "energy first")
    prices = [[str(level.price) for level in revision.levels] for revision in history]
    assert prices == [["0.11"], ["0.14"], ["0.12"], ["0.13"]]
    assert [price.label for price in history[-1].prices] == ["Energy, first 900 kWh"]


def test_an_unknown_charge_is_answered_with_the_known_ones(catalog):
    with pytest.raises(NotFoundError, match="Customer charge"):
        schedule_history(catalog.snapshot(), "SGS", "demand")


def test_changes_cover_every_schedule_of_a_filing_or_of_a_span(catalog):
    snapshot = catalog.snapshot()
    assert [r.ref for r in filing_changes(snapshot, "c.txt")] == ["dep/MGS@1", "dep/SGS@75"]
    dated, undated = dated_changes(snapshot, date(2022, 1, 1), date(2022, 6, 1))
    assert ([r.ref for r in dated], undated) == (["dep/SGS@75", "dep/MGS@1"], [])


def test_the_old_side_of_a_redline_is_no_change_of_that_filing(tmp_path):
    catalog = Catalog.create(tmp_path / "catalog")
    add(catalog, sheet(), side="redline-old")
    assert filing_changes(catalog.snapshot(), "filing.txt") == []


def test_history_as_known_leaves_out_what_came_later(run):
    now = json.loads(run("history", "SGS", "--json").stdout)
    then = json.loads(run("history", "SGS", "--json", "--as-known", now[-1]["commit"]).stdout)
    assert [r["ref"] for r in then] == ["dep/SGS@73", "dep/SGS@77"]
    assert then[1]["prices"][1]["old"] == "0.11"


def test_history_marks_gaps_and_proposals_for_a_reader(run):
    text = run("history", "SGS").stdout
    assert "dep/SGS@74-proposed  effective 2021-01-01  NOT IN FORCE" in text
    assert "gap: version 76" in text


def test_csv_has_a_row_for_every_version_and_keeps_text_as_text(run):
    result = run("changes", "c.txt", "--csv")
    rows = list(csv.DictReader(io.StringIO(result.stdout)))
    assert [(r["ref"], r["what"], r["dockets"], r["change"]) for r in rows] == [
        ("dep/MGS@1", "version", "'=1+1", ""),
        ("dep/SGS@75", "price changed", "E-2, Sub 1292", "0.01"),
    ]
    assert result.exit_code == 3


@pytest.mark.parametrize(
    "words",
    [
        ["changes"],
        ["changes", "c.txt", "--from", "2022-01-01"],
        ["changes", "--from", "2023-01-01", "--to", "2022-01-01"],
        ["history", "SGS", "--csv", "--json"],
    ],
)
def test_options_that_contradict_each_other_are_wrong_usage(run, words):
    assert run(*words).exit_code == 2


def test_diff_as_json_gives_money_as_decimal_strings(run):
    [price] = json.loads(run("diff", "SGS-73", "SGS-75", "--json").stdout)["prices"]
    assert [price[name] for name in ("unit", "old", "new", "percent")] == [
        "kWh",
        "0.11",
        "0.12",
        "9.09",
    ]


def test_diff_of_one_version_is_against_its_predecessor_and_reads_without_colour(run):
    text = run("diff", "SGS-75").stdout
    assert "Old: dep/SGS@73" in text
    assert "{+=RATE+}" in text
    assert "\x1b" not in text


@pytest.mark.parametrize(
    ("terminal", "no_color", "coloured"), [(1, "", 1), (1, "1", 0), (0, "", 0)]
)
def test_diff_is_in_colour_only_on_a_terminal_that_wants_it(
    catalog, capsys, monkeypatch, terminal, no_color, coloured
):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: terminal)
    monkeypatch.setenv("NO_COLOR", no_color)
    diff.command("SGS-73", "SGS-75", catalog=catalog.path)
    assert ("\x1b[32m12¢" in capsys.readouterr().out) == coloured
