import json
import os
import signal
from decimal import Decimal
from functools import partial
from itertools import permutations

import pytest

from benchmarks.soak import checks
from benchmarks.soak.filings import deliver, generate
from benchmarks.soak.running import CATALOG, Command, run
from catalog.store import Catalog
from tariffbook.intake.run import ingest
from tests.intake import faults
from tests.intake.loopback import answer
from tests.intake.packing import message, zipped
from tests.intake.waiting import eventually

FIRST, SECOND, THIRD = map(generate, range(3))
UNNAMED = FIRST.data.replace(b"Duke Energy Progress, LLC", b"").replace(b"E-2, Sub", b"")
LETTER = b"Dear Clerk,\n\nPlease find our new address below.\n"


def ingested(folder, *words):
    ended = run(folder, "ingest", "--json", *words)
    return ended.status, json.loads(ended.out)["filings"]


def test_a_filing_goes_live_and_the_same_filing_again_changes_nothing(tmp_path):
    [path] = deliver([FIRST], tmp_path / "in")
    first, again = run(tmp_path, "ingest", path), run(tmp_path, "ingest", path)
    assert (first.status, first.err, again.status) == (0, "", 0)
    assert "2 versions (2 added)" in first.out and "live    dep/GXA@11  dep/GYA@11" in first.out
    assert "already in the catalogue" in again.out
    checks.require_complete(tmp_path, [FIRST])


def test_an_archive_an_email_and_a_url_are_each_ingested_in_the_order_given(tmp_path, server):
    (tmp_path / "a.zip").write_bytes(zipped({"../../escape.txt": FIRST.data}))
    (tmp_path / "b.eml").write_bytes(message({"b.txt": SECOND.data}).as_bytes())
    url = server.at("/c.txt", answer(body=THIRD.data))
    status, reports = ingested(tmp_path, "a.zip", "b.eml", f"{url}?token=sesame")
    assert (status, [r["name"] for r in reports]) == (0, ["escape.txt", "b.txt", "c.txt"])
    checks.require_complete(tmp_path, [FIRST, SECOND, THIRD])
    assert "sesame" not in checks.git(tmp_path, "log", "--patch")
    assert not (tmp_path.parents[1] / "escape.txt").exists()


def test_a_document_with_no_tariff_fails_and_the_others_go_on(tmp_path):
    (tmp_path / "letter.txt").write_bytes(LETTER)
    status, (letter, filing) = ingested(tmp_path, "letter.txt", *deliver([FIRST], tmp_path / "in"))
    assert (status, letter["status"], filing["status"]) == (1, "refused", "live")
    assert "no tariff" in letter["reason"]


def test_a_missing_hint_is_named_and_giving_it_stores_the_filing(tmp_path):
    (tmp_path / "a.txt").write_bytes(UNNAMED)
    without = run(tmp_path, "ingest", "a.txt")
    assert without.status == 1 and "--utility" in without.err
    assert ingested(tmp_path, "a.txt", "--utility=dep")[0] == 0


def test_a_wrong_hint_is_put_right_by_ingesting_again(tmp_path):
    (tmp_path / "a.txt").write_bytes(UNNAMED)
    run(tmp_path, "ingest", "a.txt", "--utility=wrong")
    run(tmp_path, "ingest", "a.txt", "--utility=dep")
    entries = Catalog.open(tmp_path / CATALOG).snapshot().entries()
    assert {entry.ref for entry in entries} == set(FIRST.prices)


def test_a_utility_file_in_the_catalogue_is_used_even_on_a_file_refused_before(tmp_path):
    (tmp_path / "a.txt").write_bytes(b"Pine Valley Electric" + UNNAMED)
    assert ingested(tmp_path, "a.txt")[0] == 1
    (tmp_path / CATALOG / "utilities").mkdir()
    (tmp_path / CATALOG / "utilities/pve.yaml").write_text(
        "names: [Pine Valley Electric]\ntimezone: America/Chicago\nversions: {in_code: true}\n"
    )
    [report] = ingested(tmp_path, "a.txt")[1]
    assert [record["ref"] for record in report["records"]] == ["pve/GXA@11", "pve/GYA@11"]


def test_an_amended_filing_is_the_same_conflict_in_either_order(tmp_path):
    amended = FIRST._replace(name="amended.txt", data=FIRST.data.replace(b"10.000", b"10.100"))
    paths, trees = deliver([FIRST, amended], tmp_path / "in"), set()
    for number, order in enumerate(permutations(paths)):
        status, reports = ingested(tmp_path, *order, f"--catalog={number}/{CATALOG}")
        assert status == 3
        assert [record["needs_review"] for record in reports[1]["records"]] == [True, False]
        trees.add(checks.contents(tmp_path / str(number)))
    assert len(trees) == 1
    assert ingested(tmp_path, paths[0], f"--catalog=0/{CATALOG}")[0] == 3


def lost_marks(old, new):
    """Each word that differs is followed at once by what replaces it."""
    lines = []
    for was, now in zip(old.data.decode().split("\n"), new.data.decode().split("\n"), strict=True):
        pairs = zip(was.split(" "), now.split(" "), strict=True)
        fused = (b if a == b else a.rstrip("¢") + b.split("-")[-1].lstrip("$") for a, b in pairs)
        lines.append(" ".join(fused))
    return new._replace(name=f"redline-{new.name}", data="\n".join(lines).encode())


def test_redlines_that_lost_their_marks_give_the_same_records_in_any_order(tmp_path):
    paths = deliver([FIRST, lost_marks(FIRST, SECOND), lost_marks(SECOND, THIRD)], tmp_path / "in")
    trees = set()
    for number, order in enumerate(permutations(paths)):
        for path in order:
            run(tmp_path, "ingest", path, f"--catalog={number}/{CATALOG}")
        trees.add(checks.contents(tmp_path / str(number)))
    run(tmp_path, "ingest", *reversed(paths))
    assert trees == {checks.contents(tmp_path)}
    record = Catalog.open(tmp_path / CATALOG).snapshot().resolve("dep/GXA@13")
    assert {charge.price for charge in record.charges} == {Decimal("20.02"), Decimal("0.10002")}


def test_a_lone_redline_waits_and_says_for_what(tmp_path):
    status, [report] = ingested(tmp_path, *deliver([lost_marks(FIRST, SECOND)], tmp_path / "in"))
    assert (status, report["records"]) == (3, [])
    assert "dep/GXA@11" in report["awaits"]


@pytest.mark.parametrize(
    ("fault", "cause"), [(faults.segfault, "crashed"), (faults.sleep, "no progress for 3 s")]
)
def test_a_file_that_crashes_or_hangs_the_reader_costs_that_file_alone(tmp_path, fault, cause):
    paths = deliver([FIRST, SECOND], tmp_path / "in")
    sabotage = partial(faults.on_reading, SECOND.name, fault)
    with Command(tmp_path, "ingest", "--timeout=3", *paths[::-1], first=sabotage) as command:
        ended = command.wait()
    [line] = ended.err.splitlines()
    assert ended.status == 1 and SECOND.name in line and cause in line
    checks.require_complete(tmp_path, [FIRST])


def test_an_interrupted_backfill_resumes_without_reading_finished_files_again(tmp_path):
    deliver([FIRST, SECOND], tmp_path / "in")
    (tmp_path / "in/a-letter.txt").write_bytes(LETTER)
    stall = partial(faults.on_reading, SECOND.name, faults.sleep)
    with Command(tmp_path, "ingest", "in", "--workers=1", first=stall) as command:
        eventually(lambda: checks.held(tmp_path, [FIRST]))
        command.send(signal.SIGTERM)
        assert command.wait(10).status == 128 + signal.SIGTERM

    def crash_on_finished_files():
        for name in (FIRST.name, "a-letter.txt"):
            faults.on_reading(name, faults.segfault)

    with Command(tmp_path, "ingest", "in", first=crash_on_finished_files) as command:
        [line] = command.wait().err.splitlines()
    assert "no tariff" in line
    checks.require_complete(tmp_path, [FIRST, SECOND])


def test_a_files_name_stays_text_in_the_terminal(tmp_path):
    name = os.fsdecode(b"[red]\x1b[2J\xff.txt")
    (tmp_path / name).write_bytes(FIRST.data)
    ended = run(tmp_path, "ingest", ".")
    assert ended.status == 0 and ended.out.startswith("[red]\ufffd[2J\ufffd.txt: 2 versions")


def test_python_gets_a_report_for_each_document(tmp_path):
    deliver([FIRST], tmp_path / "in")
    reports = ingest(Catalog.create(tmp_path / CATALOG), [tmp_path / "in", tmp_path / "gone.pdf"])
    assert [report.status for report in reports] == ["live", "refused"]
    assert reports[0].commit == checks.git(tmp_path, "rev-parse", "HEAD")
