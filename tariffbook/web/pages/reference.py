"""The API's description as a page, made from its OpenAPI document."""

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from tariffbook.web.pages.respond import respond
from tariffbook.web.reading import Known

router = APIRouter()


@router.get("/api")
def reference(request: Request, _: Known) -> HTMLResponse:
    return respond(request, "api.html", api=request.app.openapi())
