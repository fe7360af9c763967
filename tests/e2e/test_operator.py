"""The command jobs, the kinds of key, and links for drivers."""
import json

from postgres import OnPostgres
from service import EXAMPLE, ROOT, ServiceTest, eventually, grid

ENDLESS = "time_limit=600&bound=off"


class Operator(ServiceTest):
    def status(self, job):
        return json.loads(self.command("jobs", "show", job[9:]).stdout)["status"]

    def listed(self, *flags):
        return [f"/v1/jobs/{line.split()[0]}"
                for line in self.command("jobs", "list", *flags).stdout.splitlines()[1:]]

    def test_jobs_are_managed_over_all_keys(self):
        north, south = self.add_key("north"), self.add_key("south")
        self.start("--workers=1")
        self.key = north
        running = self.submit_endless()
        self.key = south
        queued = self.submit({**EXAMPLE, "name": "a\x1b[2Jb"})
        self.assertEqual(self.listed(), [queued, running])
        self.assertEqual([self.listed(flag) for flag in ("--status=running", "--of-key=south",
                                                         "--limit=1", "--of-key=none")],
                         [[running], [queued], [queued], []])
        self.assertNotIn("\x1b", self.command("jobs", "list").stdout)
        self.assertGreater(self.metric("arcroute_oldest_queued_job_age_seconds"), 0)
        shown = json.loads(self.command("jobs", "show", running[9:]).stdout)
        self.assertEqual(shown["key"]["name"], "north")
        self.command("jobs", "cancel", running[9:])
        self.solution(queued)
        self.assertEqual(self.status(running), "cancelled")
        self.assertEqual(self.metric("arcroute_oldest_queued_job_age_seconds"), 0)
        self.command("jobs", "delete", queued[9:])
        self.assertEqual(self.get(queued).status, 404)
        for words in (["show", queued[9:]], ["list", "x"], ["cancel"], ["list", "--status=odd"]):
            self.command("jobs", *words, code=2)

    def test_revoking_a_key_stops_its_jobs_and_links(self):
        other, self.key = self.add_key("other"), self.add_key("leaked")
        self.start("--workers=1")
        done = self.submit()
        self.solution(done)
        link = self.call("POST", f"{done}/driver-links", {"route": 1}).json["url"]
        jobs = [self.submit_endless(), self.submit(grid(8), ENDLESS)]
        self.key = other
        waiting = self.submit()
        self.assertIn("2 queued or running jobs", self.command("keys", "revoke", "leaked").stderr)
        self.solution(waiting)
        self.assertEqual([self.status(job) for job in [done, *jobs]],
                         ["done", "cancelled", "cancelled"])
        self.assertEqual(self.get(link).status, 404)

    def test_a_key_holds_no_more_workers_than_its_cap(self):
        greedy, modest = self.add_key("greedy"), self.add_key("modest")
        self.start("--workers=4", "--max-workers-per-key=2")
        self.key = greedy
        first = self.submit_endless()
        wide, narrow = self.submit(grid(8), f"{ENDLESS}&threads=9"), self.submit()
        self.key = modest
        self.solution(self.submit())
        self.key = greedy
        self.assertEqual([self.get(job).json["status"] for job in (wide, narrow)], ["queued"] * 2)
        self.call("POST", f"{first}/cancel")
        eventually(lambda: self.get(wide).json["status"] == "running")
        eventually(lambda: self.metric("arcroute_workers_busy") == 2)
        self.assertEqual(self.get(f"{narrow}?wait=0.3").json["status"], "queued")

    def test_a_key_for_metrics_reads_nothing_else(self):
        self.key = self.add_key("prometheus", "--only-metrics")
        self.start()
        self.assertEqual(self.get("/metrics").status, 200)
        for method, path in (("GET", "/v1/jobs"), ("POST", "/v1/jobs"), ("POST", "/v1/convert"),
                             ("GET", "/v1/webhook-secret")):
            self.assert_problem(self.call(method, path), 403, "forbidden")
        self.assertIn("prometheus (only metrics)", self.command("keys", "list").stdout)

    def test_a_link_reads_one_route_and_nothing_else(self):
        owner, stranger = self.add_key("owner"), self.add_key("stranger")
        self.key = owner
        self.start()
        town = self.call("POST", "/v1/convert?demand_per_km=400&max_duration=1500",
                         (ROOT / "examples/millbrook.geojson").read_bytes()).json
        town["depots"].append({"id": "secret depot", "node": town["links"][9]["to"], "capacity": 0})
        street = next(link for link in town["links"] if link.get("demand"))
        street.update(closed=True, name="secret")
        job = self.submit(town)
        plan = self.solution(job).json
        link = self.call("POST", f"{job}/driver-links", {"route": 2}).json
        sheet = self.get(f"{job}/solution?route=2&format=csv&start_clock=6:00").body
        self.assertIn(b"secret depot", self.get(f"{job}/solution?route=2&format=geojson").body)

        self.key = None
        self.assertEqual(self.get(link["url"]).json, {"routes": [plan["routes"][1]]})
        self.assertEqual(self.get(f"{link['url']}?format=csv&start_clock=6:00").body, sheet)
        for name in ("geojson", "gpx", "gpkg", "svg"):
            body = self.get(f"{link['url']}?format={name}").body
            self.assertNotRegex(body, b"secret depot|unserved \\(|\"closed\"|" + job[9:].encode())
        self.assert_problem(self.get(f"{link['url']}?route=1"), 422, "invalid")
        self.assertEqual(self.get(link["url"][:-1]).status, 404)
        self.key = link["token"]
        self.assertEqual(self.get(f"{job}/solution").status, 401)
        self.key = stranger
        for method, path in (("GET", ""), ("POST", "?route=1"), ("DELETE", f"/{link['id']}")):
            self.assertEqual(self.call(method, f"{job}/driver-links{path}").status, 404)
        self.assertNotIn(link["token"][4:-1], self.log.read_text())

    def test_a_link_expires_and_can_be_revoked(self):
        self.start()
        job = self.submit_endless()
        links = f"{job}/driver-links"
        self.assert_problem(self.call("POST", links, {"route": 1}), 409, "no_solution")
        self.call("POST", f"{job}/cancel")
        for body in ({}, {"route": 999}, {"route": 1.5}, {"route": 1, "expires": 5},
                     {"route": 1, "expires_in": 0}):
            self.assert_problem(self.call("POST", links, body), 422, "invalid")
        self.assert_problem(self.call("POST", links, b"{"), 400, "unreadable")
        brief = self.call("POST", f"{links}?route=1&expires_in=1").json
        revoked, kept = (self.call("POST", links, {"route": 1}).json for _ in range(2))
        self.assertEqual(self.call("DELETE", f"{links}/{revoked['id']}").status, 204)
        eventually(lambda: self.get(brief["url"]).status == 404)
        self.assertEqual([self.get(link["url"]).status for link in (revoked, kept)], [404, 200])
        self.assertEqual([link["id"] for link in self.get(links).json["links"]], [kept["id"]])
        self.call("DELETE", job)
        self.assertEqual(self.get(kept["url"]).status, 404)


class OperatorOnPostgres(OnPostgres, Operator):
    pass
