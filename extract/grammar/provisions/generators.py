"""Customers' own generators: net metering, credits for exports, and the standby charge."""

from datetime import datetime

from extract.grammar.draft import Draft
from extract.grammar.provisions.given import give, leave_facilities_to_regulations
from extract.grammar.provisions.shared import for_each, per_kw, standby_demand
from extract.grammar.provisions.wording import Clause, Wording, speaks_of
from tariffs.schema import Range
from tariffs.schema.provisions import NetMetering

_KWH = "(?:kilowatt hours|kwh)"
_USE = "(?:kwh charges|usage|use)"
_OWN_PERIOD_FIRST = (
    f"(?:first applying @surplus on peak kwh against on peak {_USE} and @surplus off peak kwh "
    f"against off peak {_USE}|@surplus first offsets {_USE} @during (?:the same|its own) period)"
)
_THEN_ANOTHER = (
    "(?:and )?then (?:applying )?(?:any )?@remaining (?P<first>on|off) peak kwh (?:against|offset) "
    f"(?:(?:any )?@remaining )?(?P<second>on|off) peak {_USE}"
)
_BOTH_PERIODS, _EXPORTS = "on peak and off peak", "(?:energy delivered to the company|exports)"
_FACILITIES = (
    "(?:in excess of those required ~ contract demand shall|will) be subject to a monthly charge "
    "under the extra facilities provisions? of ~ regulations(?: provided however that the minimum "
    "~ not apply)?"
)
_RESTATED = (
    "unless otherwise ~ payment of credits under ~ not convey ~ renewable energy credits ~ "
    "customer",
    # It limits a correction that the utility may choose to make, and none is made.
    r"will not install such equipment nor make a power factor correction if ~ less than \d+ kw",
    r"credit billings ~ credited to the customer account or ~ upon \d+ days ~ payable ~ within "
    r"\d+ days",
)
_NETTING_RESTATED = (
    "if the electricity supplied ~ exceeds the electricity delivered ~ period ~ billed for the net "
    "electricity ~ plus any demand or other charges under",
    "if the electricity delivered ~ (?:exceeds the electricity ~ ){1,2}period ~ credited for the "
    "excess",
    "credits shall not offset the basic facilities charge or the demand charge",
    # Energy charges never fall below zero, so the bill is never under the sum of the others.
    "minimum bill ~ under this rider shall be no less than ~ basic facilities charge plus ~ if "
    "applicable ~ demand charge ~ extra facilities charge",
)


def read_generators(draft: Draft) -> None:
    if not speaks_of(draft, "standby kw will be", "energy credits shall carry", "excess energy"):
        return
    words = Wording(draft)
    found = [_read_standby(words), _read_net_metering(words), _read_export_credit(words)]
    subject = next(filter(None, found), None)
    if subject is None:
        return
    if fee := words.take("supplemental basic facilities charge per month <$price>"):
        draft.charges += fee.price(
            name="supplemental-customer",
            label="Supplemental basic facilities charge",
            unit="month",
            quantity="month",
        )
        words.allow(
            "following charges and credits will be added to ~ bill calculated under paragraph"
        )
    leave_facilities_to_regulations(draft, words.take(_FACILITIES))
    words.allow(*_RESTATED)
    words.close(subject, "credits for|energy delivered to the company|set forth in schedule")
    if draft.identity.kind == "rider":
        draft.applies = "elected"


def _read_standby(words: Wording) -> Clause | None:
    """A schedule's table of prices is left to the general recognisers, once the kW are defined."""
    draft = words.draft
    rule = words.take("standby kw will be based on the nameplate (?:rating|capacity)")
    if rule is None:
        return None
    demand = per_kw(standby_demand(draft, rule.source))
    clause = words.take(
        "standby charge (?:of|is) <$price> @per kw (?:@per month|monthly) (?:@applies to|for) @any "
        "(?P<business>nonresidential )?(?:customer|account)s? (?:where the|whose) generator "
        "@exceeds <kw> kw"
    )
    classes = ("commercial", "industrial") if clause and clause["business"] else ()
    if table := words.take(
        "standby charge per month for systems <kw> kw or less (?P<free>no charge) for systems "
        "larger than (?P=kw) kw per kw <$price>"
    ):
        clause = table
        if free := table.mention("free"):
            draft.note(free, "the standby charge does not reach smaller generators")
    if clause:
        when = {"standby_kw": Range(above=clause.number("kw"))}
        charges = clause.price(name="standby-demand", label="Standby charge", when=when, **demand)
        draft.charges += for_each(charges, "class", classes) or charges
    return rule


def _read_net_metering(words: Wording) -> Clause | None:
    draft = words.draft
    net = words.take(f"energy charges or credits shall be based on the net {_KWH}")
    if net is None:
        return None
    words.need(
        "what a month of surplus is billed",
        "energy charges are a net credit ~ charges ~ shall be zero",
    )
    words.need("that a surplus is carried", "any energy credits shall carry forward")
    periods = words.need(
        "how credit is used in time-of-use periods",
        f"if ~ time of use rate ~ {_OWN_PERIOD_FIRST}(?: {_THEN_ANOTHER})?",
    )
    reset = words.take(
        r"on (?P<month>[a-z]+) <day> of each year any accrued credit ~ reset to zero"
    )
    day = _month_day(reset) if reset else None
    if day is None and (reset or speaks_of(draft, "reset", "expire", "forfeit")):
        words.lacks("when the credit is reset")
    spills = (
        [(f"{periods['first']}-peak", f"{periods['second']}-peak")]
        if periods and periods["first"]
        else []
    )
    draft.provisions.append(
        NetMetering(
            kind="net-metering",
            label="Net metering",
            reset=day,
            spills=tuple(spills),
            source=net.source,
        )
    )
    words.allow(*_NETTING_RESTATED)
    return net


def _month_day(clause: Clause) -> str | None:
    printed = f"{clause['month']} {clause['day']} 2023"
    try:
        return datetime.strptime(printed, "%B %d %Y").strftime("%m-%d")
    except ValueError:
        return None


def _read_export_credit(words: Wording) -> Clause | None:
    """The price is another schedule's. So are the hours, unless this sheet prints its own."""
    draft = words.draft
    if timed := words.take(
        f"credits for (?:{_BOTH_PERIODS} {_EXPORTS}|{_EXPORTS} {_BOTH_PERIODS}) @is "
        r"(?:set forth|stated|given|priced) (?:in|under) (?P<where>schedule \w+(?: \w)?)"
    ):
        for period in ("on-peak", "off-peak"):
            give(
                draft,
                f"{period.capitalize()} energy credit under {timed.printed('where').plain}",
                f"{period.replace('-', '_')}_export_price",
                timed.source,
                per="received",
                period=period,
                absent="missing",
            )
        return timed
    clause = words.take(
        r"credits for all excess energy delivered ~ equal to the ~ (?P<where>schedule \w+(?: "
        r"\w)?) ~ energy credit(?: for on peak and off peak energy ~ under ~ customer)?"
    )
    if clause:
        floor = words.take(
            "minimum bill ~ under this rider shall be no less than the minimum bill ~ rate "
            "schedule ~ plus the supplemental ~ plus if applicable the standby charge"
        )
        give(
            draft,
            f"Energy credit under {clause.printed('where').plain}",
            "export_price",
            clause.source,
            per="received",
            absent="missing",
            spares_minimum=bool(floor),
        )
    return clause
