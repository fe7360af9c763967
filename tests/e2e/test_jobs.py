"""A job's life over HTTP."""
import gzip
import json
import os

from service import EXAMPLE, ROOT, ServiceTest, eventually, grid, validate


class Jobs(ServiceTest):
    def test_submit_poll_fetch_and_check(self):
        self.start()
        job = self.submit({"instance": EXAMPLE, "seed": 5}, "max_iterations=300&bound=off")
        solution = self.solution(job).json
        self.assertTrue(solution["complete"] and solution["final"])
        self.assertEqual(solution["seed"], 5)
        progress = self.get(job).json["progress"]
        self.assertEqual((progress["best_cost"], progress["iterations"]), (solution["cost"], 300))
        request = {"instance": self.get(f"{job}/instance").json, "solution": solution}
        verdict = self.call("POST", "/v1/check", request).json
        self.assertEqual((verdict["valid"], verdict["cost"]), (True, solution["cost"]))

        solution["routes"][0]["steps"].pop(0)
        verdict = self.call("POST", "/v1/check", request).json
        self.assertFalse(verdict["valid"])
        self.assertRegex(verdict["errors"][0]["pointer"], "^/solution/routes/0")

    def test_replanning_from_a_job_that_is_then_deleted(self):
        self.start("--workers=1")
        first = self.submit()
        cost = self.solution(first).json["cost"]
        blocker = self.submit_endless()
        second = self.submit(query=f"max_iterations=0&start_from={first.split('/')[-1]}")
        self.call("DELETE", first)
        self.call("DELETE", blocker)
        solution = self.solution(second).json
        self.assertEqual((solution["cost"], solution["moved_tasks"]), (cost, 0))
        answer = self.call("POST", "/v1/jobs", {"instance": EXAMPLE, "start_from": "gone"})
        self.assertEqual(answer.json["errors"][0]["pointer"], "/start_from")

    def test_one_route(self):
        self.start()
        job = self.submit()
        routes = self.solution(job).json["routes"]
        self.assertEqual(self.get(f"{job}/solution?route=2").json["routes"], routes[1:2])
        self.assert_problem(self.get(f"{job}/solution?route=99"), 404, "not_found")
        self.assert_problem(self.get(f"{job}/solution?format=pdf"), 422, "invalid")

    def test_a_gzipped_benchmark_file_with_options_in_the_query(self):
        self.start()
        file = gzip.compress((ROOT / "tests/formats/samples/carplib.dat").read_bytes())
        job = self.submit(file, "depots=1,3&max_iterations=100")
        self.assertTrue(self.solution(job).json["complete"])
        converted = self.call("POST", "/v1/convert?depots=1,3", file).json
        self.assertEqual([depot["node"] for depot in converted["depots"]], ["1", "3"])
        self.assertEqual(self.get(f"{job}/instance").json, converted)

    def test_warnings_from_reading_reach_the_solution(self):
        self.start()
        job = self.submit({**EXAMPLE, "depots": [{"id": "far", "lon": 15.58, "lat": 48.41}]})
        self.assertIn("Depot far was moved", self.solution(job).json["warnings"][0])

    def test_an_idempotency_key_names_one_request(self):
        self.start("--workers=0")
        key = {"Idempotency-Key": "monday"}
        first = self.call("POST", "/v1/jobs?seed=2&time_limit=1", EXAMPLE, key)
        again = self.call("POST", "/v1/jobs?time_limit=1&seed=2", EXAMPLE, key)
        self.assertEqual(first.json["id"], again.json["id"])
        self.assert_problem(self.call("POST", "/v1/jobs?seed=3", EXAMPLE, key),
                            422, "idempotency_key_reused")
        self.assertEqual(len(self.get("/v1/jobs").json["jobs"]), 1)

    def test_cancelling_keeps_the_best_so_far(self):
        self.start("--workers=1")
        running = self.submit_endless()
        queued = self.submit()
        so_far = self.get(f"{running}/solution").json
        self.assertFalse(so_far["final"])
        self.assertEqual(self.get(f"{queued}?wait=0.05").json["status"], "queued")
        for job in (queued, running, running):
            self.call("POST", f"{job}/cancel")
            self.assertEqual(self.get(f"{job}?wait=60").json["status"], "cancelled")
        self.assert_problem(self.get(f"{queued}/solution"), 409, "no_solution")
        kept = self.get(f"{running}/solution").json
        self.assertTrue(kept["final"])
        self.assertLessEqual(kept["cost"], so_far["cost"])

    def test_deleting_a_running_job_frees_its_worker(self):
        self.start("--workers=1")
        running = self.submit_endless()
        queued = self.submit()
        self.assertEqual(self.call("DELETE", running).status, 204)
        self.solution(queued)
        for method, path in (("GET", ""), ("DELETE", ""), ("POST", "/cancel"), ("GET", "/events")):
            self.assert_problem(self.call(method, running + path), 404, "not_found")

    def test_jobs_run_in_order_within_the_workers(self):
        self.start("--workers=2")
        first = self.submit_endless()
        wide = self.submit(query="threads=8&max_iterations=4000")
        narrow = self.submit()
        self.assertEqual(self.get(f"{narrow}?wait=0.2").json["status"], "queued")
        self.call("POST", f"{first}/cancel")
        self.solution(narrow)
        self.assertLessEqual(self.get(wide).json["finished_at"],
                             self.get(narrow).json["started_at"])

    def test_more_threads_than_workers_neither_run_nor_change_the_routes(self):
        routes = []
        for workers in (3, 1):
            self.start(f"--workers={workers}")
            job = self.submit(query="threads=3&max_iterations=5000")
            routes.append(self.solution(job).json["routes"])
            if workers == 3:
                self.stop()
        self.assertEqual(*routes)
        tasks = f"/proc/{self.process.pid}/task"
        idle = len(os.listdir(tasks)) + 1  # the last request's thread may not have ended
        self.submit_endless("threads=16")
        self.assertLessEqual(max(len(os.listdir(tasks)) for _ in range(200)), idle + 2)

    def test_listing_pages_and_filters(self):
        self.start("--workers=0", "--max-queue=5")
        jobs = [self.submit().split("/")[-1] for _ in range(5)]
        self.assert_problem(self.call("POST", "/v1/jobs", EXAMPLE), 429, "queue_full")
        self.call("POST", f"/v1/jobs/{jobs[1]}/cancel")
        page = self.get("/v1/jobs?limit=3&status=queued").json
        rest = self.get(f"/v1/jobs?limit=3&status=queued&cursor={page['next']}").json
        self.assertEqual([job["id"] for job in page["jobs"] + rest["jobs"]],
                         [jobs[i] for i in (4, 3, 2, 0)])
        self.assertIsNone(rest["next"])
        self.assert_problem(self.get("/v1/jobs?status=odd&limit=0"), 422, "invalid")

    def test_events_follow_a_job_to_its_end(self):
        self.start()
        job = self.submit(query="time_limit=1")
        blocks = self.get(f"{job}/events").body.decode().split("\n\n")
        events = [block.split("\n") for block in blocks if block.startswith("event")]
        self.assertEqual([name for name, _ in events[-2:]], ["event: progress", "event: end"])
        for _, data in events:
            last = json.loads(data.removeprefix("data: "))
            validate(last, {"$ref": "#/components/schemas/Job"})
        self.assertEqual(last, self.get(job).json)
        self.assertIn("id: end", blocks)
        self.assertEqual(self.call("GET", f"{job}/events", None, {"Last-Event-ID": "end"}).status,
                         204)

    def test_held_polls_block_nobody_and_are_answered_at_shutdown(self):
        self.start("--workers=1")
        job = self.submit_endless()
        held = [self.connect() for _ in range(20)]
        for i, connection in enumerate(held):
            connection.request("GET", "/healthz")
            connection.getresponse().read()
            connection.request("GET", f"{job}/events" if i % 2 else f"{job}?wait=80")
        seen = self.get(job).json["progress"]["elapsed"]
        eventually(lambda: self.get(job).json["progress"]["elapsed"] > seen)
        self.stop()
        for connection in held:
            self.assertIn(b'"status"', connection.getresponse().read())


class Replicas(ServiceTest):
    def test_counted_replicas_give_the_best_of_their_seeds(self):
        self.start("--workers=2")
        alone = [self.solution(self.submit(grid(9), f"max_iterations=150&seed={seed}")).json
                 for seed in (4, 5, 6)]
        job = self.submit(grid(9), "max_iterations=150&seed=4&replicas=3")
        self.assertEqual(self.solution(job).json, min(alone, key=lambda own: own["cost"]))
        self.assertEqual(self.get(job).json["progress"]["iterations"], 450)

    def test_timed_replicas_end_with_the_job_and_those_without_a_worker_are_dropped(self):
        self.start("--workers=2")
        job = self.submit(grid(12), "time_limit=1.5&replicas=40")
        self.assertEqual(self.solution(job).json["cost"],
                         self.get(job).json["progress"]["best_cost"])
        self.assertEqual(self.log.read_text().count(" started"), 2)

    def test_cancelling_stops_them_all(self):
        self.start("--workers=2")
        job = self.submit_endless("replicas=3")
        self.call("POST", f"{job}/cancel")
        self.assertEqual(self.get(f"{job}?wait=60").json["status"], "cancelled")
        self.solution(self.submit(query="threads=2&max_iterations=9"))
