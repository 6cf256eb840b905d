import json
import signal
import subprocess

from benchmarks.soak import checks
from benchmarks.soak.filings import deliver, generate
from benchmarks.soak.running import CATALOG, Command, run
from catalog.errors import CatalogError
from catalog.store import Catalog
from tests.intake.loopback import answer
from tests.intake.packing import zipped
from tests.intake.waiting import eventually

FIRST, SECOND = map(generate, range(2))
ONCE = ("watch", "inbox", "--once", "--settle=0")


def listing(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file())


def test_each_file_ends_beside_its_report_or_its_reason_and_in_the_log(tmp_path):
    deliver([FIRST], tmp_path / "inbox")
    (tmp_path / "inbox/mixed.zip").write_bytes(zipped({"a.pdf": b"", "b.txt": SECOND.data}))
    assert run(tmp_path, *ONCE, "--log=inbox/log").status == 1
    assert listing(tmp_path / "inbox") == [
        "done/filing-0000.txt",
        "done/filing-0000.txt.report.txt",
        "log",
        "set-aside/mixed.zip",
        "set-aside/mixed.zip.reason.txt",
    ]
    assert "a.pdf is empty" in (tmp_path / "inbox/set-aside/mixed.zip.reason.txt").read_text()
    log = map(json.loads, (tmp_path / "inbox/log").read_text().splitlines())
    assert [line["status"] for line in log] == ["live", "refused", "live"]
    checks.require_complete(tmp_path, [FIRST, SECOND])
    assert run(tmp_path, *ONCE, "--log=inbox/log") == (0, "", "")


def failing_commits(error, times):
    add_filing, errors = Catalog.add_filing, [error] * times

    def add(*arguments):
        if errors:
            raise errors.pop()
        return add_filing(*arguments)

    return lambda: setattr(Catalog, "add_filing", add)


def test_files_stay_in_the_inbox_when_the_fault_is_the_catalogues(tmp_path):
    deliver(map(generate, range(6)), tmp_path / "inbox")
    before = listing(tmp_path / "inbox")
    with Command(tmp_path, *ONCE, first=failing_commits(CatalogError("no space"), 6)) as command:
        ended = command.wait()
    assert (ended.status, ended.err.count("no space")) == (1, 3)
    assert listing(tmp_path / "inbox") == before


def test_a_running_watch_goes_on_with_the_right_readings_after_the_catalogue_fails(tmp_path):
    filings, fail = [generate(10 * n) for n in range(9)], failing_commits(CatalogError("full"), 3)
    deliver(filings, tmp_path / "inbox")
    with Command(tmp_path, "watch", "inbox", "--settle=0", first=fail):
        eventually(lambda: len(list(tmp_path.glob("inbox/*.txt"))) == 3)
    assert len(checks.held(tmp_path, filings)) == 6


def test_a_filing_that_breaks_the_commit_is_set_aside_and_the_next_goes_on(tmp_path):
    deliver([FIRST, SECOND], tmp_path / "inbox")
    with Command(tmp_path, *ONCE, "--workers=1", first=failing_commits(KeyError(), 1)) as command:
        assert command.wait().status == 1
    assert (tmp_path / "inbox/set-aside" / FIRST.name).exists()
    checks.require_complete(tmp_path, [SECOND])


def test_an_unreadable_download_is_set_aside_once(tmp_path, server):
    (tmp_path / "inbox").mkdir()
    (tmp_path / "urls").write_text(server.at("/leaf.pdf", answer(body=b"%PDF-1.7 cut")))
    assert [run(tmp_path, *ONCE, "--urls=urls").status for _ in range(2)] == [1, 0]
    assert listing(tmp_path / "inbox") == ["set-aside/leaf.pdf", "set-aside/leaf.pdf.reason.txt"]


def test_a_file_replaced_at_its_address_is_a_new_filing(tmp_path, server):
    (tmp_path / "inbox").mkdir()
    (tmp_path / "urls").write_text(server.at("/leaf", answer(body=FIRST.data, ETag='"1"')))
    first, quiet = (run(tmp_path, *ONCE, "--urls=urls") for _ in range(2))
    assert "2 added" in first.out and quiet == (0, "", "")
    server.at("/leaf", answer(body=SECOND.data, ETag='"2"'))
    assert run(tmp_path, *ONCE, "--urls=urls").status == 0
    checks.require_complete(tmp_path, [FIRST, SECOND])


def test_a_failed_push_and_call_leave_the_commit_and_are_made_by_the_next_run(tmp_path, server):
    deliver([FIRST], tmp_path / "inbox")
    hook = server.at("/hook", answer(503, Retry_After="60"), answer(204))
    words = (*ONCE, "--push=./remote", f"--webhook={hook}")
    ended = run(tmp_path, *words)
    assert ended.status == 0 and "the push to" in ended.err and "HTTP 503" in ended.err
    checks.require_complete(tmp_path, [FIRST])
    subprocess.run(["git", "init", "-q", "--bare", tmp_path / "remote"], check=True)
    assert run(tmp_path, *words) == (0, "", "")
    head = checks.git(tmp_path, "rev-parse", "HEAD")
    assert checks.git(tmp_path, "ls-remote", "../remote", "main").startswith(head)
    assert [json.loads(request.body)["commit"] for request in server.requests] == [head, head]


def test_sigterm_during_a_commit_lets_that_filing_finish(tmp_path):
    def signal_in_the_commit():
        add_filing = Catalog.add_filing

        def interrupted(*arguments):
            signal.raise_signal(signal.SIGTERM)
            return add_filing(*arguments)

        Catalog.add_filing = interrupted

    deliver([FIRST, SECOND], tmp_path / "inbox")
    words = ("watch", "inbox", "--settle=0", "--workers=1")
    with Command(tmp_path, *words, first=signal_in_the_commit) as command:
        assert command.wait(60).status == 0
    checks.require_complete(tmp_path, [FIRST])
    assert listing(tmp_path / "inbox") == [
        f"done/{FIRST.name}",
        f"done/{FIRST.name}.report.txt",
        SECOND.name,
    ]


def test_a_running_watch_outlives_a_mistyped_utility_file(tmp_path):
    mistyped = Catalog.create(tmp_path / CATALOG).utilities_folder / "new.yaml"
    mistyped.parent.mkdir()
    mistyped.write_text("names: [")
    deliver([FIRST], tmp_path / "inbox")
    with Command(tmp_path, "watch", "inbox", "--settle=0") as command:
        eventually(lambda: "new.yaml" in command.printed()[1])
        mistyped.unlink()
        eventually((tmp_path / "inbox/done" / FIRST.name).exists)
        command.send(signal.SIGTERM)
        ended = command.wait(10)
    assert ended.status == 0 and ended.err.count("not valid YAML") == 1


def test_a_missing_inbox_is_an_error_that_makes_no_catalogue(tmp_path):
    ended = run(tmp_path, *ONCE)
    assert ended.status == 1 and "inbox is not a folder" in ended.err
    assert not listing(tmp_path)
