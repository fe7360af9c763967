"""Clients that keep a service under load while a test does it harm."""
import http.client
import json
import random
import threading
import time

from service import EXAMPLE, grid

BODIES = (json.dumps(EXAMPLE), json.dumps(grid(6)))


def attempt(port, method, path, body=None, headers=None):
    """The status and the body, or (0, b"") if the connection fails."""
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=30)
    try:
        connection.request(method, path, body, headers or {})
        response = connection.getresponse()
        return response.status, response.read()
    except (OSError, http.client.HTTPException):
        return 0, b""
    finally:
        connection.close()


class Storm:
    """Submits up to `count` jobs, each until it is acknowledged, and notes how they end."""

    def __init__(self, ports, count, queries, pause):
        self.ports, self.queries, self.pause = ports, queries, pause
        self.jobs, self.endings, self.statuses = [], {}, set()
        self.calm = False
        self.threads = [threading.Thread(target=self.run, args=(seed, count // 2), daemon=True)
                        for seed in (0, 1)]
        for thread in self.threads:
            thread.start()

    def ask(self, chance, *request):
        status, body = attempt(chance.choice(self.ports()), *request)
        self.statuses.add(status)
        return json.loads(body) if status in (200, 202) else None

    def run(self, seed, count):
        chance = random.Random(seed)
        for number in range(count):
            request = ("POST", f"/v1/jobs?{chance.choice(self.queries)}", chance.choice(BODIES),
                       {"Idempotency-Key": f"{seed}-{number}"})
            deadline = time.monotonic() + 120
            while not (job := self.ask(chance, *request)) and time.monotonic() < deadline:
                time.sleep(0.02)
            self.jobs.append(job["id"])
            seen = self.ask(chance, "GET", f"/v1/jobs/{chance.choice(self.jobs[-30:])}")
            if seen and seen["finished_at"]:
                self.endings.setdefault(seen["id"], seen)
            if self.calm:
                return
            time.sleep(self.pause)

    def is_raging(self):
        return any(thread.is_alive() for thread in self.threads)

    def assert_every_job_ended_once(self, test):
        self.calm = True
        for thread in self.threads:
            thread.join()
        test.assertLessEqual(self.statuses, {0, 200, 202, 429, 503})
        for id in self.jobs:
            request = {"solution": test.solution(f"/v1/jobs/{id}").json,
                       "instance": test.get(f"/v1/jobs/{id}/instance").json}
            verdict = test.call("POST", "/v1/check", request).json
            job = test.get(f"/v1/jobs/{id}").json
            test.assertTrue(verdict["valid"] and verdict["complete"])
            test.assertEqual(job["progress"]["best_cost"], verdict["cost"])
            test.assertEqual(self.endings.get(id, job), job)
        finishes = [json.loads(line) for log in test.folder.glob("*.log")
                    for line in log.read_text().split("\n")[:-1] if "the job is done" in line]
        test.assertEqual(len(finishes), len({line["job_id"] for line in finishes}))
        listed, cursor = [], ""
        while cursor is not None:
            page = test.get(f"/v1/jobs?limit=1000{cursor}").json
            listed += [job["id"] for job in page["jobs"]]
            cursor = page["next"] and f"&cursor={page['next']}"
        test.assertCountEqual(listed, self.jobs)
