import json
from pathlib import Path

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from catalog.derive.admit import admit
from catalog.format import files, yamltext
from catalog.jsonschema import record_schema
from tariffs.schema import Section
from tests.catalog.records import charge, filing, sheet

awkward = st.sampled_from(["no", "Null", "1.10", "0o7", "a: b", "a #b", "## x\n\\y\n\n", "~", "="])
texts = st.text(max_size=12) | awkward | st.text("aN0 .@()/-\n#\\", max_size=8)
values = st.recursive(
    texts | st.integers() | st.booleans() | st.none() | st.floats(),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(texts, inner, max_size=4),
)


@given(st.dictionaries(texts, values, min_size=1, max_size=4))
def test_what_is_written_is_yaml_that_reads_back_the_same(fields):
    written = yamltext.dump(fields)
    assert repr(yamltext.load(written)) == repr(yaml.safe_load(written)) == repr(fields)


@pytest.mark.parametrize(
    "text",
    [
        "a: yes\nb: True\nc: 010",
        "a: 2022-12-01 # a comment",
        "a: 'it''s'\r\nb:\r\n  - 1\r\n",
        "a:\n- x\n- y\nb: 1",
        "a: two\n  lines",
        "a:\n    b: 1\n    c: [x, y z]",
        "a: |\n  b: 1\n",
        "a: http://example.com/x, y",
    ],
)
def test_yaml_in_another_style_is_read_as_pyyaml_reads_it(text):
    assert yamltext.load(text.encode()) == yaml.safe_load(text)


@given(texts, st.lists(st.tuples(texts, texts), max_size=3))
def test_a_record_with_any_words_reads_back_the_same(title, parts):
    sections = tuple(Section(heading=heading, text=text) for heading, text in parts)
    charges = (charge("fee", "0.0000005", label=title, when={"quote": "yes"}),)
    _, submission = filing(sheet(title=title, sections=sections, charges=charges))
    record = admit(submission.records[0], submission.sha256, submission.name)
    fields, text = files.dump_record(record)
    assert files.load_record(fields, text) == record
    assert files.load_header(fields).get("title", "") == title
    assert files.load_readings(files.dump_readings([record])) == [record]


def test_a_record_leaves_out_defaults_and_names_its_filing_once():
    _, submission = filing(sheet())
    written = files.dump_record(submission.records[0])[0].decode()
    assert written.count(submission.sha256) == 1
    assert 'price: "21.00"' in written
    assert "role" not in written


def test_the_schema_describes_fields_in_their_docstrings_words():
    price = record_schema()["$defs"]["Charge"]["properties"]["price"]
    assert price["type"] == "string"
    assert price["description"].startswith("Dollars for each unit")


def test_the_published_schema_is_current():
    published = json.loads((Path(__file__).parents[2] / "docs/record.schema.json").read_text())
    assert published == record_schema(), "run: tariffbook schema > docs/record.schema.json"
