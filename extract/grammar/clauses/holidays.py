"""The holidays that a sheet lists, and whether they move off a weekend."""

import re

from extract.grammar.draft import Draft
from extract.grammar.text import Text, join
from tariffs.schema import Holiday, Holidays

_THANKSGIVING = Holiday(name="Thanksgiving Day", month=11, weekday="thu", nth=4)
_KNOWN = {
    r"(?:and )?(?:the )?(?:day|friday) (?:after|following)(?: thanksgiving(?: day)?)?"
    r"|\(thursday and friday\)": _THANKSGIVING.model_copy(
        update={"name": "Day after Thanksgiving", "offset": 1}
    ),
    r"new year'?s eve": Holiday(name="New Year's Eve", month=12, day=31),
    r"new year'?s(?: day)?": Holiday(name="New Year's Day", month=1, day=1),
    r"martin luther king(?:,? jr\.?)?(?:'s)?(?: day| birthday)?": Holiday(
        name="Martin Luther King Jr. Day", month=1, weekday="mon", nth=3
    ),
    r"president'?s'? day|washington's birthday": Holiday(
        name="Presidents' Day", month=2, weekday="mon", nth=3
    ),
    r"good friday": Holiday(name="Good Friday", easter=True, offset=-2),
    r"memorial day(?: \(observed\))?": Holiday(name="Memorial Day", month=5, weekday="mon", nth=-1),
    r"juneteenth": Holiday(name="Juneteenth", month=6, day=19),
    r"independence day|july 4(?:th)?|fourth of july": Holiday(
        name="Independence Day", month=7, day=4
    ),
    r"labor day": Holiday(name="Labor Day", month=9, weekday="mon", nth=1),
    r"columbus day": Holiday(name="Columbus Day", month=10, weekday="mon", nth=2),
    r"veteran'?s'? day": Holiday(name="Veterans Day", month=11, day=11),
    r"thanksgiving(?: day)?": _THANKSGIVING,
    r"christmas eve": Holiday(name="Christmas Eve", month=12, day=24),
    r"christmas(?: day)?": Holiday(name="Christmas Day", month=12, day=25),
}
_ANY = re.compile("|".join(f"({pattern})" for pattern in _KNOWN), re.IGNORECASE)
_IS_OFF = (
    r"(?: the holiday)? (?:will be|shall be|is)(?: considered| observed| treated)?(?: as)?"
    r" (?:an? |the )?(?:off- ?peak|holiday)"
)
_FALLS_ON = r"(?:when|if) [a-z ]+ falls on (?:a )?"
_TO_FRIDAY = rf"{_FALLS_ON}saturday, the (?:friday before|(?:preceding|previous) friday){_IS_OFF}"
_TO_MONDAY = rf"{_FALLS_ON}sunday, the (?:following monday|monday (?:after|following)){_IS_OFF}"
_ANOTHER_PERIOD = r"(?:as|considered|are|be) (?:on- ?peak|peak|shoulder|mid-peak|discount|critical)"
_MOST_PASSAGES_IN_A_LIST = 4


def read_holidays(draft: Draft) -> None:
    for index, passage in enumerate(draft.passages):
        if passage.topic != "hours" or draft.holidays or not passage.text.search("holiday"):
            continue
        if passage.text.search(r"(?:ex|in)cluding holidays") and not _ANY.search(
            passage.text.plain
        ):
            continue
        # A list can be cut by a page, or into the rows of a table.
        near = draft.passages[index : index + _MOST_PASSAGES_IN_A_LIST]
        sentences = [*join(each.text for each in near if each.topic == "hours").sentences()]
        for sentence in sentences:
            if len(_ANY.findall(sentence.plain)) > 1 and not draft.holidays:
                shifts = [each for each in sentences if each.search(r"falls on")]
                read_holiday_list(draft, sentence, shifts)
                if not sentence.search("holiday"):
                    draft.not_understood("What these days are a list of", sentence)
    for passage, sentence in draft.sentences("christmas", "thanksgiving", "labor day"):
        if passage.topic == "hours":
            draft.not_understood("What the sheet says of this holiday", sentence)


def read_holiday_list(draft: Draft, sentence: Text, shifts: list[Text]) -> None:
    matches = [*_ANY.finditer(sentence.plain)]
    known = [*_KNOWN.values()]
    days = dict.fromkeys(known[(match.lastindex or 1) - 1] for match in matches)
    before = sentence.cut(0, matches[0].start())
    introduced = before.search(r"(?s:.*)(?::|\b(?:include|are|holidays)\b)")
    opening = introduced.end() if introduced else 0
    if stray := re.sub(r"\band\b|[,.;\s]+", " ", _ANY.sub("", sentence.plain[opening:])).strip():
        message = f'These words in the list of holidays were not understood: "{stray}".'
        draft.report("unread-clause", message, sentence)
    moves = join(shifts)
    draft.holidays = Holidays(
        days=tuple(days),
        saturday_to_friday=bool(moves.search(_TO_FRIDAY)),
        sunday_to_monday=bool(moves.search(_TO_MONDAY)),
        source=draft.source(sentence.cut(opening)),
    )
    for shift in shifts:
        draft.accept(shift, f"{_TO_FRIDAY}|{_TO_MONDAY}")
    listed = before.search(r"(?s:.*)(?=all hours for\b)") or before.search(
        r"(?s:.*?)(?=\*?holidays include|the following holidays)"
    )
    start = listed.end() if listed else 0
    if (lead := sentence.cut(start, opening)).search(_ANOTHER_PERIOD):
        draft.not_understood("The period that these holidays are in", sentence)
    draft.accept(lead)
    draft.claim(sentence.cut(start))
