"""Several copies of one version."""

from decimal import Decimal

import pytest

from catalog.derive.merge import merge
from tariffs.schema import Block, RiderUse, Section
from tests.catalog.records import add, charge, cite, doubt, filing, sheet, waiting


def copy(record, name="text.txt", **more):
    return filing(record, name=name, **more)[1].records[0]


def pdf(record, name="book.pdf", **more):
    return copy(record, name, medium="pdf", **more)


def merged(*copies):
    record = merge(copies)
    assert record == merge(copies[::-1])
    return record


def test_text_and_pdf_are_one_version_that_cites_the_pdf():
    record = merged(copy(sheet()), pdf(sheet()))
    assert [origin.name for origin in record.origins] == ["book.pdf", "text.txt"]
    assert record.charges[0].source.filing == record.origins[0].filing
    assert not record.needs_review


def test_a_clean_copy_takes_over_from_a_redlines_old_side():
    struck = pdf(sheet(effective=None), side="redline-old")
    assert struck.recovered
    record = merged(struck, pdf(sheet(), "clean.pdf"))
    assert (record.recovered, record.needs_review) == (False, False)


def test_a_copy_without_a_date_takes_it_from_one_that_has_it():
    record = merged(pdf(sheet(effective=None)), copy(sheet(), side="redline-old"))
    assert (str(record.effective), record.needs_review) == ("2022-12-01", False)


def test_an_amended_price_is_a_conflict_that_shows_both_values():
    (finding,) = merged(pdf(sheet()), pdf(sheet(first="0.12911"), "amended.pdf")).findings
    assert finding.code == "conflict"
    assert all(part in finding.message for part in ("12.811¢", "12.911¢", "book.pdf", "amended"))


def moved_block():
    customer, first, rest = sheet().charges
    first = first.model_copy(update={"blocks": (Block(up_to=Decimal(800)),)})
    rest = rest.model_copy(update={"blocks": (Block(over=Decimal(800)),)})
    return customer, first, rest


@pytest.mark.parametrize(
    "amended",
    [
        {"effective": "2023-01-01"},
        {"charges": moved_block()},
        {"charges": sheet().charges[1:]},
        {"charges": (*sheet().charges, charge("reps", "1.41"))},
        {"riders": (RiderUse(label="Storm", code="STS", treatment="added", source=cite("STS")),)},
    ],
)
def test_any_term_on_which_sound_copies_differ_is_a_conflict(amended):
    record = merged(pdf(sheet()), copy(sheet(**amended)))
    assert {finding.code for finding in waiting(record)} == {"conflict"}


def test_amended_wording_is_a_conflict_between_pdfs_and_noise_from_a_converter():
    reworded = sheet(sections=(*sheet().sections, Section(heading="TERM", text="Five years.")))
    (finding,) = merged(pdf(sheet()), pdf(reworded, "amended.pdf")).findings
    assert "five years" in finding.message
    assert not merged(pdf(sheet()), copy(reworded)).needs_review


@pytest.mark.parametrize("media", [("pdf", "text"), ("text", "pdf"), ("text", "text")])
def test_a_flagged_copy_that_only_lacks_values_does_not_spoil_a_sound_one(media):
    damaged = sheet(charges=sheet().charges[1:], findings=(doubt("customer $21.00"),))
    record = merged(copy(sheet(), "sound", medium=media[0]), copy(damaged, "x", medium=media[1]))
    assert (len(record.charges), record.needs_review) == (3, False)


def test_a_flagged_copy_with_another_value_is_still_a_conflict():
    damaged = sheet(customer="27.00", findings=(doubt("customer"),))
    assert [f.code for f in merged(pdf(sheet()), copy(damaged)).findings] == ["conflict"]


def test_a_clause_that_only_one_copy_has_and_nobody_understood_is_not_dropped():
    amended = sheet(findings=(doubt("A storm surcharge applies to weekend usage"),))
    (finding,) = merged(pdf(sheet()), copy(amended, "amended.txt")).findings
    assert finding.message.startswith("In amended.txt")


def test_a_pdfs_finding_is_not_silenced_by_a_text_copy_that_lost_the_words():
    assert merged(pdf(sheet(findings=(doubt(),))), copy(sheet())).needs_review


def test_a_proposal_stands_beside_the_approved_sheet_of_its_number(catalog):
    add(catalog, sheet(status="proposed", first="0.14"))
    add(catalog, sheet(), name="order.txt")
    listed = {entry.ref: entry.needs_review for entry in catalog.snapshot().entries()}
    assert listed == {"dep/SGS@76": False, "dep/SGS@76-proposed": False}
