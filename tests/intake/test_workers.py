import os
import subprocess
import sys
from contextlib import closing
from functools import partial
from pathlib import Path

import pytest

from tariffbook.intake.workers import process
from tariffbook.intake.workers.halves import in_halves
from tariffbook.intake.workers.pool import LocalPool
from tariffbook.intake.workers.process import Lost
from tests.intake import faults
from tests.intake.waiting import eventually, is_gone


def run(*tasks, time_limit=30):
    results = []
    with closing(LocalPool(1, time_limit)) as pool:
        for task in tasks:
            pool.submit(0, task)
            results.append(eventually(lambda: pool.collect(1, lambda *_: None))[0][1])
    return results


@pytest.fixture(autouse=True)
def idle_computer(monkeypatch):
    monkeypatch.setattr(os, "getloadavg", lambda: (0, 0, 0))


@pytest.fixture(params=["forked", "started afresh"])
def either_start(request, monkeypatch):
    if request.param != "forked":
        monkeypatch.setattr(process, "can_fork", lambda: False)


def test_a_worker_serves_many_tasks_in_silence_and_ends_with_its_pool(either_start, capfd):
    first, second = run(faults.succeed, faults.succeed)
    assert first == second and is_gone(first)
    assert capfd.readouterr().out == ""


def test_a_crash_costs_that_task_alone(either_start):
    lost, after = run(faults.segfault, faults.succeed)
    assert lost == Lost("crashed (Segmentation fault)")
    assert isinstance(after, int)


def test_a_task_is_not_blamed_for_being_killed_once(tmp_path):
    assert run(partial(faults.die_once, tmp_path / "died")) == ["read"]


def test_a_hang_costs_that_task_alone_and_leaves_no_process(tmp_path):
    lost, after = run(partial(faults.hang_in_c, tmp_path / "pids"), faults.succeed, time_limit=1.5)
    assert lost == Lost("made no progress for 1.5 s", stalled=True)
    assert isinstance(after, int)
    eventually(lambda: all(is_gone(int(pid)) for pid in (tmp_path / "pids").read_text().split()), 5)


def test_a_busy_computer_is_given_longer(monkeypatch):
    monkeypatch.setattr(os, "getloadavg", lambda: (1000, 0, 0))
    assert run(faults.dawdle, time_limit=1) == ["read"]


def test_a_long_task_may_run_past_the_limit_while_it_makes_progress():
    assert run(faults.plod, time_limit=1.5) == ["read"]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits a process's memory")
def test_a_task_cannot_take_all_the_memory():
    assert run(faults.swallow_memory) == [Lost("ran out of memory")]


def test_an_unforeseen_error_is_one_line_that_says_where():
    [lost] = run(faults.raise_error)
    assert lost.cause.startswith("failed (KeyError in tests.intake.faults:")


def test_killing_the_parent_leaves_no_orphan_even_one_stuck_in_c(tmp_path):
    note = tmp_path / "pids"
    program = (
        "import functools, sys, time; from tests.intake import faults\n"
        "from tariffbook.intake.workers.pool import LocalPool\n"
        "pool = LocalPool(2, 60)\n"
        "pool.submit(0, functools.partial(faults.hang_in_c, sys.argv[1]))\n"
        "pool.submit(1, faults.plod); time.sleep(60)"
    )
    with subprocess.Popen(
        [sys.executable, "-c", program, note], cwd=Path(__file__).parents[2]
    ) as p:
        eventually(note.exists)
        p.kill()
    eventually(lambda: all(is_gone(int(pid)) for pid in note.read_text().split()), 10)


def test_work_done_in_halves_comes_back_in_order_from_two_processes():
    results = in_halves(lambda number: (number, os.getpid()), range(9))
    assert [number for number, _ in results] == list(range(9))
    assert len({pid for _, pid in results}) == 2


def test_an_error_in_the_forks_half_is_raised_and_not_lost():
    with pytest.raises(ZeroDivisionError):
        in_halves(lambda number: 1 / (8 - number), range(9))
