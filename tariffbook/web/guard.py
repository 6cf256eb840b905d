"""What holds for every request: its host, its size, and the headers of its answer."""

from collections.abc import Collection

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from tariffbook.web.errors import Refusal

LOOPBACK = ("localhost", "127.0.0.1", "::1")
LARGEST_BODY = 2_000_000
LONGEST_ADDRESS = 8_000
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'self'; img-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}


class Guard:
    def __init__(self, app: ASGIApp, hosts: Collection[str] | None) -> None:
        self.app = app
        self.hosts = None if hosts is None else {host.lower() for host in hosts}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return
        state = scope.setdefault("state", {})
        head, received = scope["method"] == "HEAD", 0

        async def counted() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > LARGEST_BODY:
                raise _too_large()
            return message

        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS)
                if message["status"] in (200, 304):
                    headers.update(state.get("validators", {}))
            await send(message)

        if refusal := self._refusal(scope):
            await refusal.as_json()(scope, receive, with_headers)
        else:
            await self.app({**scope, "method": "GET"} if head else scope, counted, with_headers)

    def _refusal(self, scope: Scope) -> Refusal | None:
        headers = Headers(scope=scope)
        # Without this, any site could read the catalogue by pointing its own name at loopback.
        if self.hosts is not None and _host(headers.get("host", "")) not in self.hosts:
            advice = "Use its own address, or start it with --allow-host NAME."
            return Refusal(400, "unknown-host", f"The server does not go by that name. {advice}")
        if len(scope["path"]) + len(scope["query_string"]) > LONGEST_ADDRESS:
            return Refusal(414, "too-large", f"Keep the address under {LONGEST_ADDRESS:,} bytes.")
        length = headers.get("content-length", "")
        if length.isdecimal() and (len(length) > 20 or int(length) > LARGEST_BODY):
            return _too_large()
        return None


def _host(header: str) -> str:
    name = header[1:].partition("]")[0] if header.startswith("[") else header.partition(":")[0]
    return name.lower()


def _too_large() -> Refusal:
    advice = "Send less usage at a time, or use `tariffbook batch`."
    return Refusal(413, "too-large", f"The request is over {LARGEST_BODY:,} bytes. {advice}")
