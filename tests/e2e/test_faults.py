"""Kills, full disks and everything at once. KILL_ROUNDS=200 makes the long run."""
import os
import random
import resource
import signal
import sqlite3
import sys
import threading
import time
from contextlib import closing

from service import EXAMPLE, ServiceTest, eventually, grid
from storm import BODIES, Storm, attempt


class Kills(ServiceTest):
    def test_kills_under_load_lose_no_job_and_finish_none_twice(self):
        rounds, chance = int(os.environ.get("KILL_ROUNDS", 8)), random.Random(1)
        self.start("--workers=2")
        storm = Storm(lambda: [self.port], 100_000, ("max_iterations=300", "time_limit=0.08"), 0.04)
        for _ in range(rounds):
            time.sleep(chance.uniform(0, 0.5))
            self.stop(signal.SIGKILL)
            self.start("--workers=2")
        storm.assert_every_job_ended_once(self)
        self.stop()
        with closing(sqlite3.connect(self.folder / self.store)) as store:
            self.assertEqual(store.execute("PRAGMA integrity_check").fetchall(), [("ok",)])
            self.assertEqual(store.execute("SELECT min(successes), max(successes) FROM jobs")
                             .fetchone(), (1, 1))
        print(f"{rounds} kills, {len(storm.jobs)} jobs", file=sys.stderr, end=" ")

    def test_a_job_that_keeps_killing_fails_and_its_neighbour_does_not(self):
        self.start("--workers=2")
        neighbour, poison = self.submit_endless(), self.submit_endless()
        # The service dies whenever the second job runs.
        for deaths in range(1, 9):
            self.stop(signal.SIGKILL)
            self.start("--workers=2")
            if deaths == 2:
                eventually(lambda: self.get(neighbour).json["status"] == "running")
                self.assertEqual(self.get(f"{poison}?wait=0.2").json["status"], "queued")
                self.assertEqual(self.call("POST", f"{neighbour}/cancel").json["error"], None)
            job = eventually(lambda: (job := self.get(poison).json)["status"] != "queued" and job)
            if job["status"] == "failed":
                break
            if deaths == 1:
                eventually(lambda: self.get(neighbour).json["status"] == "running")
        self.assertEqual(deaths, 5)
        self.assertIn("died 5 times", job["error"])
        self.assertTrue(self.get(f"{poison}/solution").json["final"])
        self.solution(self.submit())

    def test_a_full_disk_gives_503_and_recovers(self):
        self.start(limits=((resource.RLIMIT_FSIZE, 1 << 20),))
        running = self.submit(grid(8), "time_limit=1")
        self.assert_problem(self.call("POST", "/v1/jobs", {**EXAMPLE, "meta": "x" * (2 << 20)}),
                            503, "store_unavailable")
        resource.prlimit(self.process.pid, resource.RLIMIT_FSIZE, (1, resource.RLIM_INFINITY))
        time.sleep(1.3)
        self.assertEqual([self.get(path).status for path in ("/readyz", "/healthz", running)],
                         [503, 200, 200])
        resource.prlimit(self.process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
        self.solution(running)
        eventually(lambda: self.get("/readyz").status == 200)


class Races(ServiceTest):
    """What `make races` runs under ThreadSanitizer."""

    def meddle(self, seed, jobs, statuses):
        chance = random.Random(seed)
        for _ in range(2000):
            query = chance.choice(("time_limit=0.3&threads=2", "time_limit=0.4&replicas=2",
                                   "max_iterations=200"))
            job = f"/v1/jobs/{chance.choice(jobs[-6:])}"
            status, body = attempt(self.port, *chance.choice((
                ("POST", f"/v1/jobs?{query}", chance.choice(BODIES)), ("GET", f"{job}?wait=0.1"),
                ("POST", f"{job}/cancel"), ("DELETE", job), ("GET", f"{job}/events"),
                ("GET", f"{job}/solution?format=svg"), ("GET", "/metrics"), ("GET", "/readyz"))))
            statuses.add(status)
            if status == 202:
                jobs.append(body.split(b'"')[3].decode())
            if status == 0:
                return

    def test_everything_at_once_and_then_a_shutdown(self):
        self.start("--workers=3", "--retention=1")
        jobs, statuses = [self.submit()[9:]], set()
        threads = [threading.Thread(target=self.meddle, args=(seed, jobs, statuses))
                   for seed in range(8)]
        for thread in threads:
            thread.start()
        time.sleep(3)
        self.stop()
        for thread in threads:
            thread.join()
        self.assertLessEqual({200, 202, 204}, statuses)
        self.assertNotIn(500, statuses)
