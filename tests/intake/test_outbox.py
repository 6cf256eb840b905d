import hashlib
import hmac
import json
import subprocess

import pytest

from tariffbook.intake.state import append_line
from tariffbook.intake.unattended.outbox import Outbox, Undelivered
from tariffbook.intake.unattended.push import Push
from tariffbook.intake.unattended.webhook import SECRET_VARIABLE, Webhook
from tests.intake.loopback import answer


def ids(server):
    return [json.loads(request.body)["id"] for request in server.requests]


def test_a_failed_call_is_retried_within_the_run(server, tmp_path):
    hook, warnings = Webhook(server.at("/hook", answer(500), answer(204)), tmp_path), []
    hook.enqueue("a", {})
    Outbox([hook], warnings.append).drain()
    assert ids(server) == ["a", "a"]
    assert len(warnings) == 1 and "HTTP 500" in warnings[0]


def test_calls_outlive_the_run_and_are_sent_in_order_once_each(server, tmp_path):
    url = server.at("/hook", answer(503, Retry_After="3600"), answer(200))
    first = Webhook(url, tmp_path)
    for delivery in "aba":
        first.enqueue(delivery, {})
    Outbox([first], print).drain()
    assert ids(server) == ["a"]
    second = Webhook(url, tmp_path)
    second.deliver()
    second.enqueue("b", {})
    second.deliver()
    assert ids(server) == ["a", "a", "b"]


def test_a_call_that_the_receiver_objects_to_holds_up_no_other(server, tmp_path):
    hook = Webhook(server.at("/hook", answer(413), answer(200)), tmp_path)
    hook.enqueue("a", {})
    hook.enqueue("b", {})
    with pytest.raises(Undelivered):
        hook.deliver()
    hook.deliver()
    assert ids(server) == ["a", "b", "a"]


def test_a_call_is_signed_and_no_secret_is_stored(server, tmp_path, monkeypatch):
    monkeypatch.setenv(SECRET_VARIABLE, "sesame")
    hook = Webhook(server.at("/sesame", answer(200)), tmp_path)
    hook.enqueue("a", {"status": "live"})
    assert not any(p.is_file() and b"sesame" in p.read_bytes() for p in tmp_path.rglob("*"))
    hook.deliver()
    [request] = server.requests
    digest = hmac.new(b"sesame", request.body, hashlib.sha256).hexdigest()
    assert request.headers["X-Tariffbook-Signature"] == f"sha256={digest}"


def git(folder, *words):
    command = ["git", "-c", "user.name=T", "-c", "user.email=t@example.com", "-C", folder, *words]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout.strip()


@pytest.fixture
def push(tmp_path):
    git(tmp_path, "init", "-b", "main", "book")
    git(tmp_path / "book", "commit", "--allow-empty", "-m", "one")
    book = tmp_path / "book"
    return Push(str(tmp_path / "remote"), book, lambda: git(book, "rev-parse", "HEAD"), tmp_path)


def test_a_push_that_failed_goes_through_once_the_remote_is_there(tmp_path, push):
    with pytest.raises(Undelivered, match="does not appear to be a git repository"):
        push.deliver()
    git(tmp_path, "init", "--bare", "remote")
    push.deliver()
    assert git(tmp_path / "remote", "log", "--format=%s", "main") == "one"


def test_a_push_never_overwrites_anothers_commits(tmp_path, push):
    git(tmp_path, "init", "--bare", "remote")
    push.deliver()
    git(tmp_path / "book", "commit", "--allow-empty", "--amend", "-m", "other")
    with pytest.raises(Undelivered, match="pull them first"):
        push.deliver()
    assert git(tmp_path / "remote", "log", "--format=%s", "main") == "one"


def test_half_a_log_line_does_not_spoil_the_next(tmp_path):
    (tmp_path / "log").write_text('{"name": "cu')
    append_line(tmp_path / "log", "{}")
    assert (tmp_path / "log").read_text().splitlines()[-1] == "{}"
