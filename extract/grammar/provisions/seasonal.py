"""Charges that fall in a few months of each contract year."""

from extract.grammar.draft import Draft
from extract.grammar.provisions.shared import define, fact
from extract.grammar.provisions.wording import Wording, speaks_of
from tariffs.schema.provisions import ChargeMonths


def read_charge_months(draft: Draft) -> None:
    if not speaks_of(draft, "consecutive months in each contract year"):
        return
    words = Wording(draft)
    run = words.take(
        "added ~ in each of (?P<months>1[0-2]|[1-9]) consecutive months in each contract year"
    )
    if run is None:
        return
    start = words.need(
        "when the months begin",
        "begin with the first month service is taken or as ~ agreement but ~ not begin later than "
        "the (?P<latest>1[0-2]|[1-9]) month of the contract year",
    )
    facilities = words.need(
        "the price per kW",
        "<$price> per kw ~ for each kw ~ in the first ~ month or the maximum <minutes> minute ~ in "
        "the previous <months> months or the contract demand whichever is greater",
    )
    if start and facilities:
        demand = define(
            draft,
            "facilities",
            "Facilities demand",
            facilities.source,
            {"kind": "measured"},
            {"kind": "history", "months": int(facilities.number("months"))},
            fact("contract_kw"),
            minutes=int(facilities.number("minutes")),
        )
        if fixed := words.take("<$price> (?:customer seasonal|seasonal customer) charge"):
            draft.charges += fixed.price(
                name="seasonal-customer",
                label="Seasonal customer charge",
                unit="month",
                quantity="charge-month",
            )
        draft.charges += facilities.price(
            name="facilities", label="Facilities charge", unit="kW", quantity="charge-month-demand"
        )
        draft.provisions.append(
            ChargeMonths(
                kind="charge-months",
                label="Facilities charge months",
                months=int(run["months"]),
                latest=int(start["latest"]),
                demand=demand,
                source=run.source,
            )
        )
    words.allow("charge to be added during each ~ month ~ as follows")
    words.close(run)
