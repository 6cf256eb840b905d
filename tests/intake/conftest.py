import pytest

from tests.intake.loopback import serving


@pytest.fixture
def server():
    with serving() as running:
        yield running
