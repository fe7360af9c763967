"""A store of each format opens, whole. Each dump was written by a version of that format."""
import sqlite3
from contextlib import closing

from postgres import server
from service import ROOT, ServiceTest

DUMPS = ROOT / "tests/store/formats"


class Formats(ServiceTest):
    def check(self):
        """Each holds a job that is done, one that was running at a kill, and one that is queued."""
        self.start("--workers=1", "--lease=0.5")
        jobs = [f"/v1/jobs/{job['id']}" for job in self.get("/v1/jobs").json["jobs"]]
        self.assertEqual(len(jobs), 3)
        for job in jobs:
            self.assertEqual(self.get(f"{job}?wait=60").json["status"], "done")
            self.assertIn(b"High Street", self.get(f"{job}/solution?format=csv").body)
        self.assertEqual(self.get(jobs[-1]).json["progress"]["best_cost"], 5771)
        again = self.call("POST", "/v1/jobs?max_iterations=300",
                          self.get(f"{jobs[-1]}/instance").json, {"Idempotency-Key": "first"})
        self.assertEqual(again.headers["Location"], jobs[-1])
        self.stop()

    def test_sqlite(self):
        for dump in sorted(DUMPS.glob("sqlite-*.sql")):
            self.store = f"{dump.stem}.db"
            with closing(sqlite3.connect(self.folder / self.store)) as store:
                store.executescript(dump.read_text())
            self.check()

    def test_postgres(self):
        for dump in sorted(DUMPS.glob("postgres-*.sql")):
            self.store = server().new_database()
            server().run("psql", "-Xq", "-v", "ON_ERROR_STOP=1", self.store, input=dump.read_text())
            self.check()
