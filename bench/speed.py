#!/usr/bin/env python3
"""Measure the default solver's speed and memory on generated street networks.

It prints Markdown tables, and takes about four minutes. Run nothing else beside it.
"""
import json
import os
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from generate import generate

PROGRAM = os.environ.get("ARCROUTE", "build/arcroute")
TOWN = 400
CITY = 8_600
SEEDS = (1, 2, 3)
SOME_UNSERVED = 3  # the exit code


@dataclass
class Run:
    seconds: float
    megabytes: float
    cost: float
    iterations: int


def start(instance: Path, *flags: str) -> "subprocess.Popen[bytes]":
    return subprocess.Popen([PROGRAM, "solve", instance, "--output", instance.with_suffix(".out"),
                             *flags], stderr=subprocess.DEVNULL)


def solve(instance: Path, *flags: str) -> Run:
    began = time.monotonic()
    process = start(instance, *flags)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.monotonic() - began
    if os.waitstatus_to_exitcode(status) not in (0, SOME_UNSERVED):
        sys.exit(f"{PROGRAM} failed on {instance.name} {' '.join(flags)}")
    with instance.with_suffix(".out").open(encoding="utf-8") as file:
        head = json.loads(file.read(2000).split(',\n  "routes"')[0] + "}")
    return Run(seconds, usage.ru_maxrss / 1024, head["cost"], head["iterations"])


def write_instance(folder: Path, tasks: int, *rules: str) -> Path:
    """In a child, since a solver's peak memory starts from its parent's."""
    path = folder / f"{tasks}{''.join(rules)}.json"
    if os.fork() == 0:
        path.write_text(json.dumps(generate(tasks, "turns" in rules, "facilities" in rules)))
        os._exit(0)
    os.wait()
    return path


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def table(*columns: str) -> None:
    print()
    row(*columns)
    print("|" + "---|" * len(columns))


def measure_rates(folder: Path) -> None:
    table("tasks", "portable scan", "AVX2 scan", "AVX2, two threads")
    settings = (("--threads=1", "--param=avx2=false"), ("--threads=1",), ("--threads=2",))
    for tasks in (TOWN, CITY):
        instance = write_instance(folder, tasks)
        rates: list[list[float]] = [[] for _ in settings]
        for seed in SEEDS:  # in turns, so that a change in the machine's speed touches all alike
            for found, flags in zip(rates, settings):
                setup = solve(instance, "--max-iterations=0", *flags).seconds
                run = solve(instance, "--max-iterations=1500000", f"--seed={seed}", *flags)
                found.append(run.iterations / (run.seconds - setup))
        row(f"{tasks:,}", *(f"{statistics.median(found):,.0f}/s" for found in rates))


def slowest_stop(instance: Path, moments: list[float]) -> float:
    """From SIGINT to the exit, with any plan written."""
    delays = []
    for moment in moments:
        process = start(instance, "--threads=1", "--time-limit=600")
        time.sleep(moment)
        sent = time.monotonic()
        process.send_signal(signal.SIGINT)
        process.wait()
        delays.append(time.monotonic() - sent)
    return max(delays)


def measure_sizes(folder: Path) -> None:
    table("tasks", "rules", "first plan", "cost after the limit", "limit", "peak memory",
          "slowest stop")
    large = 10 * CITY
    for tasks, limit, rules in ((CITY, 5, ()), (large, 15, ()), (large, 15, ("facilities",)),
                                (large, 25, ("turns", "facilities"))):
        instance = write_instance(folder, tasks, *rules)
        first = solve(instance, "--threads=1", "--max-iterations=0")
        later = solve(instance, "--threads=1", f"--time-limit={limit}")
        stop = slowest_stop(instance, [first.seconds * share for share in (0.3, 0.6, 1.2)])
        row(f"{tasks:,}", ", ".join(rules) or "none", f"{first.seconds:.1f} s",
            f"{later.cost / first.cost - 1:+.1%}", f"{limit} s",
            f"{max(first.megabytes, later.megabytes):,.0f} MB", f"{stop:.2f} s")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        measure_rates(Path(name))
        measure_sizes(Path(name))


if __name__ == "__main__":
    main()
