"""A webhook's receiver on the loopback address, in a process of its own."""

import json
import multiprocessing
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path


@contextmanager
def receiving(calls: Path) -> Iterator[str]:
    """Gives its URL, and appends each whole call's body to a file."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self) -> None:
            length = int(self.headers.get("Content-Length", -1))
            if length > 0 and len(body := self.rfile.read(length)) == length:
                with calls.open("ab") as file:
                    file.write(body + b"\n")
                self.send_response_only(204)
                self.end_headers()

    class Server(HTTPServer):
        def handle_error(self, *_: object) -> None:
            """Callers are killed in mid-call on purpose."""

    with Server(("127.0.0.1", 0), Handler) as server:
        process = multiprocessing.get_context("fork").Process(target=server.serve_forever)
        process.start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/hook"
        finally:
            process.kill()
            process.join()


def take_calls(calls: Path) -> set[tuple[str, str]]:
    """The file's name and the call's id, for each call since the last look."""
    bodies = [json.loads(line) for line in calls.read_bytes().splitlines()]
    calls.unlink()
    return {(body["name"], body["id"]) for body in bodies}
