"""Prices read again from the stored filing."""

import hashlib
import io
from decimal import Decimal

import pytest
from reportlab.pdfgen.canvas import Canvas

from catalog.submission import Submission
from tariffbook.citations import Citations, figure_is
from tariffs.schema import Block, Origin, Source
from tests.catalog.records import add, charge, doubt, sheet


@pytest.mark.parametrize(
    ("figure", "price", "same"),
    [
        ("12.811¢", "0.12811", True),
        ("12.811¢", "12.811", False),
        ("$ 1,250.00", "1250.00", True),
        ("$21.00", "0.21", False),
        ("30 cents", "0.30", True),
        ("0.972", "0.00972", True),
        ("0.972", "0.0972", False),
        ("(0.015)", "-0.00015", True),
        ("(0.015)", "0.00015", False),
        ("$1.72 CR", "-1.72", True),
        ("No Charge", "0", True),
        ("No Charge", "1", False),
    ],
)
def test_a_figure_is_a_price_only_in_the_currency_and_sign_that_it_shows(figure, price, same):
    assert figure_is(figure, Decimal(price)) is same


def checked(catalog, data, price, *, medium="text", side="clean", findings=(), quote="", **place):
    sha256 = hashlib.sha256(data).hexdigest()
    source = Source(filing=sha256, quote=quote or "Customer charge", figure=f"${price}", **place)
    record = sheet(
        charges=(
            charge("customer", price).model_copy(update={"source": source}),
            *sheet().charges[1:],
        ),
        origins=(Origin(filing=sha256, name="f", medium=medium, side=side, first=1, last=2),),
        findings=findings,
    )
    catalog.add_filing(data, Submission(sha256, "f", [record]))
    citations = Citations(catalog.snapshot())
    citations.take(record.model_copy(update={"charges": record.charges[:1]}))
    citations.check({sha256})
    return citations


@pytest.mark.parametrize(
    ("line", "side", "confirmed"),
    [
        (r"Customer charge \$21.00 a month", "clean", True),
        ("Customer charge $121.00", "clean", False),
        ("Customer charge $21.005", "clean", False),
        ("Customer charge $21.00<sup>5</sup>", "clean", True),
        ("Customer charge $21.0<sup>0</sup>1", "clean", False),
        ("Customer charge $19.5021.00", "clean", False),
        ("Customer charge $19.5021.00", "redline-new", True),
        ("Customer charge $19.5022.00", "redline-new", False),
    ],
)
def test_a_cited_line_must_hold_the_whole_figure(catalog, line, side, confirmed):
    citations = checked(catalog, f"Rates\n{line}\n".encode(), "21.00", line=2, side=side)
    assert (citations.counts["confirmed"], len(citations.faults)) == (confirmed, not confirmed)


@pytest.mark.parametrize(("top", "confirmed"), [(90, True), (190, False), (400, False)])
def test_a_cited_box_must_hold_the_figure(catalog, top, confirmed):
    page = io.BytesIO()
    canvas = Canvas(page, pagesize=(600, 800))
    canvas.drawString(100, 700, "$21.00 is the customer charge for each month of service")
    canvas.drawString(100, 600, "$27.00 is some other charge for each month of service")
    canvas.save()
    box = (99, top, 138, top + 14)
    citations = checked(catalog, page.getvalue(), "21.00", medium="pdf", page=1, box=box)
    assert (citations.counts["confirmed"], len(citations.faults)) == (confirmed, not confirmed)


def test_a_failure_on_a_record_that_waits_anyway_is_a_note(catalog):
    citations = checked(catalog, b"Nothing here\n", "21.00", line=1, findings=(doubt(),))
    assert (len(citations.notes), citations.faults) == (1, [])


@pytest.mark.parametrize(
    ("cited", "side", "confirmed"),
    [
        ("$7.007.50", "redline-old", True),
        ("$7.00", "clean", False),
        ("$9.15", "redline-old", False),
    ],
)
def test_a_redlines_quote_is_followed_from_its_line_to_the_next(catalog, cited, side, confirmed):
    data = f"{cited} a pole\n\n$21.0022.00 a month\n".encode()
    quote = "$7.00 a pole $21.00 a month"
    citations = checked(catalog, data, "21.00", line=1, side=side, quote=quote)
    assert (citations.counts["confirmed"], len(citations.faults)) == (confirmed, not confirmed)


@pytest.mark.parametrize("with_the_sum", [True, False])
def test_a_free_first_block_may_cite_the_monthly_sum_that_pays_for_it(catalog, with_the_sum):
    lump = charge("first-block", "678.31")
    free = charge("energy", "0", "kWh", blocks=(Block(up_to=Decimal(50)),))
    free = free.model_copy(update={"source": lump.source})
    add(catalog, sheet(charges=(free, lump) if with_the_sum else (free,)))
    snapshot = catalog.snapshot()
    citations = Citations(snapshot)
    citations.take(snapshot.resolve("SGS"))
    citations.check(set(snapshot.filing_hashes()))
    assert bool(citations.faults or citations.notes) is not with_the_sum
