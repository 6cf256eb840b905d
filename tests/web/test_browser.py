"""The main paths, in headless Chromium against the real server."""

import shutil

import pytest

from tests.web.serving import serving

CHROMIUM = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
OFFLINE = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-sync"]
if CHROMIUM is None:
    pytest.skip("there is no Chromium on PATH to try the pages in", allow_module_level=True)
playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect


@pytest.fixture(scope="module")
def context(catalog):
    with serving(catalog.path) as address, playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)
        expect.set_options(timeout=30_000)
        yield browser.new_context(base_url=address)
        browser.close()


@pytest.fixture
def page(context):
    """Anything on the console, such as a breach of the content policy, fails the test."""
    page, complaints = context.new_page(), []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("dialog", lambda dialog: (complaints.append(dialog.message), dialog.dismiss()))
    yield page
    page.close()
    assert complaints == []


def tab_to(page, target):
    for _ in range(40):
        page.keyboard.press("Tab")
        if target.evaluate("element => element === document.activeElement"):
            return
    pytest.fail("the Tab key never reached it")


def press_enter(page):
    with page.expect_navigation():
        page.keyboard.press("Enter")


def test_the_keyboard_alone_leads_from_search_to_the_filed_page(page):
    page.goto("/")
    tab_to(page, page.get_by_role("searchbox"))
    page.keyboard.type("small general")
    press_enter(page)
    for name in ("dep/SGS", "12.811¢"):
        tab_to(page, page.get_by_role("link", name=name).first)
        press_enter(page)
    expect(page.get_by_role("heading", level=1)).to_have_text("12.811¢ per kWh")
    widths = page.locator("img").evaluate_all("images => images.map(image => image.naturalWidth)")
    assert len(widths) == 2
    assert min(widths) > 500


def test_two_chosen_versions_give_a_redline_with_the_bill_impact(page):
    page.goto("/diff")
    page.get_by_label("Old version").select_option("dep/SGS@74")
    page.get_by_label("New version").select_option("dep/SGS@76")
    page.get_by_role("button", name="Compare").click()
    expect(page.get_by_role("row").filter(has_text="first 750 kWh")).to_contain_text("+1.395¢")
    expect(page.get_by_role("row").filter(has_text="$153.12")).to_contain_text("1,000 kWh")
    expect(page.locator(".sheet del", has_text="11.416")).to_be_visible()


def test_the_calculator_gives_an_itemised_bill_at_an_address_that_can_be_shared(page):
    page.goto("/schedules/dep/SGS")
    page.get_by_role("link", name="Work out a bill").click()
    page.get_by_label("Energy, kWh").fill("2,350")
    page.get_by_label("Phase").select_option("three")
    page.get_by_role("button", name="Calculate").click()
    expect(page.get_by_role("row", name="Total")).to_contain_text("$307.56")
    assert "fact.phase=three" in page.url


def test_a_finding_leads_to_its_lines(page):
    page.goto("/review")
    page.get_by_role("link", name="rs-2.txt, line 1").click()
    expect(page.locator(".cited")).to_contain_text("customer $21.00")


@pytest.mark.parametrize(
    "address",
    [
        "/",
        "/schedules/dep/SGS",
        "/schedules/dep/TOU",
        "/schedules/dep/XSS",
        "/diff?old=SGS-74&new=SGS-76",
        "/bill?ref=SGS&from=2023-01-01&to=2023-01-31&kwh=2350",
        "/filings",
        "/review",
        "/api",
    ],
)
def test_a_page_fits_a_small_phone(page, address):
    page.set_viewport_size({"width": 320, "height": 640})
    page.goto(address)
    assert page.evaluate("document.documentElement.scrollWidth") == 320
