"""Several nodes on one PostgreSQL. CLUSTER_JOBS=500 makes the long run."""
import os
import random
import signal
import sys
import time

import test_access
import test_faults
import test_jobs
import test_operating
from postgres import PASSWORD, OnPostgres, server
from service import EXAMPLE, ServiceTest, eventually, grid
from storm import Storm, attempt


class JobsOnPostgres(OnPostgres, test_jobs.Jobs):
    pass


class ReplicasOnPostgres(OnPostgres, test_jobs.Replicas):
    pass


class KeysOnPostgres(OnPostgres, test_access.Keys):
    pass


class OperatingOnPostgres(OnPostgres, test_operating.Operating):
    pass


class RacesOnPostgres(OnPostgres, test_faults.Races):
    pass


class Cluster(OnPostgres, ServiceTest):
    def worker(self, *flags):
        return self.launch("worker", "--workers=1", "--lease=1", *flags)

    def test_nodes_start_at_once_and_any_answers_for_any_job(self):
        nodes = [self.launch("serve", "--port=0", "--workers=0", "--max-queue=1") for _ in range(4)]
        first, second = [node.wait_until_started().port for node in nodes][:2]
        self.port = first
        key = {"Idempotency-Key": "caf\xe9"}
        job = self.call("POST", "/v1/jobs?time_limit=600", grid(8), key).headers["Location"]
        self.port = second
        again = self.call("POST", "/v1/jobs?time_limit=600", grid(8), key)
        self.assertEqual(again.headers["Location"], job)
        self.assert_problem(self.call("POST", "/v1/jobs", EXAMPLE), 429, "queue_full")
        events = self.connect()
        events.request("GET", f"{job}/events")
        worker = self.worker("--port=0").wait_until_started()
        eventually(lambda: self.get(job).json["progress"]["elapsed"] > 0.7)
        self.port = first
        self.assertEqual(self.call("POST", f"{job}/cancel").json["status"], "cancelled")
        self.assertRegex(events.getresponse().read(), b'(?s)"running".*event: end')
        self.assertEqual([attempt(worker.port, "GET", path)[0]
                          for path in ("/readyz", "/metrics", "/v1/jobs")], [200, 200, 404])

    def test_a_paused_worker_loses_its_job_and_cannot_overwrite_it(self):
        self.start("--workers=0", "--lease=1")
        sleeper = self.worker().wait_until_started()
        job = self.submit(grid(12), "time_limit=2")
        saved = eventually(lambda: (answer := self.get(f"{job}/solution")).status == 200 and answer)
        sleeper.process.send_signal(signal.SIGSTOP)
        heir = self.worker()
        result = self.solution(job)
        self.assertIn("resumed", heir.log.read_text())
        self.assertLessEqual(result.json["cost"], saved.json["cost"])
        ended = self.get(job).json
        sleeper.process.send_signal(signal.SIGCONT)
        eventually(lambda: "dropped" in sleeper.log.read_text())
        self.assertEqual((self.get(job).json, self.get(f"{job}/solution").body),
                         (ended, result.body))

    def test_while_the_database_is_away_requests_get_503_and_solves_go_on(self):
        self.start("--workers=0", "--lease=1")
        worker = self.worker().wait_until_started()
        job = self.submit(grid(8), "time_limit=2")
        eventually(lambda: self.get(f"{job}/solution").status == 200)
        server().stop("fast")
        try:
            for answer in (self.get(job), self.call("POST", "/v1/jobs", EXAMPLE),
                           self.get("/readyz")):
                self.assert_problem(answer, 503, "store_unavailable")
            self.assertEqual(self.get("/healthz").status, 200)
            time.sleep(2.5)
        finally:
            server().start()
        eventually(lambda: self.get(job).status == 200)
        self.solution(job)
        self.assertNotIn("resumed", worker.log.read_text())
        self.solution(self.submit())
        self.assertNotIn(PASSWORD, worker.log.read_text() + self.log.read_text())

    def test_no_message_quotes_a_password(self):
        for address in (self.store.replace(PASSWORD, PASSWORD + "x"), self.store + "?x=%zz",
                        self.store.replace(PASSWORD, f"a@{PASSWORD}"),
                        self.store.replace(PASSWORD, f"{PASSWORD}/a"),
                        self.store.replace("postgresql", "postgre"), f"password={PASSWORD}"):
            for arguments in (("worker", "--db", address), ("serve", address)):
                node = self.launch(*arguments)
                self.assertIn(node.process.wait(30), (1, 2))
                self.assertNotIn(PASSWORD, node.log.read_text())

    def test_a_newer_store_is_refused(self):
        self.add_key("alpha")
        server().sql(self.store, "UPDATE arcroute.format SET version = 999")
        self.assertIn("newer version", self.command("worker", code=1).stderr)

    def test_a_store_moves_there_and_back(self):
        database, self.store = self.store, "first.db"
        self.key = self.add_key("alpha")
        self.start("--workers=1")
        done = self.submit({**EXAMPLE, "name": "Åby 'n\" \\"})
        answers = [self.solution(done).body, self.get(done).json]
        running, queued = self.submit_endless(), self.submit()
        self.assertIn("in use", self.command("migrate-store", "first.db", database, code=1).stderr)
        self.stop()
        for target in (database, "second.db"):
            self.assertIn("3 jobs and 1 keys",
                          self.command("migrate-store", self.store, target).stderr)
            self.command("migrate-store", self.store, target, code=1)
            self.store = target
        for self.store in ("second.db", database):
            self.start("--workers=2")
            self.assertEqual([self.solution(done).body, self.get(done).json], answers)
            self.assertEqual(self.get(f"{running}/solution").status, 200)
            self.solution(queued)
            self.solution(self.submit())
            self.stop()

    def test_every_job_ends_once_through_kills_pauses_and_a_restart(self):
        count, chance = int(os.environ.get("CLUSTER_JOBS", 40)), random.Random(1)
        ports = [self.start("--workers=0", "--lease=1").port for _ in range(2)]
        workers = [self.worker() for _ in range(3)]
        storm = Storm(lambda: ports, count,
                      ("max_iterations=300", "time_limit=0.2", "time_limit=0.2&replicas=2"), 0.2)
        harms, restarted = 0, False
        while storm.is_raging():
            place = chance.randrange(3)
            worker = workers[place].wait_until_started()
            time.sleep(chance.uniform(0, 0.6))
            harms += 1
            if not restarted and len(storm.jobs) > count / 3:
                for other in workers:
                    other.wait_until_started()
                server().stop()
                server().start()
                restarted = True
            elif chance.random() < 0.5:
                worker.stop(signal.SIGKILL)
                workers[place] = self.worker()
            else:
                worker.process.send_signal(signal.SIGSTOP)
                time.sleep(chance.uniform(0.2, 1.8))
                worker.process.send_signal(signal.SIGCONT)
        storm.assert_every_job_ended_once(self)
        self.assertEqual(len(storm.jobs), count)
        self.assertEqual(server().sql(self.store, "SELECT count(*) FROM arcroute.jobs "
                                      "WHERE successes NOT BETWEEN 1 AND replicas"), "0")
        print(f"{harms} harms, {count} jobs", file=sys.stderr, end=" ")
