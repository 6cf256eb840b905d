"""Calls a webhook once for each filing, from a queue on disk that outlives the process."""

import hashlib
import hmac
import json
import os
import time
from pathlib import Path

import httpx

from tariffbook.intake.sources.arrival import Unusable
from tariffbook.intake.sources.http import client_for, parse_url, retry_after
from tariffbook.intake.state import key_of, write_whole
from tariffbook.intake.unattended.outbox import Undelivered
from tariffbook.printable import printable
from tariffs.errors import TariffError

SECRET_VARIABLE = "TARIFFBOOK_WEBHOOK_SECRET"
_TIMEOUT = 10.0
# The receiver objects to one call's body, which says nothing of the calls behind it.
_ABOUT_ONE_CALL = {400, 409, 413, 422}


class Webhook:
    def __init__(self, address: str, state: Path) -> None:
        try:
            self._url = parse_url(address)
        except Unusable as error:
            raise TariffError(f"--webhook {error}") from None
        self.name = f"the call to {printable(self._url.host)}"
        self._folder = state / "webhooks" / key_of(address)

    def enqueue(self, delivery: str, body: dict[str, object]) -> None:
        if not (self._folder / "sent" / delivery).exists():
            path = self._folder / "queue" / f"{time.time_ns()}-{delivery}"
            write_whole(path, json.dumps({"id": delivery, **body}))

    def deliver(self) -> None:
        queue, objection = sorted(self._folder.glob("queue/[0-9]*")), None
        if not queue:
            return
        (self._folder / "sent").mkdir(exist_ok=True)
        with client_for(self._url, _TIMEOUT) as client:
            for path in queue:
                objection = self._deliver(client, path) or objection
        if objection:
            raise objection

    def _deliver(self, client: httpx.Client, path: Path) -> Undelivered | None:
        delivery = path.name.partition("-")[2]
        receipt = self._folder / "sent" / delivery
        try:
            body = path.read_bytes()
        except FileNotFoundError:
            return None  # another writer has sent it
        if not receipt.exists():
            response = self._post(client, delivery, body)
            if not response.is_success:
                fault = Undelivered(f"HTTP {response.status_code}", retry_after(response))
                if response.status_code in _ABOUT_ONE_CALL:
                    return fault
                raise fault
            receipt.touch()
        path.unlink(missing_ok=True)
        return None

    def _post(self, client: httpx.Client, delivery: str, body: bytes) -> httpx.Response:
        headers = {"Content-Type": "application/json", "Idempotency-Key": delivery}
        if secret := os.environ.get(SECRET_VARIABLE):
            digest = hmac.new(os.fsencode(secret), body, hashlib.sha256).hexdigest()
            headers["X-Tariffbook-Signature"] = f"sha256={digest}"
        try:
            # Streamed and left unread: only the status matters, however long the answer is.
            with client.stream("POST", self._url, content=body, headers=headers) as response:
                return response
        except (httpx.HTTPError, httpx.InvalidURL, ValueError) as error:
            raise Undelivered(printable(str(error))[:200] or type(error).__name__) from None
