"""Takes the attachments out of saved e-mails."""

import io
import re
from collections.abc import Iterator
from email import errors
from email.header import decode_header, make_header
from email.message import Message
from email.parser import BytesParser
from email.policy import Compat32
from typing import Any, BinaryIO

from tariffbook.intake.sources.archives import Member
from tariffbook.intake.sources.arrival import Unusable
from tariffbook.intake.sources.limits import Allowance, too_large

_FIRST_LINE = re.compile(rb"From |[A-Za-z][\w-]*:")
_MIME_HEADER = re.compile(rb"^(MIME-Version|Content-Type):", re.I | re.M)
_MAILBOX_BREAK = re.compile(rb"^From \S+ +\w{3} \w{3} [^\n]{0,40}\d{4}\r?\n", re.M)
_CUT_SHORT = (errors.CloseBoundaryNotFoundDefect, errors.StartBoundaryNotFoundDefect)
_BAD_BASE64 = (
    errors.InvalidBase64CharactersDefect,
    errors.InvalidBase64LengthDefect,
    errors.InvalidBase64PaddingDefect,
)
_NEVER_FILINGS = re.compile(r"signature|calendar|vcard")
_LONGEST_MIME_HEADER = 4_000
_DEEPEST_PART = 30
_MOST_LINES = 2_000_000  # the parser keeps an object for each; 100 MB of Base64 has 1.4 million
_DAMAGED = "is an e-mail that is cut short or damaged; save it again, or save its attachments"


def is_email(head: bytes, name: str) -> bool:
    """A memo can begin with From and To as well, so a name or a MIME header has to agree."""
    head = head.removeprefix(b"\xef\xbb\xbf")
    headers = re.split(rb"\r?\n\r?\n", head, maxsplit=1)[0]
    named = name.lower().endswith((".eml", ".mbox"))
    return bool(_FIRST_LINE.match(head) and (named or _MIME_HEADER.search(headers)))


class _Policy(Compat32):
    def header_source_parse(self, sourcelines: list[str]) -> tuple[str, str]:
        name, value = super().header_source_parse(sourcelines)
        # The standard library splits a header's parameters in quadratic time.
        if name.lower().startswith("content-") and len(value) > _LONGEST_MIME_HEADER:
            raise Unusable(_DAMAGED)
        return name, value


def email_attachments(file: BinaryIO, allowance: Allowance) -> Iterator[Member]:
    """The attachments of one message, or of each message in a mailbox, forwarded ones too."""
    most = allowance.limits.email_bytes
    if (size := file.seek(0, io.SEEK_END)) > most:
        raise too_large(most)
    file.seek(0)
    data = file.read(size).removeprefix(b"\xef\xbb\xbf")
    if max(data.count(b"\n"), data.count(b"\r")) > _MOST_LINES:
        raise Unusable(_DAMAGED)
    messages = _MAILBOX_BREAK.split(data) if data.startswith(b"From ") else [data]
    found = False
    for message in filter(None, messages):
        for member in _attachments(message, allowance):
            found = True
            yield member
    if not found:
        raise Unusable("is an e-mail with no attachment; if it links to a filing, ingest that")


def _attachments(data: bytes, allowance: Allowance) -> list[Member]:
    class Part(Message):
        depth = 0

        def attach(self, payload: Any) -> None:
            payload.depth = self.depth + 1
            if payload.depth > _DEEPEST_PART:
                raise Unusable(_DAMAGED)
            allowance.draw(1, 0)
            super().attach(payload)

    allowance.draw(1, 0)
    try:
        parts = list(BytesParser(Part, policy=_Policy()).parsebytes(data).walk())
        # What is left of a text attachment would read as a whole filing with fewer prices.
        if any(isinstance(defect, _CUT_SHORT) for part in parts for defect in part.defects):
            raise Unusable(_DAMAGED)
        return [(_name(part), _content(part)) for part in parts if _is_attachment(part)]
    except (errors.MessageError, LookupError, TypeError, ValueError):
        raise Unusable(_DAMAGED) from None


def _is_attachment(part: Message) -> bool:
    if part.is_multipart() or _NEVER_FILINGS.search(part.get_content_subtype()):
        return False
    kind, attached = part.get_content_maintype(), part.get_content_disposition() == "attachment"
    if kind == "image":
        # A logo under the sender's name is shown in the body, which refers to it by its id.
        return attached and "Content-ID" not in part
    return attached or kind == "application" or part.get_filename() is not None


def _name(part: Message) -> str:
    name = part.get_filename() or f"attachment.{part.get_content_subtype()}"
    try:
        return str(make_header(decode_header(name)))
    except (errors.MessageError, LookupError, ValueError):
        return name


def _content(part: Message) -> bytes | Unusable:
    content = part.get_payload(decode=True)
    if not isinstance(content, bytes) or any(isinstance(d, _BAD_BASE64) for d in part.defects):
        return Unusable("is damaged inside its e-mail; ask the sender for it again")
    return content
