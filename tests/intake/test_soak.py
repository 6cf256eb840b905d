"""Short runs of the trials in benchmarks/soak, each of which raises at the first fault."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import pytest

from benchmarks.soak import cluster, disk, flood, hostile, kills, limits, writers
from benchmarks.soak.running import run
from tests.intake.loopback import refusing_port


def test_a_kill_at_any_moment_loses_nothing(tmp_path):
    assert kills.trial(tmp_path, count=4, seed=1).startswith("4 kills")


def test_eight_writers_at_once_give_the_catalogue_of_a_serial_run(tmp_path):
    assert "8 writers and 8 filings" in writers.trial(tmp_path, rounds=1, seed=1, each=1)


def test_a_running_watch_takes_all_that_comes_and_stops_on_sigterm(tmp_path):
    assert flood.trial(tmp_path, count=6, seed=1).startswith("6 filings")


def test_a_full_disk_loses_nothing(tmp_path):
    if (outcome := disk.trial(tmp_path, step=30)) == disk.NOT_RUN:
        pytest.skip(outcome)
    assert int(outcome.split()[0]) > 1


def test_a_dask_cluster_that_loses_a_worker_gives_the_catalogue_of_a_serial_run(tmp_path):
    assert "equal to a serial run" in cluster.trial(tmp_path, count=12)


def test_a_scheduler_that_is_down_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr("tariffbook.intake.workers.cluster._CONNECT_SECONDS", 0.2)
    with refusing_port() as port:
        ended = run(tmp_path, "ingest", "a.pdf", f"--scheduler=tcp://127.0.0.1:{port}")
    assert ended.status == 1 and "no Dask scheduler answers" in ended.err


@pytest.fixture(scope="module")
def fresh_python():
    """The command is forked, so here the other tests' memory would count against its cap."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        yield process


def refusal(folder, what):
    return limits.refusal(folder, next(case for case in hostile.QUICK if case.what == what))


@pytest.mark.parametrize("case", hostile.QUICK, ids=lambda case: case.what)
def test_a_bad_file_gets_one_clear_line_under_a_cap_on_memory(fresh_python, tmp_path, case):
    assert fresh_python.submit(refusal, tmp_path, case.what).result().startswith(case.name)
