import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ingest.read import read_document
from ingest.text.lines import read_text
from tests.ingest.typeset import shown, spans_of

LEAF = "RATE\n\nThe customer’s price is 12.811¢ per kWh\n"


def read(text, encoding="utf-8"):
    return read_document(text.encode(encoding), "leaf.txt").pages[0]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman"],
)
def test_every_usual_encoding_and_line_end_reads_alike(encoding, line_end):
    assert read(LEAF.replace("\n", line_end), encoding) == read(LEAF)


def test_the_cent_sign_survives_dos_and_double_encoding():
    for page in (read("4.834¢", "cp437"), read("4.834¢", "cp850"), read("4.834Â¢")):
        assert shown(page.lines) == ["4.834¢"]


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"\$21.00 per month\*", "$21.00 per month*"),
        ("13.<del>51</del><u>43</u>¢", "13.[-51-]{+43+}¢"),
        ("~~7.33~~ <ins>7.73</ins> <S>old</S>", "[-7.33-] {+7.73+} [-old-]"),
        ("7\u0336.\u03363\u03367.7", "[-7.3-]7.7"),
        ("$6.26<sup>1</sup> and 8.96²", "$6.26^1 and 8.96^2"),
        ("**Basic** *Charge* &amp; 5&cent;<br>more", "Basic Charge & 5¢ more"),
        ("Wattage* and Fixture** differ**", "Wattage* and Fixture** differ**"),
        ("dated ______, 2017", "dated ______, 2017"),
        ("under <50 kW or >100 kW", "under <50 kW or >100 kW"),
        ("> 100 kW", "> 100 kW"),
        ("\x1b[32m$4.15\x1b[0m\0", "$4.15"),
        ("-0.015", "-0.015"),
        ("$5 for one and $6 for two", "$5 for one and $6 for two"),
        (r"$$\Sigma KW_P \times \$10.00$$", "Σ KWP × $10.00"),
        (r"$\underline{\$4.15}$ \underline{each}", "{+$4.15+} {+each+}"),
        (r"$x = \frac{A - B}{C}$", "x = (A - B)/C"),
        ("Pole      $   4.15   each", "Pole | $ 4.15 | each"),
        ("Customer charge.........$21.00", "Customer charge | $21.00"),
        ("Energy______$4.12", "Energy | $4.12"),
        ("Energy . . . . . 4.12", "Energy | 4.12"),
        ("Energy........ .4120", "Energy | .4120"),
        ("Energy.........0412", "Energy | .0412"),
        ("[the tariff](https://example.com/a) ![](a.png)", "the tariff"),
    ],
)
def test_markup_becomes_marks_and_everything_else_stays(source, expected):
    assert shown(read(source).lines) == [expected]


@pytest.mark.parametrize(
    ("source", "doubtful"),
    [
        (r"$\frac{7.50}{8.05}$", ["7.50", "8.05"]),
        (r"$9.18\overline{9.95}$", ["9.95"]),
        ("the price is 4.8(cid:22)4", ["4.8\ufffd4"]),
    ],
)
def test_a_figure_that_a_converter_garbled_keeps_its_digits_and_is_doubtful(source, doubtful):
    assert [span.text for span in spans_of(read(source)) if span.doubt] == doubtful


def test_lines_keep_their_numbers_headings_and_indents():
    lines = read("## **RATE**\n\n- I. One\n  - A. Two\n\fThree").lines
    assert [(x.number, x.text, x.heading, x.indent, x.after_blank) for x in lines] == [
        (1, "RATE", True, 0, False),
        (3, "I. One", False, 0, True),
        (4, "A. Two", False, 2, False),
        (5, "Three", False, 0, True),
    ]


@pytest.mark.parametrize(
    "table",
    [
        "Size\tOld\tNew\n\t\t7.73",
        "| Size | Old | New |\n|---|:-:|--:|\n| | | 7.73 |",
        "Size | Old | New\n--- | --- | ---\n| | | 7.73",
        "<table><tr><th>Size<th>Old<th>New</tr><tr><td colspan=2></td><td>7.73</td></tr></table>",
    ],
)
def test_cells_keep_their_columns_past_empty_ones(table):
    head, row, other = read(f"{table}\n\nA\tB").lines
    assert [cell.columns for cell in head.cells] == [(0, 0), (1, 1), (2, 2)]
    assert [(cell.text, cell.columns) for cell in row.cells] == [("7.73", (2, 2))]
    assert head.table == row.table != other.table


def test_a_tag_left_open_ends_with_its_paragraph():
    assert shown(read("<del>old\nwords\n\nnew").lines) == ["[-old-]", "[-words-]", "new"]


SCRAPS = [
    *"$\\{}^_*~|<>#-.&;\t\n 0479",
    *("$$", "**", "~~", "....", "<u>", "</del>", "<td>", "</tr>", "<sup>", r"\frac", r"\text"),
    *(r"\underline", r"\(", r"\)", "kWh"),
]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(SCRAPS), max_size=30).map("".join))
def test_no_jumble_of_markup_loses_a_digit(source):
    page = read_text(source)
    assert re.findall(r"\d", "".join(line.text for line in page.lines)) == re.findall(r"\d", source)


@pytest.mark.parametrize("scrap", ["{", "|", "$", "**a", "<u ", ". ", r"\frac", "[", "~"])
def test_a_long_run_of_one_scrap_is_read_to_its_end(scrap):
    assert read_text(f"$${scrap * 5000}$$ 42").lines[0].text.endswith("42")
