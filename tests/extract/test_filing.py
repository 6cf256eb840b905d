import csv
import pickle
import runpy
import shlex
from datetime import date
from pathlib import Path

import pytest

from extract import filing
from extract.filing import extract_filing
from extract.hints import Hints
from extract.sheets import find_sheets
from ingest.read import read_document
from tests.extract.papers import BODY, codes, dep_sheet, pdf, text

FIXTURES = Path(__file__).parents[2] / "fixtures"


def redline(body):
    return dep_sheet(body, "[-74-]{+76+}", "[-72-]{+74+}", "[-June -]{+December+} 1, 2022")


REDLINE = redline(BODY.replace("12.811", "[-11.416-]{+12.811+}"))


@pytest.mark.parametrize("pages", [(dep_sheet(), REDLINE), (REDLINE, dep_sheet())])
def test_a_version_is_one_record_with_an_origin_for_each_copy(pages):
    extraction = extract_filing(pdf(*pages))
    new, old = extraction.records
    assert sorted(origin.side for origin in new.origins) == ["clean", "redline-new"]
    assert (new.recovered, old.recovered, new.findings, old.findings) == (False, True, (), ())
    assert {charge.source.page for charge in new.charges} == {pages.index(dep_sheet()) + 1}
    figures = [amount.source.figure for amount in extraction.amounts]
    assert sorted(figures) == ["$21.00", "$21.00", "11.416¢", "12.811¢"]


@pytest.mark.parametrize(
    ("clean", "said"),
    [
        (dep_sheet(BODY.replace("12.811", "12.812")), "$0.12812 against $0.12811"),
        (dep_sheet(BODY.replace("any shop", "no shop")), "only the first has 'no'"),
        (dep_sheet(day="December 2, 2022"), "effective is 2022-12-02 against 2022-12-01"),
    ],
)
def test_a_redline_that_disagrees_with_its_clean_copy_is_a_finding(clean, said):
    new = extract_filing(pdf(clean, REDLINE)).records[0]
    assert [said in f.message for f in new.findings if f.code == "copies-disagree"] == [True]


def test_a_sheet_that_breaks_the_grammar_costs_that_sheet_alone(monkeypatch):
    read_terms = filing.read_terms

    def fragile(sheet):
        return read_terms(sheet) if sheet.identity.code == "MGS" else [][0]

    monkeypatch.setattr(filing, "read_terms", fragile)
    broken, sound = extract_filing(text(dep_sheet(), dep_sheet(code="MGS"))).records
    assert (codes(broken), broken.charges) == (["unread-sheet"], ())
    assert "12.811¢" in broken.sections[0].text
    assert (codes(sound), len(sound.charges)) == ([], 2)


def test_an_extraction_is_the_same_each_time_and_survives_pickling():
    document = pdf(dep_sheet(), REDLINE)
    assert pickle.loads(pickle.dumps(extract_filing(document))) == extract_filing(document)


def test_the_sample_filing_is_what_its_script_makes():
    made = runpy.run_path(str(FIXTURES / "make_sample.py"))["sample"]()
    assert made == (FIXTURES / "sample-filing.pdf").read_bytes()


def test_the_sample_filing_gives_both_versions_with_nothing_to_review():
    document = read_document((FIXTURES / "sample-filing.pdf").read_bytes(), "sample.pdf")
    extraction = extract_filing(document)
    assert {r.ref: " ".join(str(c.price) for c in r.charges) for r in extraction.records} == {
        "dep/SGS@76": "21.00 0.12811 0.11046 0.10566 7.00 8.42 57.42",
        "dep/SGS@74": "21.00 0.11416 0.09651 0.09171 7.00 7.40 49.42",
    }
    assert [f for each in (extraction, *extraction.records) for f in each.findings] == []


def table(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


@pytest.mark.parametrize("pattern", ["text/*", "leaves/*[0-9].txt", "other-states/*[0-9].pdf"])
def test_real_filings_hold_the_reference_records_and_no_others(shared, pattern):
    expected = table(shared / "expected/records.tsv")
    flags = {
        row["filing"]: shlex.split(row["args"]) for row in table(shared / "expected/hints.tsv")
    }
    for path in sorted((shared / "filings").glob(pattern)):
        utility, code, day = flags.get(path.name, [None] * 6)[1::2]
        hints = Hints(utility, code, day and date.fromisoformat(day))
        found = find_sheets(read_document(path.read_bytes(), path.name, workers=1), hints)
        identities = {sheet.identity.ref: sheet.identity for sheet in found.sheets}
        wanted = [row for row in expected if row["filing"] == path.name]
        assert (len(identities), found.findings) == (len(wanted), ()), path.name
        for row in wanted:
            (identity,) = (
                each
                for each in identities.values()
                if row["ref"] in (each.schedule, f"{each.schedule}@{each.version}")
            )
            stated = {k: row[k] for k in ("kind", "status", "effective", "supersedes") if row[k]}
            assert {key: str(getattr(identity, key)) for key in stated} == stated, row["ref"]
