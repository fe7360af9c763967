#!/usr/bin/env python3
"""Measure polls a second while a worker solves, and memory over many jobs, on SQLite.

It takes about two minutes; run nothing else beside it.
"""
import json
import re
import sqlite3
import subprocess
import tempfile
from contextlib import closing
from pathlib import Path

from generate import generate
from nodes import PROGRAM, Client, node
from speed import row, table

EXAMPLE = Path("examples/riverside.json").read_bytes()
TOWN = json.dumps(generate(1000, False, False)).encode()
FLAGS = ("--workers=1", "--max-rate=1000000")


def measure_polls(folder: str, key: str, stored: str) -> None:
    with node(folder, "serve", *FLAGS) as (_, port):
        client = Client(port, key)
        job = client.submit(TOWN, "time_limit=60")
        report = subprocess.check_output(
            ["wrk", "-t1", "-c16", "-d10s", "--latency", "-H", f"Authorization: Bearer {key}",
             f"http://127.0.0.1:{port}{job}"], text=True)
        assert b'"running"' in client.ask("GET", job) and "Non-2xx" not in report, report
        client.ask("DELETE", job)
    figures = dict(re.findall(r"(50%|99%|Requests/sec):? +(\S+)", report))
    row(stored, f"{float(figures['Requests/sec']):,.0f}", figures["50%"], figures["99%"])


def measure_memory(folder: str, key: str) -> list[str]:
    sizes = []
    with node(folder, "serve", *FLAGS) as (pid, port):
        client = Client(port, key)
        for count in range(1, 10_001):
            client.ask("GET", f"/v1/jobs/{client.run(EXAMPLE, 'max_iterations=20')['id']}/solution")
            if count % 2000 == 0:
                pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
                sizes.append(f"{pages * 4096 / 1e6:.1f} MB")
    return sizes


def multiply_jobs(folder: str) -> None:
    """Copies each job nine times, with its documents: quicker than solving them."""
    with closing(sqlite3.connect(f"{folder}/arcroute.db")) as store, store:
        last = store.execute("SELECT max(number) FROM jobs").fetchone()[0]
        store.execute("CREATE TEMP TABLE copies AS SELECT * FROM jobs")
        for _ in range(9):
            store.execute("UPDATE copies SET number = number + ?, id = lower(hex(randomblob(16)))",
                          (last,))
            store.execute("INSERT INTO jobs SELECT * FROM copies")
            store.execute("INSERT INTO documents SELECT number, kind, json FROM copies "
                          "JOIN documents ON job = (number - 1) % ? + 1", (last,))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        key = subprocess.check_output([PROGRAM, "keys", "add", "bench"], cwd=folder, text=True,
                                      stderr=subprocess.DEVNULL).strip()
        table("stored jobs", "polls a second", "median", "99th percentile")
        measure_polls(folder, key, "1")
        sizes = measure_memory(folder, key)
        multiply_jobs(folder)
        subprocess.run(["sync"], check=True)
        measure_polls(folder, key, "100,000")
        table("jobs", "2,000", "4,000", "6,000", "8,000", "10,000")
        row("resident memory", *sizes)


if __name__ == "__main__":
    main()
