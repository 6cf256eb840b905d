"""`tariffbook serve`"""

import socket
from typing import Annotated

import typer

from catalog.store import Catalog
from tariffbook.cli.options import DEFAULT_CATALOG, CatalogOption
from tariffbook.cli.output import warn
from tariffs.errors import TariffError


def command(
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
    host: Annotated[
        str, typer.Option(help="The address to listen on. The server has no passwords.")
    ] = "127.0.0.1",
    allow_host: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="A name to answer to, such as a proxy's."),
    ] = None,
    catalog: CatalogOption = DEFAULT_CATALOG,
) -> None:
    """Serve the catalogue, read-only, as web pages and a JSON API.

    Example: tariffbook serve --port 8000
    """
    import uvicorn

    from tariffbook.web.app import create_app
    from tariffbook.web.guard import LOOPBACK

    opened = Catalog.open(catalog)
    local = host in LOOPBACK
    app = create_app(
        opened, [*LOOPBACK, host, *(allow_host or ())] if local or allow_host else None
    )
    with _listen(host, port) as listener:
        address = f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
        warn(f"Serving {catalog} at {address}/ (the API is at {address}/api). Ctrl-C stops it.")
        if not local:
            warn("warning: anyone who can reach this address can read the whole catalogue.")
        config = uvicorn.Config(app, log_level="warning", timeout_graceful_shutdown=5)
        uvicorn.Server(config).run([listener])


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        raise TariffError(
            f"cannot listen on {host}, port {port}: {error.strerror}. Try another --port or --host."
        ) from None
    # Connections inherit this. Without it, each answer on a kept connection waits 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
