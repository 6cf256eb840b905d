"""The API's bills a second and their 99th percentile, against `tariffbook serve` on loopback.

The peer is the cheapest thing that the same server does: answering a poll with "not modified".
Each connection is kept open and sends its next request when the last is answered. The client
shares the machine with the server. A row ends at its count of requests or its time limit.
"""

import argparse
import json
import statistics
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path

from catalog.store import Catalog
from tariffbook.intake.run import ingest
from tests.web.serving import serving

SAMPLE = Path(__file__).parents[1] / "fixtures" / "sample-filing.pdf"
WARM_UP = 20
Ask = Callable[[HTTPConnection, int], None]


def expect(connection: HTTPConnection, status: int) -> None:
    answer = connection.getresponse()
    body = answer.read()
    if answer.status != status:
        raise SystemExit(f"the server answered {answer.status}: {body.decode()}")


def bills(months: int) -> Ask:
    def ask(connection: HTTPConnection, number: int) -> None:
        reads = [
            {"from": f"2023-{month:02}-01", "to": f"2023-{month:02}-28", "kwh": 500 + number}
            for month in range(1, months + 1)
        ]
        body = json.dumps({"ref": "dep/SGS", "reads": reads}).encode()
        connection.request("POST", "/api/v1/bills", body, {"Content-Type": "application/json"})
        expect(connection, 200)

    return ask


def polls(host: str) -> Ask:
    with closing(HTTPConnection(host, timeout=60)) as first:
        first.request("GET", "/api/v1/changes")
        known = {"If-None-Match": first.getresponse().headers["ETag"]}

    def ask(connection: HTTPConnection, _: int) -> None:
        connection.request("GET", "/api/v1/changes", headers=known)
        expect(connection, 304)

    return ask


def latencies(host: str, ask: Ask, count: int, seconds: float) -> list[float]:
    taken, deadline = [], time.perf_counter() + seconds
    with closing(HTTPConnection(host, timeout=60)) as connection:
        for number in range(count):
            began = time.perf_counter()
            ask(connection, number)
            taken.append(time.perf_counter() - began)
            if began > deadline:
                break
    return taken


def measure(host: str, ask: Ask, clients: int, count: int, seconds: float) -> tuple[float, ...]:
    """Requests a second, and the median and 99th percentile in milliseconds."""
    latencies(host, ask, WARM_UP, seconds)
    began = time.perf_counter()
    with ThreadPoolExecutor(clients) as pool:
        runs = pool.map(lambda _: latencies(host, ask, count // clients, seconds), range(clients))
        taken = [latency for run in runs for latency in run]
    rate = len(taken) / (time.perf_counter() - began)
    percentiles = statistics.quantiles(taken, n=100, method="inclusive")
    return rate, 1000 * percentiles[49], 1000 * percentiles[98]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--requests", type=int, default=3000, help="the most for one row")
    parser.add_argument("--seconds", type=float, default=15, help="the longest for one row")
    limits = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        catalog = Catalog.create(Path(folder) / "catalog")
        ingest(catalog, [str(SAMPLE)])
        with serving(catalog.path) as address:
            report(address.removeprefix("http://"), max(limits.requests, 8), limits.seconds)


def report(host: str, count: int, seconds: float) -> None:
    print("| Request | Connections | Bills/s | Median ms | 99th percentile ms | Median to peer |")
    print("| --- | ---: | ---: | ---: | ---: | ---: |")
    peer = None
    for name, ask, clients, each in (
        ("Peer: a poll, not modified", polls(host), 1, 0),
        ("One bill", bills(1), 1, 1),
        ("One bill", bills(1), 4, 1),
        ("A year of twelve bills", bills(12), 1, 12),
    ):
        rate, median, slowest = measure(host, ask, clients, count, seconds)
        peer = peer or median
        made = f"{rate * each:,.0f}" if each else ""
        print(
            f"| {name} | {clients} | {made} | {median:.1f} | {slowest:.1f} | {median / peer:.1f} |"
        )


if __name__ == "__main__":
    main()
