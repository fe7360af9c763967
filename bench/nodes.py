"""The processes that the service's benchmarks start, all on loopback."""
import http.client
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

PROGRAM = os.path.abspath(os.environ.get("ARCROUTE", "build/arcroute"))


@contextmanager
def node(folder: str, command: str, *flags: str) -> Iterator[tuple[int, int]]:
    """Its process id and port. It logs to a file, as it would in use."""
    with tempfile.NamedTemporaryFile("r", dir=folder) as log, open(log.name, "w") as output:
        process = subprocess.Popen([PROGRAM, command, "--port=0", *flags], cwd=folder,
                                   stderr=output)
        try:
            while not (found := re.search(r"127\.0\.0\.1:(\d+)", Path(log.name).read_text())):
                if process.poll() is not None:
                    sys.exit(log.read())
                time.sleep(0.01)
            yield process.pid, int(found.group(1))
        finally:
            process.terminate()
            process.wait()


@contextmanager
def postgres() -> Iterator[tuple[str, int]]:
    """The address and process id of a server as the tests start it."""
    tell = 'echo "$ARCROUTE_TEST_POSTGRES"; cat'
    with subprocess.Popen([sys.executable, "-B", "tests/e2e/postgres.py", "sh", "-c", tell],
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        address = process.stdout.readline().strip()
        pid_file = subprocess.check_output(
            ["psql", "-XAtc", "SELECT pg_read_file('postmaster.pid')", address])
        yield address, int(pid_file.split()[0])


def processor_seconds(pid: int) -> float:
    """Of a process and its children, living or ended."""
    ticks = 0
    for path in Path("/proc").glob("[0-9]*/stat"):
        try:
            fields = path.read_text().rsplit(")", 1)[1].split()
        except OSError:
            continue
        if pid in (int(path.parent.name), int(fields[1])):
            ticks += sum(map(int, fields[11:15]))
    return ticks / os.sysconf("SC_CLK_TCK")


def peak_megabytes(pid: int) -> float:
    found = re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())
    assert found
    return int(found.group(1)) / 1024


class Client:
    def __init__(self, port: int, key: str = "") -> None:
        self.connection = http.client.HTTPConnection("127.0.0.1", port, timeout=120)
        self.headers = {"Authorization": f"Bearer {key}"} if key else {}

    def ask(self, method: str, path: str, body: bytes | None = None) -> bytes:
        self.connection.request(method, path, body, self.headers)
        response = self.connection.getresponse()
        text = response.read()
        if response.status >= 300:
            sys.exit(f"{method} {path}: {text!r}")
        return text

    def submit(self, body: bytes, query: str) -> str:
        return f"/v1/jobs/{json.loads(self.ask('POST', f'/v1/jobs?{query}', body))['id']}"

    def run(self, body: bytes, query: str) -> dict[str, Any]:
        job: dict[str, Any] = json.loads(self.ask("GET", f"{self.submit(body, query)}?wait=100"))
        assert job["status"] == "done", job
        return job
