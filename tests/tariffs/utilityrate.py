"""NREL's Utilityrate5 as a second opinion, with tariffs typed in from the sheets' figures.

It models 365 plain days from a Monday, with no holiday or clock change. So it is compared
with 2018 on a clock that never changes, and on records without their holidays.
"""

from datetime import UTC, datetime

import numpy as np
from PySAM import Utilityrate5

from tariffs.usage.model import Intervals
from tests.tariffs.records import changed

QUARTER_HOURS = 35040
STARTS = int(datetime(2018, 1, 1, tzinfo=UTC).timestamp()) + 900 * np.arange(QUARTER_HOURS)
TOP = 1e38
ONE_PERIOD = [[1] * 24] * 12


def comparable(record, **fields):
    return changed(record, timezone="UTC", holidays=None, **fields)


def usage_of(kw):
    return Intervals.from_kwh(STARTS, kw / 4, minutes=15)


def _model(fixed, energy, **rates):
    model = Utilityrate5.new()
    model.Lifetime.assign(
        {"analysis_period": 1, "inflation_rate": 0, "system_use_lifetime_output": 0}
    )
    model.SystemOutput.assign({"gen": [0.0] * QUARTER_HOURS, "degradation": [0]})
    model.ElectricityRates.assign(
        {
            "en_electricity_rates": 1,
            "rate_escalation": [0],
            "ur_metering_option": 0,  # With no generation all five agree, and this is the fastest.
            "ur_monthly_fixed_charge": fixed,
            "ur_ec_tou_mat": [
                [period, tier, top, 0, rate, 0] for period, tier, top, rate in energy
            ],
            "ur_ec_sched_weekday": ONE_PERIOD,
            "ur_ec_sched_weekend": ONE_PERIOD,
            "ur_dc_enable": 0,
        }
        | rates
    )
    return model


def _demand_rates(flat, by_period, weekday=ONE_PERIOD):
    return {
        "ur_dc_enable": 1,
        "ur_dc_flat_mat": [[month, 1, TOP, flat] for month in range(12)],
        "ur_dc_tou_mat": [[period, 1, TOP, rate] for period, rate in enumerate(by_period, 1)],
        "ur_dc_sched_weekday": weekday,
        "ur_dc_sched_weekend": ONE_PERIOD,
    }


def sgs():
    return _model(21 + 8.42, [(1, 1, 750, 0.12811), (1, 2, 2000, 0.11046), (1, 3, TOP, 0.10566)])


def mgs():
    return _model(28.50 + 8.42, [(1, 1, TOP, 0.08059)], **_demand_rates(6.86, [0]))


def sgs_tou():
    """Without the off-peak excess demand and the minimum bill, which it cannot express."""

    def on_peak(month, hour):
        return 10 <= hour < 22 if 4 <= month <= 9 else 6 <= hour < 13 or 16 <= hour < 21

    def weekdays(period_in):
        months = range(1, 13)
        return [[period_in(m) if on_peak(m, hour) else 1 for hour in range(24)] for m in months]

    return _model(
        35.50 + 8.42,
        [(1, 1, TOP, 0.05192), (2, 1, TOP, 0.06509)],
        ur_ec_sched_weekday=weekdays(lambda month: 2),
        **_demand_rates(0, [0, 13.43, 11.32], weekdays(lambda month: 2 if 6 <= month <= 9 else 3)),
    )


def monthly_bills(model, kw):
    """`kw` is a list, which PySAM takes faster than an array."""
    model.Load.load = kw
    model.execute(0)
    return model.Outputs.year1_monthly_utility_bill_w_sys
