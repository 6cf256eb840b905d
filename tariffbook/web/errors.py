"""One form for every error: JSON under /api/v1, and a page elsewhere."""

import logging
import re
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse
from pydantic import BaseModel, Field
from starlette.exceptions import HTTPException

from catalog.errors import CatalogError, NotFoundError
from ingest.errors import ReadError
from tariffbook.web.links import Links
from tariffbook.web.templating import render
from tariffs import errors

_MOST_FAULTS = 5
# The first that fits wins.
_KINDS: tuple[tuple[type[Exception], int, str], ...] = (
    (NotFoundError, 404, "not-found"),
    (errors.NotInForce, 404, "not-found"),
    (errors.FactNeeded, 422, "fact-needed"),
    (errors.FactError, 422, "bad-fact"),
    (errors.UsageTooCoarse, 422, "usage-too-coarse"),
    (errors.UsageError, 422, "bad-usage"),
    (ReadError, 422, "unreadable"),
    (errors.TariffError, 422, "not-billable"),
)
_ADVICE = {
    404: "Nothing is at this address. The pages start at /, and /api describes the API.",
    405: "The server is read-only. Use GET, or POST for /api/v1/bills.",
}


class Problem(BaseModel):
    code: str = Field(description="A fixed word for the kind of fault, such as `not-found`.")
    message: str = Field(description="The cause, and what to do next.")


class ErrorBody(BaseModel):
    error: Problem


ERRORS: dict[int | str, dict[str, Any]] = {
    404: {"model": ErrorBody, "description": "No such record or commit, or none in force."},
    409: {"model": ErrorBody, "description": "The record is proposed or waits for review."},
    422: {"model": ErrorBody, "description": "The request cannot be answered as it stands."},
}


class Refusal(HTTPException):
    def __init__(self, status: int, code: str, message: str) -> None:
        super().__init__(status, message)
        self.code = code

    def as_json(self) -> Response:
        printable = self.detail.encode(errors="replace").decode()
        body = ErrorBody(error=Problem(code=self.code, message=printable))
        return JSONResponse(body.model_dump(), self.status_code)


def refusal_for(error: Exception) -> Refusal:
    if isinstance(error, Refusal):
        return error
    if isinstance(error, HTTPException):
        code = HTTPStatus(error.status_code).phrase.lower().replace(" ", "-")
        return Refusal(error.status_code, code, _ADVICE.get(error.status_code, error.detail))
    if isinstance(error, RequestValidationError):
        faults = (f"{'.'.join(map(str, e['loc']))}: {e['msg']}" for e in error.errors())
        return Refusal(422, "bad-request", "; ".join(list(faults)[:_MOST_FAULTS]))
    for kind, status, code in _KINDS:
        if isinstance(error, kind) and not isinstance(error, CatalogError):
            # The engine's advice names the command line's flag, which a request does not have.
            return Refusal(status, code, re.sub(r"with --set (?=\w)", "as the fact ", str(error)))
    # Its own message would name folders on the server.
    advice = "Its keeper should read the server's log and run `tariffbook verify`."
    return Refusal(500, "server-fault", f"The server could not answer. {advice}")


def handle_errors(app: FastAPI) -> None:
    kinds = (HTTPException, RequestValidationError, errors.TariffError, ReadError, Exception)
    for kind in kinds:
        app.add_exception_handler(kind, _answer)


def _answer(request: Request, error: Exception) -> Response:
    refusal = refusal_for(error)
    status = HTTPStatus(refusal.status_code)
    if status == HTTPStatus.NOT_MODIFIED:
        return Response(status_code=status)
    if isinstance(error, CatalogError):
        logging.getLogger("uvicorn.error").error("%s", error)
    if request.url.path.startswith("/api/"):
        answer = refusal.as_json()
    else:
        page = render("error.html", Links(), title=status.phrase, message=refusal.detail)
        answer = HTMLResponse(page, status)
    answer.headers.update(getattr(error, "headers", None) or {})
    return answer
