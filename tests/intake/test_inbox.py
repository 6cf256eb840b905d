import sys
import time
from types import SimpleNamespace

import pytest

from tariffbook.intake.unattended import inbox as module
from tariffbook.intake.unattended.inbox import DONE, SET_ASIDE, Inbox
from tests.intake.packing import zipped


@pytest.fixture
def whole_at(tmp_path, monkeypatch):
    inbox, start = Inbox(tmp_path, settle=2), time.monotonic()

    def look(seconds):
        monkeypatch.setattr(module, "time", SimpleNamespace(monotonic=lambda: start + seconds))
        return [path.name for path in inbox.look() if inbox.is_whole(path)]

    return look


def test_a_file_is_whole_once_it_has_stopped_growing(tmp_path, whole_at):
    (tmp_path / "a.txt").write_text("half")
    assert whole_at(0) == []
    (tmp_path / "a.txt").write_text("half and half")
    assert whole_at(3) == []
    assert whole_at(6) == ["a.txt"]


@pytest.mark.parametrize("data", [b"%PDF-1.7 cut", zipped({"a": b"x"})[:-22], b""])
def test_a_file_without_its_end_is_given_longer(tmp_path, whole_at, data):
    (tmp_path / "cut").write_bytes(data)
    (tmp_path / "whole").write_bytes(b"%PDF-1.7 %%EOF\n")
    assert [whole_at(0), whole_at(3), whole_at(21)] == [[], ["whole"], ["cut", "whole"]]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells of other writers")
def test_a_file_that_is_still_open_for_writing_waits_however_long_it_pauses(tmp_path, whole_at):
    with (tmp_path / "a.txt").open("wb", buffering=0) as file:
        file.write(b"half")
        assert [whole_at(0), whole_at(999)] == [[], []]
    assert whole_at(1000) == ["a.txt"]


def test_downloads_in_progress_and_files_put_away_are_not_deliveries(tmp_path):
    for name in ("a.pdf.crdownload", "b.part", ".c.pdf.x7", "done/d.pdf", "set-aside/e", "f/g.pdf"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("x")
    assert Inbox(tmp_path, 0).look() == [tmp_path / "f/g.pdf"]


def test_a_second_file_of_the_same_name_never_replaces_the_first(tmp_path):
    for text in ("first", "second"):
        (tmp_path / "a.pdf").write_text(text)
        Inbox(tmp_path, 0).put_away(tmp_path / "a.pdf", SET_ASIDE, f"why {text}")
    assert {path.name: path.read_text() for path in (tmp_path / SET_ASIDE).iterdir()} == {
        "a.pdf": "first",
        "a.pdf.reason.txt": "why first",
        "a-2.pdf": "second",
        "a-2.pdf.reason.txt": "why second",
    }


def test_a_name_of_the_greatest_length_still_leaves_room_for_its_report(tmp_path):
    path = tmp_path / ("é" * 125 + ".pdf")
    path.write_text("x")
    assert Inbox(tmp_path, 0).put_away(path, DONE, "report").read_text() == "x"
