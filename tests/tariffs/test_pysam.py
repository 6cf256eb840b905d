"""PySAM's Utilityrate5 agrees within rounding, on the schedules' terms that it can express."""

import numpy as np
import pytest

from tariffs.engine import bill_usage
from tests.tariffs import utilityrate
from tests.tariffs.records import MGS, SGS_76, SGS_TOU, demand, term

# The annual kWh of the DOE reference buildings in Atlanta.
BUILDINGS = {"SmallOffice": 90_162, "MediumOffice": 929_349, "Hospital": 9_054_747}
CASES = {
    "blocks": (utilityrate.sgs, utilityrate.comparable(SGS_76)),
    "demand": (
        utilityrate.mgs,
        utilityrate.comparable(MGS, demands=(demand("billing", term("measured")),)),
    ),
    "time of use": (
        utilityrate.sgs_tou,
        utilityrate.comparable(
            SGS_TOU,
            charges=tuple(c for c in SGS_TOU.charges if c.demand != "off-peak-excess"),
            minimums=(),
        ),
    ),
}


def assert_agreement(case, kw):
    model, record = CASES[case]
    kw = np.round(kw, 3)
    theirs = utilityrate.monthly_bills(model(), kw.tolist())
    ours = bill_usage(record, utilityrate.usage_of(kw))
    for bill, unrounded in zip(ours, theirs, strict=True):
        assert float(bill.total) == pytest.approx(unrounded, abs=0.005 * len(bill.lines))


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("building", BUILDINGS)
def test_pysam_agrees_on_a_year_of_a_doe_building(shared, building, case):
    shares = np.loadtxt(shared / "usage" / f"crb8760_norm_Atlanta_{building}.dat")
    # Their year starts on a Sunday, and PySAM's on a Monday.
    assert_agreement(case, np.repeat(np.roll(shares, -24) * BUILDINGS[building], 4))


@pytest.mark.parametrize("case", CASES)
def test_pysam_agrees_on_a_year_of_noise(case):
    size = np.linspace(0.5, 12, utilityrate.QUARTER_HOURS)
    assert_agreement(case, np.random.default_rng(5).uniform(0, size))
