"""Documents that the store keeps in chunks, and fetching a plan route by route."""
import json
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

from postgres import OnPostgres, server
from service import ROOT, ServiceTest, eventually, star

LARGE = star(300, 2500)
QUICK = "max_iterations=0&bound=off"
FORMATS = ("json", "geojson", "gpx", "csv", "svg")


class StoreTest(ServiceTest):
    def sql(self, statement):
        if "://" in self.store:
            return server().sql(self.store, statement)
        with closing(sqlite3.connect(self.folder / self.store, timeout=30)) as store, store:
            return "\n".join(str(row[0]) for row in store.execute(statement))


class LargeJobs(StoreTest):
    def test_a_large_job_goes_through_and_leaves_nothing_behind(self):
        self.start("--lease=1")
        headers = {"Idempotency-Key": "once"}
        first = self.call("POST", f"/v1/jobs?{QUICK}", LARGE, headers)
        job = first.headers["Location"]
        plan = self.solution(job).json
        self.assertEqual([link["id"] for link in self.get(f"{job}/instance").json["links"]],
                         [link["id"] for link in LARGE["links"]])
        self.assertEqual(self.call("POST", f"/v1/jobs?{QUICK}", LARGE, headers).json["id"],
                         first.json["id"])
        self.assert_problem(self.call("POST", f"/v1/jobs?{QUICK}", star(301, 2500), headers),
                            422, "idempotency_key_reused")
        eventually(lambda: self.sql("SELECT count(*) FROM large_documents") == "2")
        for route in (1, 17, len(plan["routes"])):
            self.assertEqual(self.get(f"{job}/solution?route={route}").json,
                             {**plan, "routes": [plan["routes"][route - 1]]})
        self.assertTrue(self.solution(self.submit(LARGE, f"{QUICK}&start_from={job[9:]}"))
                        .json["complete"])
        size = self.metric("arcroute_store_size_bytes")
        for each in self.get("/v1/jobs").json["jobs"]:
            self.call("DELETE", f"/v1/jobs/{each['id']}")
        eventually(lambda: self.sql("SELECT count(*) FROM chunks") == "0")
        eventually(lambda: self.metric("arcroute_store_size_bytes") < size)

    def test_a_route_is_read_without_the_others(self):
        self.start()
        job = self.submit(LARGE, QUICK)
        self.solution(job)
        before = [self.get(f"{job}/solution?route=1&format={name}").body
                  for name in ("json", "csv")]
        self.sql("DELETE FROM chunks WHERE start BETWEEN 1000000 AND 1500000 AND document ="
                 " (SELECT number FROM large_documents WHERE kind = 'solution' AND job > 0)")
        self.stop()
        self.start()
        self.assertEqual(
            [self.get(f"{job}/solution?route=1&format={name}").body for name in ("json", "csv")],
            before)
        self.assert_problem(self.get(f"{job}/solution"), 500, "store_damaged")

    def test_a_copy_has_the_chunks(self):
        self.start()
        job = self.submit(LARGE, QUICK)
        plan = self.solution(job).body
        link = self.call("POST", f"{job}/driver-links", {"route": 2}).json["url"]
        expected = [plan, self.get(link).body, self.get("/v1/webhook-secret").body]
        self.stop()
        copy = "copy.db" if "://" in self.store else server().new_database()
        self.command("migrate-store", self.store, copy)
        self.store = copy
        self.start()
        self.assertEqual([self.get(path).body
                          for path in (f"{job}/solution", link, "/v1/webhook-secret")], expected)
        self.solution(self.submit(LARGE, QUICK))
        self.assertEqual(self.call("POST", f"{job}/driver-links", {"route": 1}).status, 201)


class LargeJobsOnPostgres(OnPostgres, LargeJobs):
    def sql(self, statement):
        return super().sql(f"SET search_path = arcroute; {statement}").removeprefix("SET").strip()

    def test_no_statement_carries_a_whole_document(self):
        """One that did would outlast the idle timeout with a large enough job."""
        self.start()
        for table in ("documents", "chunks"):
            self.sql(f"ALTER TABLE {table} ADD CHECK (octet_length(json) <= 1048576)")
        self.solution(self.submit(LARGE, QUICK))


class Routes(ServiceTest):
    def assert_as_the_command_exports(self, instance, query, parts):
        job = self.submit(instance, query)
        (self.folder / "plan.json").write_bytes(self.solution(job).body)
        (self.folder / "instance.json").write_bytes(self.get(f"{job}/instance").body)
        for name in FORMATS[1:]:
            for part in parts:
                expected = self.command("export", "instance.json", "plan.json", f"--format={name}",
                                        *([f"--{part}"] if part else [])).stdout
                self.assertEqual(self.get(f"{job}/solution?format={name}&{part}").body.decode()
                                 .replace("\r", ""), expected, (name, part))

    def test_a_part_is_as_it_would_be_from_the_whole_plan(self):
        self.start()
        town = (ROOT / "examples/millbrook.geojson").read_bytes()
        query = "max_iterations=300&demand_per_km=400&max_duration=1500&days=3&frequency=primary=3"
        self.assert_as_the_command_exports(town, query, ("", "route=1", "route=4", "day=tue"))
        lanes = self.call("POST", "/v1/convert?demand_per_km=400&max_duration=3000", town).json
        for link in lanes["links"]:
            link["passes"] = 3 if link.get("demand") else 1
        self.assert_as_the_command_exports(lanes, "max_iterations=300", ("route=2", "route=5"))

    def test_many_at_once_within_a_small_budget_while_plans_are_replaced(self):
        self.start("--memory=20M", "--max-memory=1G")
        jobs = [self.submit(LARGE, "time_limit=2&bound=off"), self.submit(star(300, 2400), QUICK)]
        eventually(lambda: self.get(f"{jobs[0]}/solution?route=1").status == 200)
        self.assertEqual(self.get(jobs[1]).json["status"], "queued")

        def fetch(number):
            name = ("json", "csv", "svg")[number % 3]
            return self.get(f"{job}/solution?format={name}&route={1 + number % 30}").status

        for job in jobs:
            with ThreadPoolExecutor(12) as pool:
                self.assertEqual(set(pool.map(fetch, range(36))), {200})
            self.assertEqual(len(json.loads(self.solution(job).body)["routes"]) // 30, 1)
            self.solution(jobs[1])
