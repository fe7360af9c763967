#!/usr/bin/env python3
"""Compare the service's estimate of a job's memory with its peak, on the towns in ../shared.

Small trucks make many trips, and so a long plan. It prints a Markdown table in about four minutes.
"""
import gzip
import json
import re
import resource
import tempfile
import time
from pathlib import Path

from nodes import Client, node, peak_megabytes
from speed import row, table

TOWNS = Path("../shared/instances/towns")
CAP = 4 << 30  # bytes
# The town, what its trucks' capacity is divided by, the threads and the seconds.
RUNS = [("monaco", 1, 1, 5), ("liechtenstein", 1, 1, 5), ("heidelberg", 1, 1, 8),
        ("porto-alegre", 1, 1, 8), ("columbus", 1, 1, 10), ("porto", 1, 1, 25),
        ("heidelberg", 1, 2, 8), ("porto", 1, 2, 25),
        ("monaco", 20, 1, 5), ("liechtenstein", 10, 1, 5), ("porto-alegre", 10, 1, 10)]


def with_smaller_trucks(town: str, divisor: int) -> bytes:
    instance = json.loads(gzip.decompress((TOWNS / f"{town}.json.gz").read_bytes()))
    for vehicle in instance["vehicles"]:
        vehicle["capacity"] //= divisor
    return json.dumps(instance, separators=(",", ":")).encode()


def estimate_megabytes(client: Client) -> float:
    """Of the job that runs, once it does."""
    while True:
        found = re.search(rb"\narcroute_jobs_memory_bytes (\S+)", client.ask("GET", "/metrics"))
        assert found
        if float(found.group(1)):
            return float(found.group(1)) / 2**20
        time.sleep(0.05)


def measure(town: str, divisor: int, threads: int, seconds: int) -> None:
    with tempfile.TemporaryDirectory() as folder, node(folder, "serve") as (pid, port):
        resource.prlimit(pid, resource.RLIMIT_DATA, (CAP, CAP))
        client = Client(port)
        job = client.submit(with_smaller_trucks(town, divisor),
                            f"time_limit={seconds}&threads={threads}")
        estimate = estimate_megabytes(client)
        assert json.loads(client.ask("GET", f"{job}?wait=100"))["status"] == "done"
        peak = peak_megabytes(pid)
        plan = client.ask("GET", f"{job}/solution")
        row(town, "as given" if divisor == 1 else f"1/{divisor}", f"{threads}",
            f"{len(plan) / 2**20:.0f} MB", f"{estimate:.0f} MB", f"{peak:.0f} MB")


def main() -> None:
    table("town", "capacity", "threads", "plan", "estimate", "peak")
    for run in RUNS:
        measure(*run)


if __name__ == "__main__":
    main()
