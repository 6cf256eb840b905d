import io
import json

import pytest
from PIL import Image, ImageColor
from typer.testing import CliRunner

from tariffbook.cli.commands.inspect import COLOURS
from tariffbook.cli.main import build_app
from tariffs.errors import TariffError
from tests.extract.papers import BODY, dep_sheet, typeset

ODD = f"{BODY}\nEach ornamental gnome draws $3.17 under moonlight.\n"


@pytest.fixture
def inspect(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("TARIFFBOOK_CATALOG", raising=False)
    (tmp_path / "filing.pdf").write_bytes(typeset(dep_sheet(ODD), dep_sheet(code="MGS")))
    (tmp_path / "bare.txt").write_text(f"SCHEDULE B\n{BODY}\nPay \x1b[31msoon.", encoding="utf-8")

    def run(*words):
        result = CliRunner().invoke(
            build_app(["inspect"]), ["inspect", *words], catch_exceptions=False
        )
        assert result.exit_code == 0, result.output
        return result.stdout

    return run


def test_it_shows_sheets_outlines_and_amounts_and_changes_nothing(inspect, tmp_path):
    before = sorted(tmp_path.iterdir())
    shown = " ".join(inspect("filing.pdf").split())
    for expected in ("dep/SGS@76", "dep/MGS@76", "MONTHLY RATE", "12.811¢ price", "$3.17 finding"):
        assert expected in shown
    assert sorted(tmp_path.iterdir()) == before


def test_json_gives_each_amounts_outcome_and_place(inspect):
    (sheet,) = json.loads(inspect("filing.pdf", "--sheet", "sgs-76", "--json"))["sheets"]
    assert (sheet["ref"], sheet["outline"][0]["text"]) == ("dep/SGS@76", "AVAILABILITY")
    assert [
        (a["source"]["figure"], a["outcome"], a["source"]["page"]) for a in sheet["amounts"]
    ] == [
        ("$21.00", "price", 1),
        ("12.811¢", "price", 1),
        ("$3.17", "finding", 1),
    ]


@pytest.mark.parametrize(("page", "outcomes"), [("1", {"price", "finding"}), ("2", {"price"})])
def test_the_image_boxes_amounts_by_outcome(inspect, tmp_path, page, outcomes):
    inspect("filing.pdf", "--page", page, "--image", "page.png")
    image = Image.open(io.BytesIO((tmp_path / "page.png").read_bytes())).convert("RGB")
    used = {colour for _, colour in image.getcolors(1 << 20)}
    assert {name for name, rgb in COLOURS.items() if ImageColor.getrgb(rgb) in used} == outcomes


def test_it_says_which_hints_are_needed_and_takes_them(inspect):
    assert "--utility ID --effective" in " ".join(inspect("bare.txt").split())
    shown = inspect("bare.txt", "--utility", "acme", "--effective", "2024-05-01")
    assert "acme/B@2024-05-01" in shown
    assert "\x1b" not in shown


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["absent.pdf"], "is not a file"),
        (["filing.pdf", "--page", "3"], "has no page 3"),
        (["filing.pdf", "--sheet", "RES"], "codes are SGS, MGS"),
        (["bare.txt", "--image", "page.png"], "is text and has no pages"),
    ],
)
def test_what_cannot_be_shown_is_a_clear_error(inspect, words, cause):
    with pytest.raises(TariffError, match=cause):
        inspect(*words)
