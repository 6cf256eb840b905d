"""Random sheets, typeset as redlines in random styles, come back exactly on both sides."""

from dataclasses import dataclass
from decimal import Decimal

from hypothesis import given
from hypothesis import strategies as st

from extract.filing import extract_filing
from tests.extract.papers import BLACK, BLUE, FONTS, GREEN, RED, Style, dep_sheet, pdf, shared_start


@dataclass(frozen=True)
class Version:
    customer: Decimal
    cents: tuple[Decimal, ...]
    sizes: tuple[int, int]
    hours: tuple[int, int]


versions = st.builds(
    Version,
    st.decimals("1", "900", places=2),
    st.tuples(*[st.decimals("0.5", "60", places=3)] * 3),
    st.tuples(*[st.integers(1, 400).map(lambda n: 50 * n)] * 2),
    st.tuples(st.integers(5, 11), st.integers(1, 10)),
)
colours = st.sampled_from([BLACK, RED, BLUE, GREEN])
styles = st.builds(
    Style,
    font=st.sampled_from(FONTS),
    size=st.sampled_from([8, 9, 10, 11]),
    deleted=colours,
    inserted=colours,
    bars=st.booleans(),
    weight=st.sampled_from([0.3, 0.6, 1.0]),
)


@st.composite
def markers(draw):
    """One way to mark a change: whole or from its first different digit, in either order."""
    partial, new_first = draw(st.booleans()), draw(st.booleans())

    def mark(old, new):
        old, new = str(old), str(new)
        if old == new:
            return old
        same = shared_start(old[:-1], new[:-1]) if partial else ""
        parts = [f"[-{old[len(same) :]}-]", f"{{+{new[len(same) :]}+}}"]
        return same + "".join(parts[::-1] if new_first else parts)

    return mark


def redline(rate, mark):
    body = (
        "\n__AVAILABILITY__\n\nThis Schedule is available to nonresidential customers.\n\n"
        f"__MONTHLY RATE__\n\n{rate}\n"
    )
    day = f"{mark('June', 'December')} 1, 2022"
    return dep_sheet(body, mark(74, 76), mark(72, 74), day)


def both_sides(rate, mark, style):
    extraction = extract_filing(pdf(redline(rate, mark), style=style))
    new, old = extraction.records
    assert (old.ref, new.ref) == ("dep/SGS@74", "dep/SGS@76")
    assert extraction.findings + old.findings + new.findings == ()
    return old, new


@given(versions, versions, markers(), styles)
def test_prices_and_blocks_come_back_exactly(old, new, mark, style):
    cents = [mark(*pair) for pair in zip(old.cents, new.cents, strict=True)]
    sizes = [mark(f"{a:,}", f"{b:,}") for a, b in zip(old.sizes, new.sizes, strict=True)]
    rate = (
        f"A. ${mark(old.customer, new.customer)} Customer Charge\n\nB. Energy Charge:\n\n"
        f"    {cents[0]}¢ per kWh for the first {sizes[0]} kWh\n"
        f"    {cents[1]}¢ per kWh for the next {sizes[1]} kWh\n"
        f"    {cents[2]}¢ per kWh for all additional kWh"
    )
    for record, version in zip(both_sides(rate, mark, style), (old, new), strict=True):
        first, second = version.sizes
        assert [c.price for c in record.charges] == [
            version.customer,
            *(price / 100 for price in version.cents),
        ]
        assert [(b.over, b.up_to) for charge in record.charges for b in charge.blocks] == [
            (0, first),
            (first, first + second),
            (first + second, None),
        ]


@given(versions, versions, markers(), styles)
def test_prices_and_hours_come_back_exactly(old, new, mark, style):
    cents = [mark(*pair) for pair in zip(old.cents, new.cents, strict=True)]
    start, end = (mark(f"{a}:00", f"{b}:00") for a, b in zip(old.hours, new.hours, strict=True))
    rate = (
        f"Energy Charge:\n\n    {cents[0]}¢ per on-peak kWh\n    {cents[1]}¢ per off-peak kWh\n\n"
        "__DETERMINATION OF ON-PEAK AND OFF-PEAK HOURS__\n\n"
        f"The on-peak hours are the hours between {start} a.m. and\n"
        f"{end} p.m., Monday through Friday.\n\nAll other hours are off-peak hours."
    )
    for record, version in zip(both_sides(rate, mark, style), (old, new), strict=True):
        assert [(c.period, c.price * 100) for c in record.charges] == [
            ("on-peak", version.cents[0]),
            ("off-peak", version.cents[1]),
        ]
        (window,) = record.clocks[0].windows
        assert (window.start, window.end) == (
            f"{version.hours[0]:02}:00",
            f"{version.hours[1] + 12}:00",
        )
