"""Interruptible service: a credit for load above a firm demand, and a penalty for keeping it."""

from extract.grammar.clauses.holidays import read_holiday_list
from extract.grammar.clauses.windows import windows_in
from extract.grammar.draft import Draft
from extract.grammar.provisions.wording import Wording, speaks_of
from extract.grammar.seasons import enter, seasons_in
from extract.grammar.text import Text
from tariffs.schema import Clock
from tariffs.schema.provisions import Curtailment

EXPOSURE = "exposure"
_ABOVE_FIRM = "@above (?:the )?firm contract demand"
_ENERGY_IN = (
    f"(?:energy|kwh) @used (?:@during {{period}} {_ABOVE_FIRM}|{_ABOVE_FIRM} @during {{period}})"
)
_MONTHS = r"\w+ @through \w+"
_TERMS = {
    "the exposure period's energy": "kwh ?ep = " + _ENERGY_IN.format(period="the exposure period"),
    "the interruptions' energy": "kwh ?ip = " + _ENERGY_IN.format(period="interruption periods"),
    "the exposure period's hours": "hours ?ep = hours ~ of the exposure period",
    "the interruptions' hours": "hours ?ip = hours ~ of the interruption periods",
    "the demand that is deducted": "kw ?mp = maximum monthly penalty demand",
    "the sum of penalty demands": "σ kw ?p = the summation of the penalty demands ~ billing period",
    "that the credit is never negative": (
        "effective interruptible demand eid and shall not be less than zero"
    ),
}
_RESTATED = (
    "determination of the interruptible capacity ~ to compute a credit",
    f"all energy consumed ~ {_ABOVE_FIRM} during the exposure period excluding ~ {_ABOVE_FIRM} "
    "during interruption periods will be divided by the hours ~ excluding the hours ~ periods",
    f"reduced by ~ monthly maximum demand {_ABOVE_FIRM} ~ interruption period",
    "credit to be applied ~ determined by the formula",
    "fail to reduce ~ below the firm contract demand ~ a penalty will be applied",
    "penalty (?:shall be computed by the formula|and penalty computation)",
    "exposure period for the purpose of computing monthly credits",
    "eid = effective interruptible demand",
)


def read_interruptible(draft: Draft) -> None:
    if not speaks_of(draft, "effective interruptible demand"):
        return
    words = Wording(draft)
    formula = words.take("eid = kwh ?ep - kwh ?ip hours ?ep - hours ?ip - kw ?mp")
    if formula is None:
        return
    for what, pattern in _TERMS.items():
        words.need(what, pattern)
    if credit := words.need("the credit", "credit = eid x <$price> kw ?eid"):
        draft.charges += credit.price(
            credit=True,
            name="capacity-credit",
            label="Interruptible demand credit",
            unit="kW",
            quantity="curtailable-demand",
        )
    if penalty := words.need("the penalty", "penalty = σ kw ?p x <$price>"):
        draft.charges += penalty.price(
            name="penalty", label="Penalty demand", unit="kW", quantity="penalty-demand"
        )
    peak = words.need(
        "penalty demand",
        "penalty demand is the maximum (?P<minutes>5|10|15|20|30|60) minute ~ during an "
        "interruption period in excess of the firm contract demand",
    )
    if not read_exposure(words):
        words.lacks("the hours of the exposure period")
    draft.provisions.append(
        Curtailment(
            kind="curtailment",
            label="Interruptions",
            method="firm",
            exposure=EXPOSURE,
            holidays_need_periods=_read_holidays(words),
            winter=_winter(words),
            minutes=int(peak["minutes"]) if peak else None,
            source=formula.source,
        )
    )
    words.allow(*_RESTATED)
    words.close(formula, "holidays|different values|may differ|winter")
    draft.applies = "elected"


def read_exposure(words: Wording) -> bool:
    draft = words.draft
    time = r"\d+ \d\d [ap] m"
    found = [
        windows_in(draft, clause.printed(), [Text("on-peak")])
        for clause in words.every(
            rf"(?:\w+ months of|summer|winter) {_MONTHS} {time} to {time} \w+day @through \w+day"
        )
    ]
    if not (found and all(found)):
        return False
    windows = (window.model_copy(update={"period": EXPOSURE}) for each in found for window in each)
    draft.clocks.append(Clock(name=EXPOSURE, windows=tuple(windows), otherwise="other"))
    return True


def _read_holidays(words: Wording) -> bool:
    clause = words.take(
        "(?:(?P<timed>for (?:customers|accounts) (?:served |billed )?on a time of use rate )"
        r"|(?<=\. )|(?<=day ))the exposure period @excludes "
        r"(?:the following|these) (?P<list>holidays [^.]* \.)"
    )
    if clause and not any(day in clause["list"] for day in ("new year", "christmas")):
        words.lacks("the holidays")
    elif clause:
        read_holiday_list(words.draft, clause.printed("list"), [])
    return bool(clause and clause["timed"])


def _winter(words: Wording) -> str | None:
    clause = words.take(
        "may (?:be (?:specified|set) at different values|differ) (?:for|between) (?:the )?summer "
        f"(?:months of )?{_MONTHS} and (?:the )?winter (?:months of )?(?P<months>{_MONTHS}) is ~ "
        "supply ~ without limit(?:ation)?"
    )
    seasons = seasons_in(words.draft, clause.printed("months")) if clause else None
    return enter(words.draft, seasons[0]) if seasons else None
