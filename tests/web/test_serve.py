import socket

import httpx
import pytest
from typer.testing import CliRunner

from tariffbook.cli.main import build_app
from tariffs.errors import TariffError
from tests.web.serving import serving


def test_serve_listens_on_loopback_and_gives_the_pages_and_the_description(catalog):
    with serving(catalog.path) as address, httpx.Client(base_url=address, trust_env=False) as web:
        assert "dep/SGS" in web.get("/", timeout=60).text
        assert web.get("/openapi.json", timeout=60).json()["info"]["title"] == "tariffbook"


def test_a_port_that_is_taken_gets_a_clear_error(catalog):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        words = ["serve", "--port", str(taken.getsockname()[1]), "--catalog", str(catalog.path)]
        with pytest.raises(TariffError, match="Try another --port"):
            CliRunner().invoke(build_app(["serve"]), words, catch_exceptions=False)
