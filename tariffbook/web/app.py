"""Puts the server together."""

from collections.abc import Collection
from pathlib import Path

from fastapi import FastAPI
from fastapi.middleware.gzip import GZipMiddleware
from fastapi.staticfiles import StaticFiles

from catalog.store import Catalog
from tariffbook.web.api import bills, records
from tariffbook.web.errors import ERRORS, handle_errors
from tariffbook.web.guard import LOOPBACK, Guard
from tariffbook.web.pages import calculator, catalogue, filings, reference, schedule

_ABOUT = (
    "A read-only view of a tariff catalogue. Money is a decimal string in dollars. Each answer "
    "comes from one commit, which it names. A proposed record, or one that waits for review, is "
    "given only to a request that asks for it."
)


def create_app(catalog: Catalog, hosts: Collection[str] | None = LOOPBACK) -> FastAPI:
    """`hosts` are the names that the server answers to; None means any."""
    # FastAPI's own documentation pages load their scripts from elsewhere.
    app = FastAPI(
        title="tariffbook",
        description=_ABOUT,
        version="1",
        docs_url=None,
        redoc_url=None,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.catalog = catalog
    for api in (records, bills):
        app.include_router(api.router, prefix="/api/v1", responses=ERRORS)
    for pages in (catalogue, schedule, filings, calculator, reference):
        app.include_router(pages.router, include_in_schema=False)
    app.mount("/static", StaticFiles(directory=Path(__file__).parent / "static"))
    handle_errors(app)
    app.add_middleware(GZipMiddleware, minimum_size=20_000, compresslevel=3)
    app.add_middleware(Guard, hosts=hosts)
    return app
