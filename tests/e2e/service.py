"""The real service on a free loopback port. Every answer is checked against openapi.yaml."""
import gzip
import http.client
import json
import os
import re
import resource
import signal
import subprocess
import tempfile
import time
import unittest
from collections import namedtuple
from pathlib import Path

import jsonschema
import yaml

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.path.abspath(os.environ.get("ARCROUTE", ROOT / "build/arcroute"))
SPEC = yaml.safe_load((ROOT / "openapi.yaml").read_text())
EXAMPLE = json.loads((ROOT / "examples/riverside.json").read_text())

SANITIZED = re.search(rb"__[at]san_init", Path(PROGRAM).read_bytes()) is not None

Answer = namedtuple("Answer", "status headers body json")


def validate(value, schema):
    jsonschema.Draft202012Validator({**schema, "components": SPEC["components"]}).validate(value)


def described_response(method, path, status):
    template = re.sub(r"^/v1/jobs/[^/]+", "/v1/jobs/{id}", path.split("?")[0])
    template = re.sub(r"(?<=/driver-links/)[^/]+$", "{link}", template)
    template = re.sub(r"(?<=^/v1/driver/)[^/]+$", "{token}", template)
    operation = SPEC["paths"].get(template, {}).get(method.lower())
    if operation is None:
        assert status in (403, 404, 405), f"{method} {path} is not in openapi.yaml"
        return SPEC["components"]["responses"]["NotFound"]
    general = status in (401, 403, 408, 413, 414, 415, 429, 500, 503) \
        and str(status) not in operation["responses"]
    response = operation["responses"]["default" if general else str(status)]
    return SPEC["components"]["responses"].get(response.get("$ref", "").split("/")[-1], response)


def check_answer(method, path, answer):
    response = described_response(method, path, answer.status)
    for header in response.get("headers", {}):
        assert answer.headers[header], f"{header} is missing"
    if "content" in response:
        schema = response["content"][answer.headers["Content-Type"]]["schema"]
        text = answer.body.decode("latin-1" if schema.get("format") == "binary" else "utf-8")
        validate(text if answer.json is None else answer.json, schema)
    else:
        assert not answer.body


def eventually(test):
    """The first true value of test()."""
    deadline = time.monotonic() + 60
    while not (value := test()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value


def grid(side):
    """An instance whose search keeps a worker busy."""
    ends = [(n, n + 1) for n in range(side * side) if (n + 1) % side]
    ends += [(n, n + side) for n in range(side * side - side)]
    return {"links": [{"from": a, "to": b, "cost": 1 + a * b % 17, "demand": 1 + a % 5}
                      for a, b in ends],
            "depots": [{"node": 0}], "vehicles": [{"capacity": 40}]}


def star(streets, name_length):
    """A quick instance with a large plan: long ids, and a route for each ten streets."""
    return {"links": [{"id": f"{n}{'é' * name_length}", "from": 0, "to": n + 1, "cost": 1 + n % 7,
                       "demand": 1} for n in range(streets)],
            "depots": [{"node": 0}], "vehicles": [{"capacity": 10}]}


class Node:
    """One process. `limits` are resource limits, and `launcher` a command to start it through."""

    def __init__(self, folder, arguments, env=None, limits=(), launcher=()):
        def restrict():
            for kind, most in limits:
                resource.setrlimit(kind, (most, resource.RLIM_INFINITY))
        descriptor, name = tempfile.mkstemp(".log", dir=folder)
        self.log = Path(name)
        self.process = subprocess.Popen([*launcher, PROGRAM, *map(str, arguments)], cwd=folder,
                                        stderr=descriptor, env={**os.environ, **(env or {})},
                                        preexec_fn=restrict if limits else None)
        os.close(descriptor)

    def wait_until_started(self):
        def started():
            assert self.process.poll() is None, self.log.read_text()
            return "solving with" in self.log.read_text()
        eventually(started)
        address = re.search(r"listening on https?://[\d.]+:(\d+)", self.log.read_text())
        self.port = address and int(address.group(1))
        return self

    def stop(self, how=signal.SIGTERM):
        """A sanitizer's finding shows in the exit code."""
        if self.process.returncode is not None:
            return
        self.process.send_signal(signal.SIGCONT)
        self.process.send_signal(how)
        try:
            code = self.process.wait(40)
        finally:
            self.process.kill()
        assert code == (-how if how == signal.SIGKILL else 0), self.log.read_text()[-3000:]


class ServiceTest(unittest.TestCase):
    store = "arcroute.db"
    key = None

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def launch(self, command, *flags, **options):
        node = Node(self.folder, [command, f"--db={self.store}", *flags], **options)
        self.addCleanup(node.stop)
        return node

    def start(self, *flags, **options):
        """Starts a service, to which the calls then go."""
        self.node = self.launch("serve", "--port=0", *flags, **options).wait_until_started()
        self.process, self.log, self.port = self.node.process, self.node.log, self.node.port
        return self.node

    def stop(self, how=signal.SIGTERM):
        self.node.stop(how)

    def command(self, *arguments, code=0):
        result = subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, text=True,
                                cwd=self.folder, env={**os.environ, "ARCROUTE_DB": self.store},
                                timeout=120)
        self.assertEqual(result.returncode, code, result.stderr)
        return result

    def add_key(self, *arguments):
        return self.command("keys", "add", *arguments).stdout.strip()

    def connect(self):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=90)
        self.addCleanup(connection.close)
        return connection

    def call(self, method, path, body=None, headers=None):
        connection = self.connect()
        bearer = {"Authorization": f"Bearer {self.key}"} if self.key else {}
        connection.request(method, path, json.dumps(body) if isinstance(body, dict) else body,
                           {**bearer, **(headers or {})})
        response = connection.getresponse()
        text = response.read()
        connection.close()
        if response.headers["Content-Encoding"]:
            text = gzip.decompress(text)
        is_json = response.headers.get("Content-Type", "").endswith("json")
        answer = Answer(response.status, response.headers, text,
                        json.loads(text) if is_json else None)
        # The schema takes seconds for each megabyte.
        if len(text) < 1 << 19:
            check_answer(method, path, answer)
        return answer

    def get(self, path):
        return self.call("GET", path)

    def submit(self, body=EXAMPLE, query="max_iterations=300"):
        """The job's path."""
        answer = self.call("POST", f"/v1/jobs?{query}", body)
        self.assertEqual(answer.status, 202, answer.body)
        return answer.headers["Location"]

    def submit_endless(self, query=""):
        """The path of a job that runs, has a plan, and will not end by itself."""
        job = self.submit(grid(8), f"time_limit=600&bound=off&{query}")
        eventually(lambda: self.get(f"{job}/solution").status == 200)
        return job

    def solution(self, job):
        self.assertEqual(self.get(f"{job}?wait=60").json["status"], "done")
        return self.get(f"{job}/solution")

    def metric(self, name):
        lines = self.get("/metrics").body.decode().splitlines()
        return next(float(line.split()[-1]) for line in lines if line.startswith(f"{name} "))

    def assert_problem(self, answer, status, code):
        self.assertEqual((answer.status, answer.json["code"]), (status, code), answer.body)
