import io
import os
import zipfile
from contextlib import suppress
from datetime import datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import Workbook

from tariffs.errors import UsageError
from tariffs.usage.formats.numbers import parse_number
from tariffs.usage.formats.stamps import parse_stamp
from tariffs.usage.model import Intervals
from tests.tariffs.formats.files import duke, green_button, load, readings, table

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "60"))
ROWS = readings("2023-11-05", 1, 60)[:5]
SEEDS = [
    "from,to,kwh,kw,kvar\n2023-01-01,2023-01-31,2350,12.5,3\n2/1/2023,2/28/2023,980,9,\n",
    "Read date;Days;net kWh\n31.01.2023;31;2,5\n28.02.2023;28;-1\n",
    "date,kwh\n2023-01-01,1\n2023-01-02,2\n2023-01-04,3",
    "month,kwh\n2023-01,1\nFeb 2023,2",
    table("end,kwh,received kwh,kvarh", lambda t, v: f"{t:%Y-%m-%d %H:%M},{v},1,2", ROWS),
    table("date,start time,end time,kw", lambda t, v: f"{t:%m/%d/%y,%H:%M,%H}:59,{v}", ROWS),
    table("time,usage,unit,flow", lambda t, v: f"{t.isoformat()},{v},Wh,Delivered", ROWS)
    + "\n2023-11-05T00:00:00-04:00,1,Wh,Received",
    "date," + ",".join(map(str, range(1, 25))) + ",unit\n2023-03-12" + ",1" * 24 + ",kWh",
    duke(ROWS),
    green_button(({"uom": 72, "powerOfTenMultiplier": 0}, 3600, ROWS[:2])),
    green_button(({"uom": 72}, 2678400, ROWS[:1])),
]
SCRAPS = st.sampled_from(
    [*',;\t\n"<>-.:/0 9Z\x00²٣', "", "1e99", "9" * 30, "NaN", "24:00", "+99:99", "kW", "Total"]
)
EDITS = st.lists(
    st.tuples(st.integers(0, 9999), st.integers(0, 12), SCRAPS), min_size=1, max_size=4
)


def damaged(text, edits):
    for place, length, scrap in edits:
        place %= len(text) + 1
        text = text[:place] + scrap + text[place + length :]
    return text


@pytest.mark.parametrize("seed", SEEDS, ids=range(len(SEEDS)))
@settings(max_examples=EXAMPLES)
@given(edits=EDITS)
def test_a_damaged_file_gives_usage_or_a_usage_error(tmp_path_factory, seed, edits):
    with suppress(UsageError):
        usage = load(tmp_path_factory.getbasetemp(), damaged(seed, edits))
        assert len(usage.starts if isinstance(usage, Intervals) else usage) > 0


@given(st.decimals(-(10**12), 10**12, places=3))
def test_a_number_comes_back_in_either_convention(number):
    american = f"{number:,f}"
    assert parse_number(american) == number
    assert parse_number(american.translate(str.maketrans(".,", ",.")), comma=True) == number


@given(
    st.datetimes(datetime(1970, 1, 1), datetime(2069, 1, 1)),
    st.sampled_from(
        ["%Y-%m-%dT%H:%M", "%m/%d/%y %I:%M %p", "%a, %d %b %Y %H:%M", "%B %d, %Y %I:%M%p"]
    ),
)
def test_a_stamp_comes_back_in_any_usual_form(stamp, form):
    assert parse_stamp(stamp.strftime(form)) == stamp.replace(second=0, microsecond=0)


def workbook(change):
    """A workbook of reads, whose sheet has been through `change`."""
    book, saved, changed = Workbook(), io.BytesIO(), io.BytesIO()
    for row in (["from", "to", "kwh"], [datetime(2023, 1, 1), datetime(2023, 1, 31), 2350]):
        book.active.append(row)
    book.save(saved)
    with zipfile.ZipFile(saved) as parts, zipfile.ZipFile(changed, "w") as out:
        for name in parts.namelist():
            text = parts.read(name).decode()
            out.writestr(name, change(text) if name.endswith("sheet1.xml") else text)
    return changed.getvalue()


@settings(max_examples=EXAMPLES // 3)
@given(edits=EDITS)
def test_a_damaged_workbook_gives_usage_or_a_usage_error(tmp_path_factory, edits):
    with suppress(UsageError):
        assert load(tmp_path_factory.getbasetemp(), workbook(lambda text: damaged(text, edits)))


def test_entities_in_a_workbook_are_refused(tmp_path):
    def with_entity(text):
        return '<!DOCTYPE d [<!ENTITY x "2350">]>' + text.replace(">2350<", ">&x;<")

    assert load(tmp_path, workbook(str))[0].kwh == 2350
    with pytest.raises(UsageError, match="entities"):
        load(tmp_path, workbook(with_entity))
