import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog.diff.redline import redline, redline_sections
from tariffs.schema import Section

MARKS = {"same": "{}", "removed": "[-{}-]", "added": "{{+{}+}}"}


def marked(lines):
    return "\n".join(" ".join(MARKS[run.kind].format(run.text) for run in line) for line in lines)


@pytest.mark.parametrize(
    ("old", "new"), [("$13.51", "$13.43"), ("1,250", "1,500"), ("(0.015)¢", "0.015¢")]
)
def test_a_number_changes_whole(old, new):
    assert marked(redline(f"at {old} each", f"at {new} each")) == f"at [-{old}-] {{+{new}+}} each"


def test_spacing_and_line_breaks_are_no_change():
    assert marked(redline("one  two\nthree four", "one two three\n\nfour")) == "one two three\nfour"


def test_a_figure_is_not_matched_with_another_rows():
    assert marked(redline("A 1.00 2.00\nB 2.00 3.00", "A 2.00 3.00\nB 3.00 4.00")) == (
        "A [-1.00-] {+2.00+} [-2.00-] {+3.00+}\nB [-2.00-] {+3.00+} [-3.00-] {+4.00+}"
    )


def test_a_removed_line_keeps_its_own_line():
    assert marked(redline("a b\ngone now\nc", "a b\nc")) == "a b\n[-gone now-]\nc"


def test_a_rewritten_passage_is_not_shredded_by_a_stray_word():
    lines = redline("paid within ten of fifteen working days", "due on receipt of this very bill")
    assert [run.kind for line in lines for run in line] == ["removed", "added"]


def test_sections_pair_by_heading_or_else_by_their_text():
    def sheet(*pairs):
        return [Section(heading=heading, text=text) for heading, text in pairs]

    old = sheet(("RATE", "one"), ("TERM", "not less than a year"), ("TAX", "is added"))
    new = sheet(("RATE", "one"), ("PERIOD", "not less than a year"), ("METERS", "are read"))
    assert [(marked([s.heading]), s.changed) for s in redline_sections(old, new)] == [
        ("RATE", False),
        ("[-TERM-] {+PERIOD+}", True),
        ("{+METERS+}", True),
        ("[-TAX-]", True),
    ]


texts = st.lists(st.sampled_from(["a", "of", "1.5", "1.55", "$2", "\n", "kWh"]), max_size=30)


@given(texts, texts)
def test_both_texts_can_be_read_back_from_the_redline(old, new):
    old, new = " ".join(old), " ".join(new)
    runs = [run for line in redline(old, new) for run in line]
    for text, other in ((old, "added"), (new, "removed")):
        assert " ".join(run.text for run in runs if run.kind != other).split() == text.split()


def test_a_sign_set_apart_or_a_word_broken_at_its_hyphen_is_no_change():
    lines = redline("24- hour at 5.60 ¢ or $ 2.04", "24-hour at 5.60¢ or $ 2.22")
    assert marked(lines) == "24-hour at 5.60¢ or [-$ 2.04-] {+$ 2.22+}"
