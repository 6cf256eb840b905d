import tempfile
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest

from tariffbook.web.guard import LARGEST_BODY
from tests.catalog.records import add, sheet

BILLS = "/api/v1/bills"
JANUARY = {"from": "2023-01-01", "to": "2023-01-31", "kwh": "2350"}


def post(client, ref="dep/SGS", query=None, **body):
    usage = {} if "usage_text" in body else {"reads": [JANUARY]}
    return client.post(BILLS, params=query, json={"ref": ref} | usage | body)


def test_a_bill_is_itemised_and_names_its_commit(client, catalog):
    [bill] = post(client).json()["bills"]
    assert (bill["total"], bill["commit"]) == ("300.56", catalog.snapshot().commit)
    assert sum(Decimal(line["amount"]) for line in bill["lines"]) == Decimal("300.56")


def test_facts_reach_the_bill(client):
    assert post(client, facts={"phase": "three"}).json()["bills"][0]["total"] == "307.56"


def test_interval_usage_comes_as_the_text_of_its_file(client):
    rows = "".join(f"2023-01-03T{hour:02}:00,1\n" for hour in range(24))
    [bill] = post(client, "TOU", usage_text=f"start,kwh\n{rows}").json()["bills"]
    assert bill["total"] == "2.70"  # 3 hours at 20¢ and 21 at 10¢


@pytest.mark.parametrize(
    ("ref", "reason", "mark"),
    [("RS", "unreviewed", "needs_review"), ("RS-3", "proposed", "proposed")],
)
def test_a_doubtful_record_is_billed_only_when_asked_for_and_is_marked(client, ref, reason, mark):
    refused = post(client, ref)
    assert (refused.status_code, refused.json()["error"]["code"]) == (409, reason)
    assert post(client, ref, {reason: True}).json()["bills"][0][mark] is True


def test_a_request_cannot_name_a_file_on_the_server(client, tmp_path):
    path = tmp_path / "usage.csv"
    path.write_text("from,to,kwh\n2023-01-01,2023-01-31,4321\n")
    for answer in (
        post(client, usage_text=str(path)),
        post(client, usage=str(path)),
        post(client, "TOU", facts={"baseline": str(path)}),
    ):
        assert answer.status_code == 422
        assert "4321" not in answer.text


def test_a_fault_in_pasted_usage_names_no_folder(client):
    message = post(client, usage_text="from,to,kwh\nsoon,later,1").json()["error"]["message"]
    assert "the usage" in message
    assert tempfile.gettempdir() not in message


@pytest.mark.parametrize(
    ("body", "code"),
    [
        ({"reads": []}, "bad-request"),
        ({"reads": [JANUARY] * 121}, "bad-request"),
        ({"reads": [JANUARY | {"kwh": "NaN"}]}, "bad-request"),
        ({"reads": [JANUARY | {"kwh": "1e-999999"}]}, "bad-request"),
        ({"reads": [JANUARY | {"to": "2022-01-01"}]}, "bad-usage"),
        (
            {"usage_text": "start,kwh\n2023-01-01T00:00,1\n2023-01-01T01:00,1\n2099-01-01T00:00,1"},
            "bad-usage",
        ),
        ({"facts": {"phaze": "three"}}, "bad-fact"),
        ({"ref": "TOU"}, "usage-too-coarse"),
    ],
)
def test_a_bill_that_cannot_be_made_says_why(client, body, code):
    answer = post(client, **body)
    assert (answer.status_code, answer.json()["error"]["code"]) == (422, code)


@pytest.mark.parametrize("body", [b"{", b"\xff\xfe", b'{"ref": "\\ud800", "usage_text": "x"}'])
def test_a_body_that_is_not_sound_json_is_the_callers_fault(client, body):
    answer = client.post(BILLS, content=body, headers={"Content-Type": "application/json"})
    assert answer.status_code in (400, 422)
    assert answer.json()["error"]["message"]


@pytest.mark.parametrize("declared", [True, False])
def test_a_body_over_the_limit_is_refused_whether_or_not_its_length_is_declared(client, declared):
    body = b" " * (LARGEST_BODY + 1)
    assert client.post(BILLS, content=body if declared else iter([body])).status_code == 413


def test_a_new_commit_changes_the_bill_and_the_old_one_can_be_had_again(own):
    catalog, client = own
    then = add(catalog, sheet("74", "2022-01-01", customer="20.00")).commit
    before = post(client).json()
    add(catalog, sheet("76", supersedes="74"), name="later.txt")
    totals = [Decimal(answer["bills"][0]["total"]) for answer in (before, post(client).json())]
    assert totals[1] - totals[0] == 1
    assert post(client, query={"as_known": then}).json() == before


def test_bills_made_at_once_are_those_made_one_by_one(client):
    def total(kwh):
        return post(client, reads=[JANUARY | {"kwh": kwh}]).json()["bills"][0]["total"]

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(total, range(40))) == list(map(total, range(40)))
