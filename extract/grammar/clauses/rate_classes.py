"""What tables of prices share: a class with its schedules, opt-outs, and printed sums."""

import re
from decimal import Decimal

from extract.grammar.draft import Draft
from tariffs.schema import Charge, Conditions, Total

_CODE = re.compile(r"(?<![\w-])(?:\d+[A-Z]|[A-Z])[A-Z\d]*(?:-[A-Z\d]+)*(?![\w-])")
_OPT_OUTS = {"dsm_opt_out": r"\bDSM\b", "ee_opt_out": r"\bEE\b|Energy Efficiency"}


def schedule_codes(words: str) -> tuple[str, ...]:
    mended = re.sub(r"(?<=[A-Z])- (?=[A-Z])", "-", words)
    return tuple(dict.fromkeys(_CODE.findall(mended)))


def unless_opted_out(words: str) -> Conditions:
    """The condition on a row that belongs to one programme which a customer may leave."""
    named = [fact for fact, cue in _OPT_OUTS.items() if re.search(cue, words)]
    return {named[0]: "no"} if len(named) == 1 else {}


def add_total(
    draft: Draft, total: Charge, parts: list[Charge], times: Decimal | None = None
) -> None:
    if parts:
        draft.totals.append(Total(key=total.key, parts=tuple(p.key for p in parts), times=times))


def with_totals_marked(draft: Draft, charges: list[Charge]) -> list[Charge]:
    """A price called a total, which the prices just before it add up to, is not billed again."""
    marked = list(charges)
    for index, total in enumerate(charges):
        if "total" not in total.name.split("-"):
            continue
        earlier = [c for c in marked[:index] if _scope(c) == _scope(total) and c.role == "billed"]
        runs = (earlier[start:] for start in range(len(earlier) - 1))
        if parts := next((run for run in runs if sum(c.price for c in run) == total.price), None):
            marked[index] = total.model_copy(update={"role": "total"})
            add_total(draft, total, parts)
    return marked


def _scope(charge: Charge) -> tuple[object, ...]:
    return charge.unit, charge.period, charge.season, charge.when
