"""Made-up records for the server's tests."""

from tariffs.schema import Clock, Fact, Season, Section, Window
from tests.catalog.records import add, charge, cite, doubt, sheet

MARKUP = '<script>alert("x")</script>'


def by_the_hour():
    source = cite("on-peak hours")
    seasons = (
        Season(name="warm", spans=(("04-16", "09-30"),), follows="use", source=source),
        Season(name="cool", spans=(("10-01", "04-15"),), follows="use", source=source),
    )
    days = ("mon", "tue", "wed", "thu", "fri")
    windows = tuple(
        Window(period="on-peak", season=season, days=days, start=start, end=end, source=source)
        for season, start, end in (("warm", "12:00", "18:00"), ("cool", "06:00", "09:00"))
    )
    charges = (
        charge("energy", "0.20", "kWh", 1, period="on-peak"),
        charge("energy", "0.10", "kWh", 2, period="off-peak"),
    )
    clocks = (Clock(windows=windows, otherwise="off-peak"),)
    return sheet("1", code="TOU", title="Hours", charges=charges, seasons=seasons, clocks=clocks)


def stock(catalog):
    """dep/RS has 1 (sound), 2 (waits for review) and 3 (proposed); dep/XSS is full of markup."""
    home = {"code": "RS", "title": "Residential"}
    add(catalog, sheet("1", "2020-01-01", first="0.11", **home), name="rs-1.txt")
    doubted = sheet("2", "2021-01-01", first="0.12", supersedes="1", findings=(doubt(),), **home)
    proposal = sheet("3", "2022-01-01", first="0.13", supersedes="2", status="proposed", **home)
    loaded = Fact(name="baseline", kind="file", description="A load.", default="")
    hourly = by_the_hour().model_copy(update={"facts": (loaded,)})
    add(catalog, doubted, proposal, hourly, name="rs-2.txt")
    marked_up = {"code": "XSS", "title": MARKUP, "dockets": (MARKUP,), "findings": (doubt(MARKUP),)}
    for version, price in (("1", "1.00"), ("2", "1.10")):
        sections = (Section(heading=MARKUP, text=f"{MARKUP} {price}"),)
        charges = (charge(MARKUP, price),)
        record = sheet(
            version, f"202{version}-01-01", charges=charges, sections=sections, **marked_up
        )
        add(catalog, record, name=f"<img src=x onerror=alert({version})>.txt")
