"""Damaged archives, e-mails and URL lists give documents or refusals, and nothing else."""

import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tariffbook.intake.unattended.feeds import parse_feeds
from tariffbook.printable import printable
from tariffs.errors import TariffError
from tests.intake.packing import documents, message, opened, zipped

MEMBERS = {"é/sgs.txt": b"Customer charge $21.00\n" * 9, "res.pdf": b"%PDF-res"}
ARCHIVE = zipped(MEMBERS)
EMAIL = message({"tarifs révisés.pdf": b"%PDF-sgs", "more.zip": ARCHIVE}).as_bytes()
URLS = b"# leaves\nhttps://ann:pw@example.com:8443/a?b=c --utility dep\nhttp://[2001:db8::1]/b\n"
SCRAPS = [
    *(bytes([byte]) for byte in b"\0\n\r\"';*=%:/.\\[]@\xff\x80"),
    *(b"\xff\xff\xff\xff", b"PK\6\6", b"PK\6\7", b"\1\0\x08\0", b"*0*=", b"*1=", b"xn--"),
    *(b"=?utf-8?b?", b"=?x?q?", b"?=", b"idna''", b"undefined''", b"--parts\n", b"; name*="),
    *(b"Content-Type: message/rfc822\n\n", b"Content-Transfer-Encoding: uuencode\n"),
    *(b"Content-Type: message/delivery-status\n\n", b"Content-Type: multipart/mixed\n"),
]
EDITS = st.lists(
    st.tuples(st.integers(0, 2000), st.integers(0, 4), st.sampled_from(SCRAPS) | st.binary()),
    min_size=1,
    max_size=4,
)


def damaged(data, edits):
    for place, length, scrap in edits:
        start = place % (len(data) + 1)
        data = data[:start] + scrap + data[start + length :]
    return data


def check_container(data):
    items = opened(data, "saved.eml")
    assert items
    for item in items:
        assert item.name and item.name == printable(item.name) and "/" not in item.name
        assert item.source == printable(item.source)
    return items


def check_archive(data):
    assert set(documents(check_container(data)).values()) <= {*MEMBERS.values(), data, b""}


def check_list(data):
    with contextlib.suppress(TariffError):
        for feed in parse_feeds(data, "urls"):
            assert feed.url.lower().startswith(("http://", "https://"))


@given(EDITS)
def test_a_damaged_archive_never_gives_a_damaged_document(edits):
    check_archive(damaged(ARCHIVE, edits))


@given(EDITS)
def test_a_damaged_email_is_opened_or_refused(edits):
    check_container(damaged(EMAIL, edits))


@given(EDITS)
def test_a_damaged_list_gives_only_web_addresses(edits):
    check_list(damaged(URLS, edits))


@pytest.mark.parametrize(
    "data",
    [
        b"Content-Type: message/rfc822\n\n" * 5000,
        b'Content-Type: multipart/mixed; a="' + b";" * 10**6 + b"\n\n",
        b"Content-Type: application/pdf; name*=a; name*0=b\n\nx",
        b"Content-Type: application/pdf; name*=undefined''a\n\nx",
        b"Content-Type: application/pdf\n\n" + b"\r" * 5_000_000,
    ],
    ids=["deep", "many parameters", "mixed continuations", "no such charset", "only line ends"],
)
def test_an_email_that_would_defeat_the_standard_parser_is_refused(data):
    assert "damaged" in check_container(data)[0].reason
