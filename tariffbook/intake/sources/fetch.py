"""Downloads one address, politely and within limits. It follows no links."""

import re
import time
from dataclasses import dataclass, field
from email.message import Message
from html import unescape

import httpx

from tariffbook.intake.sources.arrival import Unusable, base_name
from tariffbook.intake.sources.http import TRANSIENT_STATUSES, client_for, parse_url, retry_after
from tariffbook.intake.sources.limits import too_large
from tariffbook.printable import printable

_MOST_REDIRECTS = 10
_PAGE_BYTES = 2**16
_WEB_PAGE = re.compile(rb"(\xef\xbb\xbf)?\s*<(!doctype\s+html|html|head|body|script)\b", re.I)
_TITLE = re.compile(rb"<title[^<>]{0,200}>([^<]{1,200})", re.I)
_CHALLENGE = re.compile(
    rb"just a moment|cf[-_]chl|challenge-platform|captcha|checking your browser|incapsula"
    rb"|you are (a )?human|enable javascript and cookies|attention required",
    re.I,
)
_BY_HAND = "download the filing in a browser and ingest the file"


@dataclass(frozen=True)
class Patience:
    timeout: float = 30.0
    """Seconds of silence."""
    deadline: float = 900.0
    """Seconds for a whole download."""
    pauses: tuple[float, ...] = (1.0, 3.0)
    """One before each further attempt."""
    longest_pause: float = 60.0
    """A server that asks for a longer one is not waited for."""


@dataclass(frozen=True)
class Download:
    name: str
    data: bytes = field(repr=False)
    conditions: dict[str, str]
    """The headers that ask for this address only if it has changed since."""


class Unavailable(Unusable):
    """The address may well answer later."""

    def __init__(self, cause: str, pause: float = 0.0) -> None:
        when = f"in {pause:,.0f} s, as the server asks" if pause >= 1 else "later"
        super().__init__(f"{cause}; try again {when}")
        self.pause = pause


def fetch(
    address: str, most_bytes: int, patience: Patience, conditions: dict[str, str] | None = None
) -> Download | None:
    """Gives None where `conditions` show that the file has not changed."""
    url = parse_url(address)
    for pause in patience.pauses:
        try:
            return _attempt(url, most_bytes, patience, conditions or {})
        except Unavailable as error:
            if error.pause > patience.longest_pause:
                raise
            time.sleep(max(pause, error.pause))
    return _attempt(url, most_bytes, patience, conditions or {})


def _attempt(
    url: httpx.URL, most_bytes: int, patience: Patience, conditions: dict[str, str]
) -> Download | None:
    deadline = time.monotonic() + patience.deadline
    try:
        with client_for(url, patience.timeout) as client:
            for _ in range(_MOST_REDIRECTS + 1):
                with client.stream("GET", url, headers=conditions) as response:
                    if response.status_code == httpx.codes.NOT_MODIFIED and conditions:
                        return None
                    if response.next_request is None:
                        return _download(response, most_bytes, deadline)
                    url = _redirected(response.next_request.url)
    except httpx.TimeoutException:
        raise Unavailable(f"gave no answer for {patience.timeout:g} s") from None
    except httpx.HTTPError as error:
        raise Unavailable(f"could not be fetched ({printable(str(error))[:200]})") from None
    except (httpx.InvalidURL, ValueError):
        raise Unusable(f"gave an answer that makes no sense; {_BY_HAND}") from None
    raise Unusable(f"redirects more than {_MOST_REDIRECTS} times; {_BY_HAND}")


def _redirected(url: httpx.URL) -> httpx.URL:
    try:
        return parse_url(str(url))
    except Unusable:
        raise Unusable(f"redirects to an address that is not http or https; {_BY_HAND}") from None


def _download(response: httpx.Response, most_bytes: int, deadline: float) -> Download:
    # Each layer of compression can expand one chunk a thousandfold.
    if response.headers.get("Content-Encoding", "").lower() not in ("", "identity", "gzip"):
        raise Unusable(f"answered in an encoding that was not asked for; {_BY_HAND}")
    if response.status_code != httpx.codes.OK:
        raise _complaint(response, _body(response, _PAGE_BYTES, deadline))
    declared = response.headers.get("Content-Length", "")
    if declared.isdecimal() and int(declared) > most_bytes:
        raise too_large(most_bytes)
    data = _body(response, most_bytes, deadline)
    if len(data) > most_bytes:
        raise too_large(most_bytes)
    labelled = "html" in response.headers.get("Content-Type", "").lower()
    if _WEB_PAGE.match(data) or (labelled and not data.startswith((b"%PDF", b"PK"))):
        raise _complaint(response, data[:_PAGE_BYTES])
    pairs = (("If-None-Match", "ETag"), ("If-Modified-Since", "Last-Modified"))
    conditions = {ask: response.headers.get(told, "") for ask, told in pairs}
    usable = {ask: value for ask, value in conditions.items() if value and value.isascii()}
    return Download(_name(response), data, usable)


def _body(response: httpx.Response, most_bytes: int, deadline: float) -> bytes:
    """Stops at the first chunk past the limit."""
    body = bytearray()
    for chunk in response.iter_bytes():
        body += chunk
        if len(body) > most_bytes:
            break
        if time.monotonic() > deadline:
            raise Unusable(f"is arriving too slowly to finish; {_BY_HAND}")
    return bytes(body)


def _complaint(response: httpx.Response, page: bytes) -> Unusable:
    status = f"HTTP {response.status_code} {httpx.codes.get_reason_phrase(response.status_code)}"
    title = _TITLE.search(page)
    words = printable(unescape(title[1].decode(errors="replace"))).strip() if title else ""
    shown = f'{status.strip()}, "{words}"' if words else status.strip()
    if response.headers.get("cf-mitigated") == "challenge" or _CHALLENGE.search(page):
        return Unusable(f"answered with a bot challenge page ({shown}), not a filing; {_BY_HAND}")
    if response.status_code in TRANSIENT_STATUSES:
        return Unavailable(f"answered with an error page ({shown})", retry_after(response))
    if response.status_code == httpx.codes.OK:
        return Unusable(f"answered with a web page ({shown}), not a filing; {_BY_HAND}")
    return Unusable(f"answered with an error page ({shown}); check the address")


def _name(response: httpx.Response) -> str:
    header = Message()
    header["Content-Disposition"] = printable(response.headers.get("Content-Disposition", "")[:500])
    try:
        given = header.get_filename()
    except (LookupError, TypeError, ValueError):
        given = None
    return base_name(given or response.url.path.strip("/") or response.url.host)
