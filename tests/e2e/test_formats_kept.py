"""A store of each format opens, whole. Each dump was written by a version of that format."""
import hashlib
import json
import sqlite3
from contextlib import closing

from postgres import server
from service import ROOT, ServiceTest

DUMPS = ROOT / "tests/store/formats"


class Formats(ServiceTest):
    def stores(self, folder):
        """Serves each dump of the folder in turn."""
        dumps = sorted(folder.glob("*.sql"))
        self.assertEqual({dump.name.split("-")[0] for dump in dumps}, {"sqlite", "postgres"})
        for dump in dumps:
            if dump.name.startswith("sqlite"):
                self.store = f"{dump.stem}.db"
                with closing(sqlite3.connect(self.folder / self.store)) as store:
                    store.executescript(dump.read_text())
            else:
                self.store = server().new_database()
                server().run("psql", "-Xq", "-v", "ON_ERROR_STOP=1", self.store,
                             input=dump.read_text())
            self.start("--workers=1", "--lease=0.5")
            yield dump
            self.stop()

    def test_without_keys(self):
        """Each holds a job that is done, one that was running at a kill, and one that is queued."""
        for _ in self.stores(DUMPS):
            jobs = [f"/v1/jobs/{job['id']}" for job in self.get("/v1/jobs").json["jobs"]]
            self.assertEqual(len(jobs), 3)
            for job in jobs:
                self.assertEqual(self.get(f"{job}?wait=60").json["status"], "done")
                self.assertIn(b"High Street", self.get(f"{job}/solution?format=csv").body)
            self.assertEqual(self.get(jobs[-1]).json["progress"]["best_cost"], 5771)
            again = self.call("POST", "/v1/jobs?max_iterations=300",
                              self.get(f"{jobs[-1]}/instance").json, {"Idempotency-Key": "first"})
            self.assertEqual(again.headers["Location"], jobs[-1])

    def assert_as_before(self, before):
        path = f"/v1/jobs/{before['job']['id']}"
        job = self.get(f"{path}?wait=60").json
        if before["job"]["status"] in ("queued", "running"):
            self.assertEqual(job["status"], "done")
        else:
            self.assertEqual({name: job[name] for name in before["job"]}, before["job"])
        for part, digest in before["sha256"].items():
            self.assertEqual(hashlib.sha256(self.get(f"{path}/{part}").body).hexdigest(), digest)
        plan = self.get(f"{path}/solution").json
        for number, route in enumerate(plan["routes"], 1):
            self.assertEqual(self.get(f"{path}/solution?route={number}").json["routes"], [route])
            self.assertEqual(
                self.get(f"{path}/solution?route={number}&format=gpx").body.count(b"<trk>"), 1)

    def test_with_keys_and_a_job_of_every_status(self):
        """Beside each dump are its keys, and the answers of the version that wrote it."""
        for dump in self.stores(DUMPS / "with-keys"):
            before = json.loads(dump.with_suffix(".json").read_text())
            self.assertEqual({each["job"]["status"] for each in before["jobs"]},
                             {"done", "failed", "cancelled", "queued", "running"})
            for each in before["jobs"]:
                self.key = before["keys"][each["key"]]
                self.assert_as_before(each)
                self.assertCountEqual(
                    [job["id"] for job in self.get("/v1/jobs").json["jobs"]],
                    [other["job"]["id"] for other in before["jobs"] if other["key"] == each["key"]])
            for self.key in (before["keys"]["gone"], None):
                self.assert_problem(self.get("/v1/jobs"), 401, "unauthorized")
