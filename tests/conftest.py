from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The real filings and reference answers, which are not part of the repository."""
    if not (SHARED / "filings").is_dir():
        pytest.skip("the real filings in ../shared are not here")
    return SHARED
