import html
import io
import re

import pytest
from PIL import Image, ImageChops
from typer.testing import CliRunner

from catalog.history import price_trails, schedule_history
from tariffbook.cli.main import build_app
from tariffbook.web.pages.chart import charts
from tariffbook.web.pages.periods import period_maps
from tests.catalog.records import add, sheet
from tests.web.records import by_the_hour


def addresses(page):
    return [html.unescape(found) for found in re.findall(r'(?:href|src|action)="([^"]*)"', page)]


@pytest.fixture(scope="module")
def site(client):
    """Every page that can be reached from the first."""
    pages, waiting = {}, ["/"]
    while waiting:
        address = waiting.pop().partition("#")[0]
        if address and address not in pages and "/image" not in address:
            pages[address] = answer = client.get(address)
            if "html" in answer.headers["content-type"]:
                waiting += [found for found in addresses(answer.text) if found.startswith("/")]
    return pages


def test_no_link_is_broken(site):
    assert len(site) > 40
    assert {address for address, answer in site.items() if answer.status_code != 200} == set()


def test_no_page_runs_a_script_or_loads_anything_from_elsewhere(site):
    for answer in site.values():
        assert "default-src 'none'" in answer.headers["Content-Security-Policy"]
        if "html" in answer.headers["content-type"]:
            assert not re.search("<script|<img src=x", answer.text)
            assert all(re.match("/(?!/)|/$|#", found) for found in addresses(answer.text))
    assert "&lt;script&gt;" in site["/schedules/dep/XSS"].text


def test_a_filing_is_only_ever_a_download(site):
    answers = [answer for address, answer in site.items() if address.endswith("/original")]
    assert {a.headers["Content-Disposition"].partition(";")[0] for a in answers} == {"attachment"}


def test_search_finds_by_code_or_title(client):
    assert "dep/RS" in client.get("/", params={"q": "residential"}).text
    assert "dep/RS" not in client.get("/", params={"q": "sgs-76"}).text
    assert "Nothing fits" in client.get("/", params={"q": "zzz"}).text


def test_doubtful_versions_are_marked(site):
    assert "waits for review" in site["/schedules/dep/RS/2"].text
    assert "is not in force" in site["/schedules/dep/RS/3-proposed"].text
    assert "a stray $9.99" in site["/review"].text


def test_a_price_from_a_pdf_is_marked_on_its_page_and_nowhere_else(client, catalog):
    source = catalog.snapshot().resolve("SGS-76").charges[0].source
    image = f"/filings/{source.filing}/pages/{source.page}/image"
    plain, marked = (
        Image.open(io.BytesIO(client.get(image, params=query).content))
        for query in ({}, {"box": ",".join(f"{edge:.1f}" for edge in source.box)})
    )
    changed = ImageChops.difference(plain, marked).getbbox()
    assert [edge / 2 for edge in changed] == pytest.approx(source.box, abs=3)


def test_a_price_from_text_is_marked_in_its_line(site):
    link = next(a for a in addresses(site["/schedules/dep/RS/1"].text) if "/lines/2" in a)
    assert "energy $<mark>0.11</mark> per kWh" in site[link].text
    assert "<h1>11¢ per kWh</h1>" in site[link].text


@pytest.mark.parametrize(
    ("place", "status"),
    [
        ("pages/999", 404),
        ("pages/999/image", 422),
        ("lines/1", 404),
        ("pages/1/image?box=nan,1,2,3", 422),
        ("pages/1/image?box=9999,9999,-5,-5&detail=1", 200),
    ],
)
def test_a_place_that_is_not_in_the_filing_is_no_crash(client, catalog, place, status):
    filing = catalog.snapshot().find_filing("sample-filing.pdf")
    assert client.get(f"/filings/{filing.sha256}/{place}").status_code == status


def test_links_keep_a_reader_in_the_past(client, catalog):
    then = catalog.snapshot().log()[1].id
    page = client.get("/", params={"as_known": then}).text
    assert f"/schedules/dep/SGS?as_known={then}" in addresses(page)
    assert "dep/RS" not in page


def test_the_map_has_a_grid_for_each_kind_of_day_and_splits_a_month_that_changes():
    [drawn] = period_maps(by_the_hour())
    assert list(drawn.days) == ["Mon-Fri", "Sat, Sun"]
    peaks = {
        row.label: (band.left, band.width)
        for row in drawn.days["Mon-Fri"]
        for band in row.bands
        if band.period == "on-peak"
    }
    assert (peaks["Apr 1"], peaks["Apr 16"], peaks["Jul"]) == ((25, 12.5), (50, 25), (50, 25))
    assert len(drawn.days["Sat, Sun"]) == 12


def test_the_chart_steps_through_approved_prices_only_and_shows_a_gap(own):
    catalog, _ = own
    versions = (
        sheet("1", "2020-01-01", first="0.10"),
        sheet("2", "2021-01-01", first="0.15", supersedes="1", status="proposed"),
        sheet("4", "2022-01-01", first="0.12", supersedes="3"),
    )
    add(catalog, *versions)
    snapshot = catalog.snapshot()
    [chart] = charts(price_trails(snapshot, "SGS"), schedule_history(snapshot, "SGS"), "")
    (first, last), [proposal] = chart.steps, chart.proposals
    assert first.x < proposal.x < last.x == first.until
    assert proposal.y < last.y < first.y < chart.zero
    assert (first.sure, last.sure) == (False, True)


def test_the_calculator_bills_pasted_usage_and_keeps_the_form_on_a_fault(client):
    rows = "".join(f"2023-01-03T{hour:02}:00,1\n" for hour in range(24))
    assert "$2.70" in client.post("/bill", data={"ref": "TOU", "usage": f"start,kwh\n{rows}"}).text
    form = {"ref": "SGS", "from": "2023-01-01", "to": "2023-01-31", "kwh": "lots"}
    answer = client.post("/bill", data=form)
    assert answer.status_code == 422
    assert 'value="lots"' in answer.text


@pytest.mark.parametrize("code", ["SGS", "XSS"])
def test_the_printable_redline_stands_alone_with_prices_and_impact_on_top(catalog, tmp_path, code):
    path = tmp_path / "redline.html"
    words = ["diff", code, "--html", str(path), "--catalog", str(catalog.path)]
    CliRunner().invoke(build_app(["diff"]), words, catch_exceptions=False)
    page = path.read_text("utf-8")
    assert re.findall(r"<h2>(\w+)", page) == ["Prices", "Bill", "Rules", "Wording"]
    assert not addresses(page)
    assert "<script" not in page
