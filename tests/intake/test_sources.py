import os
import struct
import zipfile

import pytest

from tariffbook.intake.sources.gather import gather, shown_url
from tariffbook.intake.sources.limits import Limits
from tests.intake.packing import documents, message, opened, reasons, zipped


def test_a_folder_gives_its_files_in_order_without_clutter_or_the_catalogue(tmp_path):
    for name in ("b.txt", "a/z.txt", ".hidden", "Thumbs.db", "book/format.yaml", ".git/HEAD"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(name)
    (tmp_path / "a" / "loop").symlink_to(tmp_path)
    items = list(gather([tmp_path], Limits(), frozenset({tmp_path / "book"})))
    assert [item.name for item in items] == ["z.txt", "b.txt"]


def test_a_missing_path_an_empty_folder_and_a_pipe_are_each_refused_and_the_rest_go_on(tmp_path):
    (tmp_path / "empty").mkdir()
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "good").write_text("x")
    items = list(gather([tmp_path / n for n in ("gone", "empty", "pipe", "good")], Limits()))
    gone, empty, pipe = reasons(items)
    assert "does not exist" in gone and "no files" in empty and "pipe" in pipe
    assert documents(items) == {"good": b"x"}


def test_an_email_inside_an_archive_gives_its_attachment_and_the_way_there():
    mail = message({"tariffs.zip": zipped({"2022/sgs.pdf": b"%PDF-sgs"})}).as_bytes()
    [item] = opened(zipped({"order.eml": mail, "__MACOSX/._order.eml": b"x"}), "docket.zip")
    assert (item.name, item.data) == ("sgs.pdf", b"%PDF-sgs")
    assert item.source == "docket.zip > order.eml > tariffs.zip > 2022/sgs.pdf"


@pytest.mark.parametrize("name", ["../../evil.txt", "/etc/evil.txt", "..\\..\\evil.txt"])
def test_a_members_name_is_never_a_path(name):
    assert documents(opened(zipped({name: b"x"}))) == {"evil.txt": b"x"}
    assert documents(opened(message({name: b"x"}).as_bytes())) == {"evil.txt": b"x"}


def test_a_members_name_cannot_steer_a_terminal():
    [item] = opened(zipped({"a\x1b[2Jb\nc.txt": b"x"}))
    assert item.name == "a\ufffd[2Jb c.txt"


def test_archives_nested_past_the_limit_are_refused():
    data = b"text"
    for _ in range(5):
        data = zipped({"inner": data})
    assert documents(opened(data)) == {"inner": b"text"}
    assert "inside 5 archives" in reasons(opened(zipped({"inner": data})))[0]


def test_nested_archives_share_one_count_of_members():
    inner = zipped({f"{n}.txt": b"x" for n in range(4)})
    items = opened(zipped({"a": inner, "b": inner, "c": inner}), members=8)
    assert len(documents(items)) == 4
    assert reasons(items) == ["holds more than 8 files; split it into parts"]


def test_a_huge_index_is_refused_before_it_is_parsed():
    data = zipped({f"{n:0200}": b"" for n in range(1000)})
    assert "more than 10 files" in reasons(opened(data.replace(b"PK\1\2", b"????"), members=10))[0]


def test_a_bomb_is_refused_before_anything_is_unpacked():
    items = opened(zipped({"a.txt": b"a", "zeros": bytes(2**23)}), free_bytes=2**20)
    assert not documents(items)
    assert "unpacks to more than" in reasons(items)[0]


def test_a_member_that_understates_its_size_is_refused():
    data = zipped({"zeros": bytes(2**20)}).replace(struct.pack("<I", 2**20), struct.pack("<I", 9))
    assert reasons(opened(data)) == ["is damaged inside its archive; get the archive again"]


def test_an_oversize_member_costs_that_member_alone():
    items = opened(zipped({"big": b"x" * 101, "small": b"x"}), file_bytes=100)
    assert documents(items) == {"small": b"x"}
    assert "larger than the limit of 100 bytes" in reasons(items)[0]


def encrypted():
    data = bytearray(zipped({"a.pdf": b"x"}))
    data[data.index(b"PK\1\2") + 8] |= 1
    return bytes(data)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (zipped({"a.pdf": b"x" * 99})[:-30], "cut short"),
        (zipped({}), "no files"),
        (encrypted(), "password-protected"),
        (zipped({"a.pdf": b"x"}, zipfile.ZIP_BZIP2), "Deflate"),
        (zipped({"[Content_Types].xml": b"", "word/document.xml": b""}), "office document"),
        (message({}).as_bytes(), "no attachment"),
        (message({"a.txt": b"x" * 900}).as_bytes()[:-200], "cut short"),
        (message({"a.txt": b"abc" * 9}).as_bytes().replace(b"YWJj\n", b"Y\n"), "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_container_that_cannot_be_opened_says_why(data, cause):
    items = opened(data)
    assert not documents(items)
    assert cause in reasons(items)[0]


def test_a_forwarded_message_gives_its_attachments_and_not_its_logo_or_signature():
    mail = message({"tarifs révisés.pdf": b"one"})
    mail.add_attachment(message({"inner.pdf": b"two"}))
    mail.get_payload()[-1].get_payload(0).set_boundary("forwarded")
    mail.add_attachment(b"png", maintype="image", subtype="png", filename="logo.png", cid="<a>")
    mail.add_attachment(b"sig", maintype="application", subtype="pkcs7-signature")
    assert documents(opened(mail.as_bytes())) == {"tarifs révisés.pdf": b"one", "inner.pdf": b"two"}


def test_a_mailbox_gives_the_attachments_of_every_message():
    separator = b"From clerk@example.com Thu Dec  1 09:00:00 2022\n"
    mails = [message({"a.pdf": b"a"}), message({}), message({"b.pdf": b"b"})]
    box = b"".join(separator + mail.as_bytes() + b"\n" for mail in mails)
    assert documents(opened(box)) == {"a.pdf": b"a", "b.pdf": b"b"}


def test_a_memo_that_begins_with_from_and_to_is_a_document():
    memo = b"From: Rates\nTo: Clerk\nSubject: Schedule SGS\n\n$21.00 a month\n"
    assert documents(opened(memo, "memo.txt")) == {"memo.txt": memo}


def test_a_url_is_shown_without_its_secrets():
    url = "https://ann:hunter2@example.com/a.pdf?Id=7&access_token=abc"
    assert shown_url(url) == "https://example.com/a.pdf?Id=7&access_token=..."
