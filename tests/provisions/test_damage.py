"""Whatever happens to a clause's words, reading it ends in a record or a finding."""

import re

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.extract.grammar.sheets import amounts, faults, in_a_text_file, read
from tests.provisions import sheets
from tests.provisions.sheets import KINDS


def reading(name, words):
    return read(" ".join(words), lay_out=in_a_text_file, kind=KINDS[name])


@settings(max_examples=150)
@given(st.sampled_from(sorted(KINDS)), st.data())
def test_a_word_lost_or_put_in_never_loses_a_price_silently(name, data):
    words = getattr(sheets, name).split(" ")
    whole = reading(name, words)
    place = data.draw(st.integers(0, len(words) - 1))
    stray = data.draw(st.sampled_from(["", "not", "0", "99", "Easter", "except in July"]))
    if re.search(r"[$¢\n]", words[place]):
        words.insert(place, stray)
    else:
        words[place] = stray
    damaged = reading(name, words)
    assert faults(damaged) or amounts(damaged) == amounts(whole)
