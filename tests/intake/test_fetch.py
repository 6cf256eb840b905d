import gzip
import time

import pytest

from tariffbook.intake.sources.arrival import Unusable
from tariffbook.intake.sources.fetch import Patience, Unavailable, fetch
from tariffbook.intake.unattended.feeds import Feed, FeedMemory, parse_feeds
from tariffs.errors import TariffError
from tests.intake.loopback import answer, refusing_port

QUICK = Patience(timeout=5, pauses=(0, 0))
PDF = b"%PDF-1.7 a leaf"
CHALLENGE = b"<!DOCTYPE html><title>Just a moment...</title><script src=/challenge-platform/>"


def test_a_download_takes_the_name_that_the_server_gives_but_not_its_path(server):
    url = server.at("/get", answer(body=PDF, Content_Disposition='attachment; filename="../a.pdf"'))
    download = fetch(url, 100, QUICK)
    assert (download.name, download.data) == ("a.pdf", PDF)


def test_a_redirect_is_followed(server):
    server.at("/new.pdf", answer(body=PDF))
    assert fetch(server.at("/old", answer(302, Location="/new.pdf")), 100, QUICK).name == "new.pdf"


def test_a_redirect_to_a_local_file_is_refused(server, tmp_path):
    (tmp_path / "a.pdf").write_bytes(PDF)
    url = server.at("/old", answer(302, Location=(tmp_path / "a.pdf").as_uri()))
    with pytest.raises(Unusable, match="not http or https"):
        fetch(url, 100, QUICK)


def test_a_redirect_loop_ends(server):
    with pytest.raises(Unusable, match="redirects more than 10 times"):
        fetch(server.at("/loop", answer(302, Location="/loop")), 100, QUICK)


@pytest.mark.parametrize(
    ("response", "cause"),
    [
        (answer(403, CHALLENGE), 'bot challenge page .*"Just a moment..."'),
        (answer(503, CHALLENGE), "bot challenge page"),
        (answer(200, CHALLENGE, Content_Type="application/pdf"), "bot challenge page"),
        (answer(200, b"<html><title>Sign in</title>"), 'web page .*"Sign in"'),
        (answer(404, b"<html><title>Gone</title>"), "error page .HTTP 404 Not Found"),
        (answer(206, PDF), "HTTP 206"),
        (answer(200, b"x" * 1001), "larger than the limit"),
        (answer(200, b"", Content_Length="99999"), "larger than the limit"),
        (answer(200, gzip.compress(bytes(10**6)), Content_Encoding="gzip"), "larger than"),
        (answer(200, b"x", Content_Encoding="gzip, gzip"), "encoding"),
    ],
)
def test_what_is_not_a_filing_is_named_and_not_asked_for_again(server, response, cause):
    with pytest.raises(Unusable, match=cause):
        fetch(server.at("/a.pdf", response), 1000, QUICK)
    assert len(server.requests) == 1


def test_a_pdf_served_as_html_is_still_a_pdf(server):
    assert fetch(server.at("/a", answer(body=PDF, Content_Type="text/html")), 99, QUICK).data == PDF


def test_a_busy_server_is_asked_again_after_the_pause_it_names(server, monkeypatch):
    pauses = []
    monkeypatch.setattr(time, "sleep", pauses.append)
    url = server.at("/a", answer(429, Retry_After="7"), answer(500), answer(body=PDF))
    assert fetch(url, 100, Patience()).data == PDF
    assert pauses == [7, 3]


def test_a_body_that_is_cut_short_is_fetched_again(server):
    url = server.at("/a", answer(body=PDF[:5], Content_Length=str(len(PDF))), answer(body=PDF))
    assert fetch(url, 100, QUICK).data == PDF


def test_a_silent_server_is_given_up_on(server):
    url = server.at("/a", lambda handler: handler.rfile.read(1))
    with pytest.raises(Unavailable, match="no answer"):
        fetch(url, 100, Patience(timeout=0.05, pauses=()))


def test_a_download_has_a_deadline(server):
    with pytest.raises(Unusable, match="too slowly"):
        fetch(server.at("/a", answer(body=PDF)), 100, Patience(deadline=0))


def test_a_server_that_is_down_is_named():
    with refusing_port() as port, pytest.raises(Unavailable, match="could not be fetched"):
        fetch(f"http://127.0.0.1:{port}/a.pdf", 100, QUICK)


@pytest.mark.parametrize("headers", [{"ETag": '"1"'}, {}], ids=["conditional", "by content"])
def test_an_address_is_news_until_it_is_remembered_and_again_once_replaced(
    server, tmp_path, headers
):
    feed = Feed(server.at("/leaf.pdf", answer(body=PDF, **headers)))
    memory = FeedMemory(tmp_path, 100, QUICK)
    assert memory.news(feed).data == PDF
    memory.remember(feed, memory.news(feed))
    assert memory.news(feed) is None
    assert server.requests[-1].headers["If-None-Match"] == headers.get("ETag")
    server.at("/leaf.pdf", answer(body=b"%PDF-new", ETag='"2"'))
    assert memory.news(feed).data == b"%PDF-new"


def test_a_long_retry_after_is_honoured_by_later_runs(server, tmp_path):
    feed = Feed(server.at("/leaf.pdf", answer(503, Retry_After="Fri, 31 Dec 2100 23:59:59 GMT")))
    with pytest.raises(Unavailable, match="as the server asks"):
        FeedMemory(tmp_path, 100, QUICK).news(feed)
    assert FeedMemory(tmp_path, 100, QUICK).news(feed) is None
    assert len(server.requests) == 1


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_list_holds_addresses_hints_and_comments(encoding):
    text = "# leaves\r\n\r\nhttps://example.com/a#p2\r\n https://example.com/b --utility=dep # RES"
    assert list(parse_feeds(text.encode(encoding), "urls")) == [
        Feed("https://example.com/a#p2"),
        Feed("https://example.com/b", utility="dep"),
    ]


@pytest.mark.parametrize(
    "line", ["leaf.pdf", "ftp://example.com/a", "https://example.com/a --effective 2024-01-01"]
)
def test_a_bad_line_is_named_by_its_number(line):
    with pytest.raises(TariffError, match="urls, line 2: "):
        list(parse_feeds(f"https://example.com/\n{line}".encode(), "urls"))


def test_a_garbled_name_gives_way_to_the_address(server):
    garbled = answer(body=PDF, Content_Disposition="inline; filename*=a; filename*0=b")
    assert fetch(server.at("/leaf.pdf", garbled), 100, QUICK).name == "leaf.pdf"
