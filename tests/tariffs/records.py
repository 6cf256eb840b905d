"""Records made by hand around the real figures of North Carolina sheets, and ways to make more."""

from datetime import date, datetime, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

from tariffs.schema import (
    WEEK,
    Block,
    Charge,
    Clock,
    Demand,
    Finding,
    Holiday,
    Holidays,
    Minimum,
    PowerFactor,
    Record,
    RiderUse,
    Season,
    Source,
    Term,
    Window,
)
from tariffs.usage.model import Intervals, MeterRead

SOURCE = Source(filing="0" * 64, page=1, quote="made by hand")
DOUBT = Finding(code="doubt", message="A digit is doubtful.", action="Look at the page.")
EASTERN = ZoneInfo("America/New_York")
UNITS = {"energy": "kWh", "demand": "kW", "item": "month", "once": "each"}


def charge(name, price, quantity="month", **more):
    fields = {"label": name.capitalize(), "unit": UNITS.get(quantity, quantity), "source": SOURCE}
    return Charge(name=name, price=price, quantity=quantity, **fields | more)


def block(over=0, up_to=None, per_kw_of=None):
    return Block(over=over, up_to=up_to, per_kw_of=per_kw_of)


def energy(cents, *blocks, name="energy", **more):
    return charge(name, Decimal(cents).scaleb(-2), "energy", blocks=blocks, **more)


def per_kw(price, demand="billing", *blocks, name="demand", **more):
    return charge(name, price, "demand", demand=demand, blocks=blocks, **more)


def term(kind, **more):
    return Term(kind=kind, source=SOURCE, **more)


def demand(name, *terms, minutes=15, **more):
    label = f"{name.capitalize()} demand"
    return Demand(name=name, label=label, terms=terms, minutes=minutes, source=SOURCE, **more)


def minimum(*charges, **more):
    return Minimum(charges=charges, source=SOURCE, **more)


def season(name, first, last, follows="use"):
    return Season(name=name, spans=((first, last),), follows=follows, source=SOURCE)


def window(period, start, end, season=None, days=WEEK[:5], **more):
    fields = {"start": start, "end": end, "season": season, "days": days, "source": SOURCE}
    return Window(period=period, **fields | more)


def uses(label, code=None, treatment="added", leaf=None):
    return RiderUse(label=label, code=code, leaf=leaf, treatment=treatment, source=SOURCE)


def record(*charges, **more):
    """A DEP schedule in force from December 2022, unless `more` says otherwise."""
    fields = {"utility": "dep", "code": "X", "version": "1", "kind": "schedule"}
    return Record(charges=charges, **fields | {"effective": date(2022, 12, 1)} | more)


def rider(code, *charges, applies="added", **more):
    return record(*charges, code=code, kind="rider", applies=applies, **more)


def changed(original, **fields):
    return original.model_copy(update=fields)


def read(first, last, kwh=None, kw=None, kvar=None):
    return MeterRead(date.fromisoformat(first), date.fromisoformat(last), kwh, kw, kvar)


def monthly(start, *rows):
    """One read a calendar month from `start` (`2023-01`); a row is kWh, or (kWh, kW[, kVAr])."""
    first, reads = date.fromisoformat(f"{start}-01"), []
    for row in rows:
        following = (first + timedelta(32)).replace(day=1)
        figures = row if isinstance(row, tuple) else (row,)
        reads.append(MeterRead(first, following - timedelta(1), *figures))
        first = following
    return reads


def intervals(first, last, kw=4, minutes=15, **more):
    """Whole Eastern days. `kw` is a number, or a function of the start by the clock on the wall."""
    start = datetime.fromisoformat(first).replace(tzinfo=EASTERN)
    end = datetime.fromisoformat(last).replace(tzinfo=EASTERN) + timedelta(1)
    starts = range(int(start.timestamp()), int(end.timestamp()), minutes * 60)
    loads = [kw(datetime.fromtimestamp(s, EASTERN)) if callable(kw) else kw for s in starts]
    kwh = [load * minutes / 60 for load in loads]
    return Intervals.from_kwh(list(starts), kwh, minutes=minutes, **more)


THREE_PHASE = charge("three-phase", "7.00", when={"phase": "three"})
DEP_RIDERS = (
    uses("Annual Billing Adjustments Rider BA", "BA", "included"),
    uses("Joint Agency Asset Rider JAA", "JAA", "included"),
    uses("Competitive Procurement of Renewable Energy Rider CPRE", "CPRE", "included"),
    uses("Storm Securitization Rider (STS)", "STS"),
)
DEP_HOLIDAYS = Holidays(
    days=(
        Holiday(name="New Year's Day", month=1, day=1),
        Holiday(name="Good Friday", easter=True, offset=-2),
        Holiday(name="Memorial Day", month=5, weekday="mon", nth=-1),
        Holiday(name="Independence Day", month=7, day=4),
        Holiday(name="Labor Day", month=9, weekday="mon", nth=1),
        Holiday(name="Thanksgiving Day", month=11, weekday="thu", nth=4),
        Holiday(name="Day after Thanksgiving", month=11, weekday="thu", nth=4, offset=1),
        Holiday(name="Christmas Day", month=12, day=25),
    ),
    saturday_to_friday=True,
    sunday_to_monday=True,
    source=SOURCE,
)


def reps(commercial="8.42", industrial="57.42"):
    prices = {"commercial": commercial, "industrial": industrial}
    return [charge("reps", price, label="REPS", when={"class": c}) for c, price in prices.items()]


def _dep(code, title, *charges, **more):
    fields = {"version": "76", "supersedes": "74", "basis": "service", "riders": DEP_RIDERS}
    return record(*charges, code=code, title=title, **fields | more)


def _sgs(first, second, rest, reps_charges, **more):
    return _dep(
        "SGS",
        "Small General Service",
        charge("customer", "21.00"),
        energy(first, block(0, 750)),
        energy(second, block(750, 2000)),
        energy(rest, block(2000)),
        THREE_PHASE,
        *reps_charges,
        **more,
    )


SGS_76 = _sgs("12.811", "11.046", "10.566", reps())
SGS_74 = _sgs(
    "11.416",
    "9.651",
    "9.171",
    reps("7.40", "49.42"),
    version="74",
    supersedes="73",
    effective=date(2022, 3, 16),
)


def _dep_billing_demand(floor):
    return demand(
        "billing",
        term("measured"),
        term("history", share="0.80", months=11, in_months=(7, 8, 9, 10)),
        term("history", share="0.60", months=11, in_months=(11, 12, 1, 2, 3, 4, 5, 6)),
        term("fact", share="0.75", fact="contract_kw", until_reached=True),
        term("floor", kw=floor),
    )


MGS = _dep(
    "MGS",
    "Medium General Service",
    charge("customer", "28.50"),
    per_kw("6.86"),
    energy("8.059"),
    THREE_PHASE,
    *reps(),
    demands=(_dep_billing_demand(25),),
)

LGS = _dep(
    "LGS",
    "Large General Service",
    charge("customer", "200.00"),
    per_kw("15.04", "billing", block(0, 5000)),
    per_kw("14.04", "billing", block(5000, 10000)),
    per_kw("13.04", "billing", block(10000)),
    energy("5.872"),
    per_kw("-0.45", name="discount", when={"transformation": "distribution"}),
    energy("-0.009", name="discount", when={"transformation": "distribution"}),
    per_kw("0.32", "reactive", name="power-factor", unit="kVAr"),
    *reps(),
    demands=(
        _dep_billing_demand(1000),
        demand(
            "reactive",
            term("measured"),
            unit="kVAr",
            power_factor=PowerFactor(below="0.85", free_share="0.62", source=SOURCE),
        ),
    ),
)

SGS_TOU = _dep(
    "SGS-TOU",
    "Small General Service (Time-of-Use)",
    charge("customer", "35.50"),
    per_kw("13.43", "on-peak", season="jun-sep"),
    per_kw("11.32", "on-peak", season="oct-may"),
    per_kw("1.40", "off-peak-excess"),
    energy("6.509", period="on-peak"),
    energy("5.192", period="off-peak"),
    *reps(),
    demands=(
        demand("on-peak", term("measured", period="on-peak")),
        demand("off-peak-excess", term("measured", period="off-peak"), less="on-peak"),
        demand(
            "minimum",
            term("fact", fact="contract_kw"),
            term("history", months=11, with_current=True),
        ),
    ),
    minimums=(minimum(energy("6.204"), per_kw("1.40", "minimum"), includes=("customer", "reps")),),
    seasons=(
        season("jun-sep", "06-01", "09-30"),
        season("oct-may", "10-01", "05-31"),
        season("apr-sep", "04-01", "09-30"),
        season("oct-mar", "10-01", "03-31"),
    ),
    clocks=(
        Clock(
            windows=(
                window("on-peak", "10:00", "22:00", "apr-sep"),
                window("on-peak", "06:00", "13:00", "oct-mar"),
                window("on-peak", "16:00", "21:00", "oct-mar"),
            ),
            otherwise="off-peak",
        ),
    ),
    holidays=DEP_HOLIDAYS,
)

DEC = {
    "utility": "dec",
    "effective": date(2017, 1, 1),
    "riders": (uses("Fuel Cost Adjustment Rider", leaf="60"),),
}
_FIRST, _NEXT = block(0, 125, "billing"), block(125, 400, "billing")

DEC_SGS = record(
    charge("customer", "19.39"),
    per_kw("3.8614", "billing", block(30)),
    energy("11.5998", _FIRST, block(0, 3000)),
    energy("7.1113", _FIRST, block(3000, 9000)),
    energy("7.0652", _FIRST, block(9000)),
    energy("6.6275", _NEXT, block(0, 3000)),
    energy("5.8388", _NEXT, block(3000, 9000)),
    energy("5.6072", _NEXT, block(9000)),
    energy("5.4776", block(400, None, "billing")),
    code="SGS",
    version="21",
    title="Small General Service",
    demands=(
        demand(
            "billing",
            term("measured"),
            term("history", share="0.50", months=11, with_current=True, in_months=(6, 7, 8, 9)),
            term("fact", share="0.50", fact="contract_kw"),
            term("floor", kw=30),
            minutes=30,
            power_factor=PowerFactor(
                below="0.85", when={"power_factor_correction": "yes"}, source=SOURCE
            ),
        ),
        demand("contract", term("fact", fact="contract_kw")),
    ),
    minimums=(
        minimum(per_kw("2.04", "contract"), when={"minimum": "monthly"}),
        minimum(
            per_kw("41.92", "contract"),
            name="annual",
            every="year",
            idle_months_free=True,
            when={"minimum": "annual"},
        ),
    ),
    **DEC,
)

DEC_RS = record(
    charge("customer", "11.80"),
    energy("9.3457"),
    energy("8.6337", block(0, 350), name="ssi", replaces=("energy",), when={"ssi": "yes"}),
    code="RS",
    version="43",
    title="Residential Service",
    residential=True,
    **DEC,
)

ALS = _dep(
    "ALS",
    "Area Lighting Service",
    charge("fixture", "7.73", "item", item="led-50", item_kwh=18, label="LED 50"),
    charge("fixture", "12.99", "item", item="led-150", item_kwh=54, label="LED 150"),
    charge("pole", "2.19", "item", item="wood-pole", label="Wood pole"),
)
