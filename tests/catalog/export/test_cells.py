import csv
import io
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook

from catalog.export.cells import csv_cell, write_csv, xlsx_bytes


@pytest.mark.parametrize("text", ["=1+1", "+1", "-A1", "@SUM(A1)", "  =1", "\tx", "＝1"])
def test_text_that_would_run_as_a_formula_gets_an_apostrophe(text):
    assert csv_cell(text) == f"'{text}"


def test_a_credit_stays_a_number_with_its_printed_digits():
    assert csv_cell(Decimal("-0.00000050")) == "-0.00000050"


@given(st.text())
def test_any_text_is_one_csv_cell_that_is_no_formula(text):
    out = io.StringIO(newline="")
    write_csv(out, ["a", "b"], [[text, 1]])
    _, (cell, number) = csv.reader(io.StringIO(out.getvalue(), newline=""))
    assert number == "1"
    assert not cell.lstrip().startswith(("=", "+", "-", "@"))


def test_a_workbook_keeps_text_numbers_and_dates_apart():
    row = ["=1+1", "007", "bell\x07", Decimal("0.12810"), date(2022, 12, 1), None]
    sheet = load_workbook(io.BytesIO(xlsx_bytes("Prices", list("abcdef"), [row]))).active
    formula, code, control, price, day, empty = sheet[2]
    assert (formula.value, formula.data_type) == ("=1+1", "s")
    assert (code.value, control.value) == ("007", "bell ")
    assert (price.value, price.number_format) == (0.1281, "0.00000")
    assert day.value.date() == date(2022, 12, 1)
    assert empty.value is None
