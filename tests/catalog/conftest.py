import pytest

from catalog.store import Catalog


@pytest.fixture
def catalog(tmp_path):
    return Catalog.create(tmp_path / "catalog")
