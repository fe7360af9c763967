#!/usr/bin/env python3
"""Measure jobs a second, the delay to a job's start, and the database's load, on PostgreSQL.

Every process shares this machine. It takes about three minutes; run nothing else beside it.
"""
import json
import statistics
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from datetime import datetime
from pathlib import Path
from typing import Any

from generate import generate
from nodes import Client, node, postgres, processor_seconds
from speed import row, table

EXAMPLE = Path("examples/riverside.json").read_bytes()
JOBS = 1500


def sql(address: str, statement: str) -> str:
    return subprocess.run(["psql", "-XAtc", statement, address], capture_output=True, text=True,
                          check=True).stdout.strip()


def usage(address: str, server: int) -> list[float]:
    """Processor seconds, bytes of log, and bytes kept."""
    sizes = sql(address,
                "SELECT pg_current_wal_lsn() - '0/0', pg_database_size(current_database())")
    return [processor_seconds(server), *map(float, sizes.split("|"))]


def delay_of(job: dict[str, Any]) -> float:
    start, creation = (datetime.fromisoformat(job[key]) for key in ("started_at", "created_at"))
    return 1000 * (start - creation).total_seconds()


def idle_delays(client: Client) -> list[float]:
    delays = []
    for _ in range(40):
        time.sleep(0.1)
        delays.append(delay_of(client.run(EXAMPLE, "max_iterations=1")))
    return delays


def load_per_job(address: str, server: int, port: int, jobs: int, body: bytes,
                 query: str) -> tuple[float, list[float]]:
    """Jobs a second, and the usage for each. Sixteen clients submit, wait and fetch."""
    def work(_: int) -> None:
        client = Client(port)
        for _ in range(max(jobs // 16, 1)):
            client.ask("GET", f"/v1/jobs/{client.run(body, query)['id']}/solution")
    clients = min(jobs, 16)
    count = clients * max(jobs // 16, 1)
    before, began = usage(address, server), time.monotonic()
    with ThreadPoolExecutor(clients) as pool:
        list(pool.map(work, range(clients)))
    rate = count / (time.monotonic() - began)
    return rate, [(new - old) / count for new, old in zip(usage(address, server), before)]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        address, server = stack.enter_context(postgres())
        _, port = stack.enter_context(node(folder, "serve", f"--db={address}", "--workers=0"))
        table("workers", "jobs a second", "idle delay, median", "slowest", "database time a job",
              "log a job", "kept a job")
        running = 0
        for workers in (1, 2, 4, 8, 16, 32):
            for running in range(running + 1, workers + 1):
                stack.enter_context(node(folder, "worker", f"--db={address}", "--workers=1",
                                         "--db-connections=1"))
            delays = idle_delays(Client(port))
            rate, (seconds, log, kept) = load_per_job(address, server, port, JOBS, EXAMPLE,
                                                      "max_iterations=1")
            row(workers, f"{rate:.0f}", f"{statistics.median(delays):.0f} ms",
                f"{max(delays):.0f} ms", f"{1000 * seconds:.1f} ms", f"{log / 1000:.0f} kB",
                f"{kept / 1000:.0f} kB")
        before = usage(address, server)[0]
        time.sleep(10)
        idle = (usage(address, server)[0] - before) / 10
        town = json.dumps(generate(1000, False, False)).encode()
        _, (seconds, log, kept) = load_per_job(address, server, port, 2, town, "time_limit=8.6")
        print(f"\nIdle, {running} workers take {1000 * idle:.1f} ms of database time a second.")
        print(f"A job of 1,000 streets and 8.6 s takes {1000 * (seconds - idle * 8.6 / 2):.0f} ms, "
              f"{log / 1000:.0f} kB of log and {kept / 1000:.0f} kB before vacuuming.")


if __name__ == "__main__":
    main()
