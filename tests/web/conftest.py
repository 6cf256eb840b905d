from pathlib import Path

import pytest
from fastapi.testclient import TestClient

from catalog.store import Catalog
from tariffbook.intake.run import ingest
from tariffbook.web.app import create_app
from tests.web.records import stock

SAMPLE = Path(__file__).parents[2] / "fixtures" / "sample-filing.pdf"


@pytest.fixture(scope="session")
def catalog(tmp_path_factory):
    """The sample filing, read for real, and some made-up records. No test changes it."""
    catalog = Catalog.create(tmp_path_factory.mktemp("web") / "catalog")
    ingest(catalog, [str(SAMPLE)])
    stock(catalog)
    return catalog


@pytest.fixture(scope="session")
def client(catalog):
    with TestClient(create_app(catalog), base_url="http://localhost") as client:
        yield client


@pytest.fixture
def own(tmp_path):
    """An empty catalogue for a test to change, and a client of its server."""
    catalog = Catalog.create(tmp_path / "catalog")
    with TestClient(create_app(catalog), base_url="http://localhost") as client:
        yield catalog, client
