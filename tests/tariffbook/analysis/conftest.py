from datetime import date
from functools import partial

import pytest

from catalog.store import Catalog
from tariffs.schema import Limit, Range
from tests.catalog.records import add
from tests.commands import run_command
from tests.tariffs.records import (
    ALS,
    DEC_RS,
    DOUBT,
    MGS,
    SGS_74,
    SGS_76,
    SGS_TOU,
    SOURCE,
    changed,
    charge,
    energy,
    record,
    rider,
)


def limit(on, quote="made by hand", values=(), months=1, **bounds):
    source = changed(SOURCE, quote=quote)
    return Limit(
        on=on,
        range=Range(**bounds) if bounds else None,
        values=values,
        months=months,
        source=source,
    )


def included(code, old, new):
    """Two versions of a rider that SGS's prices hold."""
    for version, cents, day in (("1", old, date(2021, 12, 1)), ("2", new, date(2022, 12, 1))):
        rows = energy(cents, name=code.lower(), schedules=("SGS",), rate_class="Small")
        supersedes = "1" if version == "2" else None
        yield rider(
            code, rows, applies="included", version=version, effective=day, supersedes=supersedes
        )


BUSINESS = limit("class", values=("commercial", "industrial"))
SMALL = (BUSINESS, limit("contract_kw", below=30), limit("peak_kw", below=35, months=2))
MEDIUM = (BUSINESS, limit("peak_kw", at_least=30, below=1000))
PROPOSED = {
    "utility": "dec",
    "status": "proposed",
    "dockets": ("E-7, Sub 1146",),
    "effective": date(2017, 9, 25),
}


@pytest.fixture(scope="session")
def catalog(tmp_path_factory):
    catalog = Catalog.create(tmp_path_factory.mktemp("analysis") / "catalog")
    exhibit_b = charge("customer", "17.79"), energy("10.0483")
    add(
        catalog,
        *(changed(version, availability=SMALL) for version in (SGS_74, SGS_76)),
        *(changed(schedule, availability=MEDIUM) for schedule in (MGS, SGS_TOU)),
        ALS,
        record(energy("11"), code="RES", residential=True, title="=Homes"),
        record(energy("4"), code="CH", availability=(limit("purpose", "For churches."),)),
        record(energy("3"), code="OLD", availability=(limit("closed"),), findings=(DOUBT,)),
        *included("BA", "0.902", "2.153"),
        *included("JAA", "0.462", "0.607"),
        *included("CPRE", "0.014", "0.013"),
        DEC_RS,
        changed(DEC_RS, version="44", supersedes="43", charges=exhibit_b, **PROPOSED),
        rider("GRR", charge("grid", "0.72", schedules=("RS",)), **PROPOSED),
    )
    return catalog


@pytest.fixture
def tariffbook(catalog):
    return partial(run_command, catalog.path)
