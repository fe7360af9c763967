#!/usr/bin/env python3
"""Send Porto, from ../shared, through the service on both databases, and kill it half way.

It prints Markdown tables, and takes about four minutes. Run nothing else beside it.
"""
import json
import os
import resource
import signal
import statistics
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

from nodes import Client, node, peak_megabytes, postgres
from speed import row, table

CITY = Path("../shared/instances/towns/porto.json.gz")
SECONDS = 60
DRIVERS = 60
CAP = 2 << 30  # bytes
FORMATS = ("json", "csv", "gpx", "geojson", "svg")


@contextmanager
def service(folder: str, store: str) -> Iterator[tuple[int, int]]:
    with node(folder, "serve", f"--db={store}", "--workers=1", "--lease=3",
              f"--memory={CAP}") as (pid, port):
        resource.prlimit(pid, resource.RLIMIT_DATA, (CAP, CAP))
        yield pid, port


def poll(port: int, job: str, seconds: float, delays: list[float]) -> str:
    """Until the job has ended or the time is up. Returns the last status."""
    client, deadline = Client(port), time.monotonic() + seconds
    status = "queued"
    while status in ("queued", "running") and time.monotonic() < deadline:
        began = time.monotonic()
        status = json.loads(client.ask("GET", job))["status"]
        delays.append(time.monotonic() - began)
        time.sleep(0.01)
    return status


def fetch_routes(port: int, job: str, name: str, count: int) -> float:
    """The seconds until so many drivers, who ask at the same moment, each have their route."""
    clients = [Client(port) for _ in range(count)]
    together = threading.Barrier(count)

    def fetch(index: int) -> float:
        clients[index].ask("GET", "/healthz")
        together.wait()
        began = time.monotonic()
        clients[index].ask("GET", f"{job}/solution?format={name}&route={index + 1}")
        return time.monotonic() - began

    with ThreadPoolExecutor(count) as pool:
        return max(pool.map(fetch, range(count)))


def measure(name: str, store: str) -> list[list[str]]:
    """Prints the row of the run, and returns those of the drivers."""
    delays: list[float] = []
    with tempfile.TemporaryDirectory() as folder:
        with service(folder, store) as (pid, port):
            job = Client(port).submit(CITY.read_bytes(), f"time_limit={SECONDS}")
            assert poll(port, job, SECONDS / 2, delays) == "running"
            peak = peak_megabytes(pid)
            os.kill(pid, signal.SIGKILL)
        with service(folder, store) as (pid, port):
            assert poll(port, job, 10 * SECONDS, delays) == "done"
            rows = [[name, f"{count}", *(f"{fetch_routes(port, job, each, count):.2f} s"
                                         for each in FORMATS)] for count in (1, DRIVERS)]
            plan = Client(port).ask("GET", f"{job}/solution")
            assert json.loads(plan)["complete"]
            peak = max(peak, peak_megabytes(pid))
        with service(folder, store) as (pid, port):
            cold = [fetch_routes(port, job, each, DRIVERS) for each in ("json", "gpx")]
            rows.append([name, f"{DRIVERS}, after a restart", f"{cold[0]:.2f} s", "",
                         f"{cold[1]:.2f} s", "", ""])
            row(name, f"{len(plan) / 1e6:.0f} MB",
                f"{1000 * statistics.quantiles(delays, n=100)[-1]:.1f} ms", f"{peak:.0f} MB",
                f"{peak_megabytes(pid):.0f} MB")
    return rows


def main() -> None:
    table("store", "plan", "polls, 99th percentile", "peak memory", "for drivers alone")
    rows = measure("SQLite", "arcroute.db")
    with postgres() as (address, _):
        rows += measure("PostgreSQL", address)
    table("store", "drivers at once", *FORMATS)
    for cells in rows:
        row(*cells)


if __name__ == "__main__":
    main()
