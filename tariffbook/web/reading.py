"""Fixes the one commit that a request is answered from, and the ETag that follows from it."""

import hashlib
from importlib.metadata import version
from typing import Annotated

from fastapi import Depends, Query, Request
from starlette.exceptions import HTTPException

from catalog.snapshot import Snapshot
from catalog.store import Catalog

# A commit or a date only: git's wider syntax for revisions can run searches.
MOMENT = r"^([0-9a-fA-F]{4,64}|\d{4}-\d\d-\d\d([T ][0-9:.+Z-]{2,22})?)$"
_RELEASE = version("tariffbook")


def _snapshot(
    request: Request,
    as_known: Annotated[
        str | None,
        Query(pattern=MOMENT, description="Answer as the catalogue stood at this commit or date."),
    ] = None,
) -> Snapshot:
    catalog: Catalog = request.app.state.catalog
    snapshot = catalog.snapshot(as_known)
    request.state.validators = {"X-Tariffbook-Commit": snapshot.commit}
    if request.method == "GET":
        asked = f"{_RELEASE} {snapshot.commit} {request.url.path}?{request.url.query}"
        digest = hashlib.sha256(asked.encode(errors="replace")).hexdigest()
        tag = f'"{digest[:32]}"'
        request.state.validators["ETag"] = f"W/{tag}"
        if tag in request.headers.get("if-none-match", ""):
            raise HTTPException(304)
    return snapshot


Known = Annotated[Snapshot, Depends(_snapshot)]
