from dataclasses import replace
from decimal import Decimal

import pytest

from catalog.review.decision import Decision, ReviewError
from catalog.review.queue import queue
from tests.catalog.records import add, charge, doubt, faults, filing, git, sheet, waiting

REPS = {"label": "REPS", "price": "1.41", "unit": "month"}


def decide(catalog, name="SGS", **what):
    catalog.review(name, Decision("Ana Lyst", "As the order says", **what))
    return catalog.snapshot().resolve("SGS")


def read_again(catalog, record):
    """As an upgrade would: the stored filing now gives this record."""
    (note,) = catalog.snapshot().filings()
    origins = catalog.snapshot().resolve("SGS").origins
    reading = replace(
        filing()[1], sha256=note.sha256, records=[record.model_copy(update={"origins": origins})]
    )
    catalog.replace_readings([reading], commit=True)
    return catalog.snapshot().resolve("SGS")


def prices(record):
    return [str(charge.price) for charge in record.charges]


def test_the_queue_holds_findings_on_filings_and_on_versions_with_their_places(catalog):
    add(catalog, sheet(findings=(doubt(),)), findings=[doubt("page lost", "unread-page")])
    items = queue(catalog.snapshot())
    assert [(item.finding.code, item.place) for item in items] == [
        ("unread-page", "filing.txt, line 1"),
        ("unread-amount", "filing.txt, line 1"),
    ]
    for item in items:
        decide(catalog, item.subject, accept=[item.finding.id])
    assert queue(catalog.snapshot()) == []
    assert faults(catalog) == []


def test_a_correction_is_a_file_of_its_own_committed_under_the_analysts_name(catalog):
    before = add(catalog, sheet(first="0.12311")).commit
    record = decide(catalog, charge="2", values={"price": "12.811c"})
    assert record.charges[1].price == Decimal("0.12811")
    assert record.findings[0].accepted == "Ana Lyst: As the order says"
    assert git(catalog.path, "log", "-1", "--format=%an", "--name-only").split("\n") == [
        *("Ana Lyst", "", "corrections/dep/SGS/76/001.yaml", "schedules/dep/SGS/76.yaml")
    ]
    assert prices(catalog.snapshot(before).resolve("SGS"))[1] == "0.12311"


def test_a_corrected_date_moves_the_version_in_time(catalog):
    undated = sheet(effective=None, findings=(doubt(code="no-effective-date"),))
    add(catalog, undated, sheet("74", "2022-03-01"))
    assert not decide(catalog, "SGS-76", values={"effective": "2022-12-01"}).needs_review
    assert catalog.snapshot().find("SGS@2022-12-15").version == "76"


def test_a_nested_value_is_named_by_its_path_and_a_new_part_gets_a_citation(catalog):
    add(catalog, sheet())
    values = {"charges.1.blocks.0.up_to": "800", "charges.2.blocks.0.over": "800"}
    values["unpriced.0"] = "{label: Storm rider}"
    record = decide(catalog, values=values)
    assert (record.charges[1].blocks[0].up_to, record.needs_review) == (800, False)
    assert record.unpriced[0].source.quote.startswith("Entered by Ana Lyst")
    assert read_again(catalog, sheet()).charges[1].blocks[0].up_to == 800


def test_a_price_set_by_its_path_is_marked_as_corrected(catalog):
    add(catalog, sheet())
    record = decide(catalog, values={"charges.0.price": "$22.00"})
    assert [finding.source for finding in record.findings] == [record.charges[0].source]


def test_a_correction_to_a_version_that_is_no_longer_read_waits_until_withdrawn(catalog):
    add(catalog, sheet())
    decide(catalog, values={"leaf": "9"})
    read_again(catalog, sheet("77"))
    (item,) = queue(catalog.snapshot())
    assert (item.subject, item.finding.code) == ("dep/SGS@76", "stale-correction")
    decide(catalog, item.subject, undo=1)
    assert queue(catalog.snapshot()) == []


def test_an_added_charge_cites_the_finding_that_it_settles(catalog):
    finding = doubt("REPS $1.41")
    add(catalog, sheet(findings=(finding,)))
    record = decide(catalog, add=True, values=REPS, accept=[finding.id])
    assert (record.charges[-1].source.quote, record.needs_review) == ("REPS $1.41", False)


def test_corrections_survive_a_new_reading(catalog):
    misread = sheet(charges=(*sheet(first="0.12311").charges, charge("ghost", "22.70")))
    add(catalog, misread.model_copy(update={"findings": (doubt(),)}))
    decide(catalog, charge="first 750", values={"price": "0.12811"})
    decide(catalog, charge="ghost", remove=True)
    decide(catalog, add=True, values=REPS, accept=[doubt().id])
    record = read_again(catalog, misread.model_copy(update={"findings": (doubt(),), "leaf": "1"}))
    assert (prices(record), record.needs_review) == ([*prices(sheet()), "1.41"], False)
    record = read_again(catalog, sheet(charges=(*sheet().charges, charge("reps", "1.41"))))
    assert (prices(record), record.findings) == ([*prices(sheet()), "1.41"], ())


def test_a_correction_that_no_longer_applies_is_a_finding_until_it_is_withdrawn(catalog):
    add(catalog, sheet(first="0.12311"))
    decide(catalog, charge="2", values={"price": "0.12811"})
    record = read_again(catalog, sheet(first="0.12911"))
    assert (prices(record)[1], [f.code for f in waiting(record)]) == (
        "0.12911",
        ["stale-correction"],
    )
    assert decide(catalog, undo=1).findings == ()


def test_an_added_charge_that_is_later_read_under_another_name_is_not_billed_twice(catalog):
    add(catalog, sheet())
    decide(catalog, add=True, values=REPS)
    record = read_again(catalog, sheet(charges=(*sheet().charges, charge("renewables", "1.41"))))
    assert (prices(record).count("1.41"), record.needs_review) == (1, True)


@pytest.mark.parametrize(("name", "price"), [("filing.txt", "0.12811"), ("amended.txt", "0.12911")])
def test_picking_a_copy_settles_the_conflict_until_another_comes(catalog, name, price):
    add(catalog, sheet())
    add(catalog, sheet(first="0.12911"), name="amended.txt")
    record = decide(catalog, pick=name)
    assert (prices(record)[1], record.needs_review) == (price, False)
    add(catalog, sheet(first="0.13011"), name="third.txt")
    record = catalog.snapshot().resolve("SGS")
    assert (prices(record)[1], len(waiting(record))) == (price, 1)


@pytest.mark.parametrize(
    ("what", "complaint"),
    [
        ({}, "say what to do"),
        ({"accept": ["12345678"]}, "has no finding"),
        ({"charge": "9", "values": {"price": "1"}}, "fits no charge"),
        ({"charge": "energy", "values": {"price": "1"}}, "fits charges 2, 3"),
        ({"charge": "2", "values": {"price": "12,811"}}, "would raise a new finding"),
        ({"charge": "2", "values": {"price": "NaN"}}, "not a price"),
        ({"charge": "2", "values": {"price": "0.12811"}}, "change nothing"),
        ({"charge": "2", "remove": True}, "would raise a new finding"),
        ({"values": {"price": "1"}}, "Say which with --charge"),
        ({"values": {"effective": "soon"}}, "as YYYY-MM-DD"),
        ({"values": {"effective": "2023-02-30"}}, "does not fit the schema"),
        ({"values": {"effective": "20221201"}}, "YYYY-MM-DD"),
        ({"values": {"code": "../X"}}, "cannot be corrected"),
        ({"values": {"charges.9.price": "1"}}, "there is no"),
        ({"values": {"dockets": "[a"}}, "not YAML"),
        ({"add": True, "values": {"label": "Fee"}}, "needs --set price"),
        ({"add": True, "values": REPS | {"label": "customer"}}, "already"),
        ({"pick": "filing.txt"}, "does not pick one copy of several"),
        ({"undo": 1}, "has no correction 1"),
    ],
)
def test_a_decision_that_does_not_hold_is_refused_and_commits_nothing(catalog, what, complaint):
    head = add(catalog, sheet()).commit
    with pytest.raises(ReviewError, match=complaint):
        decide(catalog, **what)
    assert catalog.snapshot().commit == head
