import pytest

from tests.catalog.records import add, doubt, sheet

API = "/api/v1"


def code_of(answer):
    return answer.status_code, answer.json()["error"]["code"]


def test_every_route_is_described_with_typed_answers(client):
    paths = client.get("/openapi.json").json()["paths"]
    assert {f"{API}/{name}" for name in ("schedules", "diff", "bills", "changes")} <= set(paths)
    for methods in paths.values():
        for operation in methods.values():
            for answer in operation["responses"].values():
                assert "$ref" in answer["content"]["application/json"]["schema"]


@pytest.mark.parametrize(("day", "version"), [("2022-11-30", "74"), ("2022-12-01", "76")])
def test_the_version_in_force_changes_on_its_effective_date(client, day, version):
    answer = client.get(f"{API}/schedules/dep/SGS/in-force", params={"on": day}).json()
    assert (answer["ref"], answer["record"]["version"]) == (f"dep/SGS@{version}", version)


def test_a_diff_gives_money_as_decimal_strings(client):
    answer = client.get(f"{API}/diff", params={"old": "SGS-74", "new": "dep/SGS@76"}).json()
    assert ("0.11416", "0.12811") in {(p["old"], p["new"]) for p in answer["diff"]["prices"]}


@pytest.mark.parametrize(
    ("path", "query", "reason"),
    [
        ("/schedules/dep/RS/in-force", {"on": "2021-06-01"}, "unreviewed"),
        ("/schedules/dep/RS/versions/2", {}, "unreviewed"),
        ("/schedules/dep/RS/versions/3", {}, "proposed"),
        ("/diff", {"old": "RS-2", "new": "RS-1"}, "unreviewed"),
        ("/diff", {"old": "RS-1", "new": "RS-3"}, "proposed"),
    ],
)
def test_a_doubtful_record_is_given_only_when_asked_for_and_is_marked(client, path, query, reason):
    assert code_of(client.get(API + path, params=query)) == (409, reason)
    mark = '"status":"proposed"' if reason == "proposed" else '"needs_review":true'
    assert mark in client.get(API + path, params=query | {reason: "true"}).text


def test_a_proposal_is_never_the_version_in_force(client):
    query = {"on": "2022-06-01", "proposed": True, "unreviewed": True}
    assert client.get(f"{API}/schedules/dep/RS/in-force", params=query).json()["version"] == "2"


def test_lists_name_what_they_withhold_and_give_none_of_its_prices(client):
    schedule = client.get(f"{API}/schedules/dep/RS").json()["schedule"]
    assert [version["ref"] for version in schedule["versions"]] == ["dep/RS@1"]
    assert [item["reason"] for item in schedule["withheld"]] == ["unreviewed", "proposed"]
    history = client.get(f"{API}/schedules/dep/RS/history", params={"proposed": True}).json()
    assert history["items"][1:] == [
        {"ref": ref, "reason": "unreviewed"} for ref in ("dep/RS@2", "dep/RS@3-proposed")
    ]


def test_pages_of_one_list_come_from_one_commit(own):
    catalog, client = own
    add(catalog, *(sheet(code=code) for code in "BCD"))
    first = client.get(f"{API}/schedules", params={"limit": 2}).json()
    add(catalog, sheet(code="A"), name="later.txt")
    second = client.get(first["next"]).json()
    assert [item["code"] for page in (first, second) for item in page["items"]] == list("BCD")
    assert (second["commit"], second["next"]) == (first["commit"], None)


def test_an_etag_holds_until_a_commit_which_shows_without_a_restart(own):
    catalog, client = own
    known = {"If-None-Match": client.get(f"{API}/schedules").headers["ETag"]}
    assert client.get(f"{API}/schedules", headers=known).status_code == 304
    assert client.get(f"{API}/changes", headers=known).status_code == 200
    commit = add(catalog, sheet()).commit
    answer = client.get(f"{API}/schedules", headers=known)
    assert (answer.json()["total"], answer.headers["X-Tariffbook-Commit"]) == (1, commit)


def test_a_request_does_not_see_a_commit_made_while_it_runs(own, monkeypatch):
    catalog, client = own
    commit = add(catalog, sheet("74", "2022-01-01")).commit
    snapshot = catalog.snapshot

    def then_commit(as_known=None):
        monkeypatch.undo()
        taken = snapshot(as_known)
        add(catalog, sheet("76", supersedes="74"), name="later.txt")
        return taken

    monkeypatch.setattr(catalog, "snapshot", then_commit)
    answer = client.get(f"{API}/schedules/dep/SGS/history").json()
    assert (answer["commit"], answer["total"]) == (commit, 1)


def test_a_biller_can_poll_for_what_is_new_and_what_it_can_no_longer_trust(own):
    catalog, client = own
    add(catalog, sheet("74", "2022-01-01"))
    start = client.get(f"{API}/changes").json()
    add(catalog, sheet(code="MGS"), sheet("74", "2022-01-01", first="0.13"), name="amended.txt")
    add(catalog, sheet(code="LGS", findings=(doubt(),)), name="doubted.txt")
    poll = client.get(f"{API}/changes", params={"since": start["commit"]}).json()
    assert [(item["ref"], item["state"]) for item in start["items"] + poll["items"]] == [
        ("dep/SGS@74", "added"),
        ("dep/LGS@76", "withheld"),
        ("dep/MGS@76", "added"),
        ("dep/SGS@74", "withheld"),
    ]
    assert client.get(f"{API}/changes", params={"since": poll["commit"]}).json()["items"] == []


@pytest.mark.parametrize(
    ("address", "fault"),
    [
        ("/schedules/dep/NONE", (404, "not-found")),
        ("/schedules/dep/SGS-76", (404, "not-found")),
        ("/schedules/dep/SGS/in-force?on=1999-01-01", (404, "not-found")),
        ("/schedules/dep/SGS/in-force?on=soon", (422, "bad-request")),
        ("/schedules?limit=501", (422, "bad-request")),
        ("/schedules?as_known=:/search", (422, "bad-request")),
        ("/schedules?as_known=0000-99-99", (404, "not-found")),
        ("/changes?since=abcdef12", (404, "not-found")),
        ("/diff?old=../../x&new=%00", (404, "not-found")),
        ("/nothing", (404, "not-found")),
        ("/schedules?q=" + "x" * 9000, (414, "too-large")),
    ],
    ids=lambda value: str(value)[:40],
)
def test_every_fault_has_one_form(client, address, fault):
    answer = client.get(API + address)
    assert code_of(answer) == fault
    assert "ETag" not in answer.headers


@pytest.mark.parametrize("method", ["PUT", "POST", "PATCH", "DELETE"])
def test_nothing_can_be_written(client, method):
    assert client.request(method, f"{API}/schedules/dep/SGS").status_code == 405


@pytest.mark.parametrize(("host", "status"), [("example.test", 400), ("[::1]:8000", 200)])
def test_the_server_answers_only_to_its_own_names(client, host, status):
    assert client.head(f"{API}/schedules", headers={"Host": host}).status_code == status


def test_a_damaged_catalogue_is_a_fault_that_names_no_folder(own):
    catalog, client = own
    (catalog.path / ".git" / "HEAD").write_text("ref: refs/heads/gone\n")
    answer = client.get(f"{API}/schedules")
    assert code_of(answer) == (500, "server-fault")
    assert str(catalog.path) not in answer.text
