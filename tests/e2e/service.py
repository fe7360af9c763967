"""The real service on a free loopback port. Every answer is checked against openapi.yaml."""
import http.client
import json
import os
import re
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

Answer = namedtuple("Answer", "status headers body json")


def validate(value, schema):
    jsonschema.Draft202012Validator({**schema, "components": SPEC["components"]}).validate(value)


def described_response(method, path, status):
    template = re.sub(r"^/v1/jobs/[^/]+", "/v1/jobs/{id}", path.split("?")[0])
    operation = SPEC["paths"].get(template, {}).get(method.lower())
    if operation is None:
        assert status in (404, 405), f"{method} {path} is not in openapi.yaml"
        return SPEC["components"]["responses"]["NotFound"]
    response = operation["responses"][str(status)]
    return SPEC["components"]["responses"].get(response.get("$ref", "").split("/")[-1], response)


def check_answer(method, path, answer):
    response = described_response(method, path, answer.status)
    for header in response.get("headers", {}):
        assert answer.headers[header], f"{header} is missing"
    if "content" in response:
        schema = response["content"][answer.headers["Content-Type"]]["schema"]
        validate(answer.body.decode() if answer.json is None else answer.json, schema)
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


class ServiceTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.log = self.folder / "log"
        self.process = None
        self.addCleanup(self.stop)

    def start(self, *flags, env=None):
        with self.log.open("w") as log:
            self.process = subprocess.Popen([PROGRAM, "serve", "--port=0", *flags], stderr=log,
                                            cwd=self.folder, env={**os.environ, **(env or {})})

        def address():
            self.assertIsNone(self.process.poll(), self.log.read_text())
            return re.search(r"listening on http://127\.0\.0\.1:(\d+)\n", self.log.read_text())
        self.port = int(eventually(address).group(1))

    def stop(self, how=signal.SIGTERM):
        """A sanitizer's finding shows in the exit code."""
        if self.process:
            process, self.process = self.process, None
            self.addCleanup(process.kill)
            process.send_signal(how)
            self.assertEqual(process.wait(30), -how if how == signal.SIGKILL else 0,
                             self.log.read_text()[-3000:])

    def connect(self):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=90)
        self.addCleanup(connection.close)
        return connection

    def call(self, method, path, body=None, headers=None):
        connection = self.connect()
        connection.request(method, path, json.dumps(body) if isinstance(body, dict) else body,
                           headers or {})
        response = connection.getresponse()
        text = response.read()
        connection.close()
        is_json = response.headers.get("Content-Type", "").endswith("json")
        answer = Answer(response.status, response.headers, text,
                        json.loads(text) if is_json else None)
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
        job = self.submit(grid(8), f"time_limit=600&{query}")
        eventually(lambda: self.get(f"{job}/solution").status == 200)
        return job

    def solution(self, job):
        self.assertEqual(self.get(f"{job}?wait=60").json["status"], "done")
        return self.get(f"{job}/solution")

    def assert_problem(self, answer, status, code):
        self.assertEqual((answer.status, answer.json["code"]), (status, code), answer.body)
