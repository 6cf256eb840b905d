"""What fetching a filing and calling a webhook share: the client, and when to try again."""

import re
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from functools import cache
from importlib.metadata import version
from ssl import SSLContext

import httpx

from tariffbook.intake.sources.arrival import Unusable

TRANSIENT_STATUSES = {408, 425, 429, 500, 502, 503, 504}
_LONGEST_PAUSE = 7 * 24 * 3600.0
_LOOPBACK = re.compile(r"localhost|127(\.\d+){3}|::1")


def parse_url(text: str) -> httpx.URL:
    try:
        url = httpx.URL(text)
        host = url.host.encode("idna")
    except (httpx.InvalidURL, ValueError):
        raise Unusable("is not a valid URL; check its spelling") from None
    if url.scheme not in ("http", "https") or not host or not 0 <= (url.port or 0) < 2**16:
        raise Unusable("is not an http or https address; give one that is")
    return url


@cache
def _certificates() -> SSLContext:
    return httpx.create_ssl_context()


def client_for(url: httpx.URL, timeout: float) -> httpx.Client:
    return httpx.Client(
        headers={
            "User-Agent": f"tariffbook/{version('tariffbook')}",
            "Accept-Encoding": "identity",
        },
        timeout=timeout,
        verify=_certificates(),
        # A proxy named in the environment cannot reach this computer's own services.
        trust_env=not _LOOPBACK.fullmatch(url.host),
    )


def retry_after(response: httpx.Response) -> float:
    """The seconds for which the server asks to be left alone."""
    value = response.headers.get("Retry-After", "").strip()
    try:
        if value.isdecimal():
            seconds = float(value)
        else:
            then = parsedate_to_datetime(value)
            seconds = (then.replace(tzinfo=then.tzinfo or UTC) - datetime.now(UTC)).total_seconds()
    except (ValueError, OverflowError):
        return 0.0
    return min(max(seconds, 0.0), _LONGEST_PAUSE)
