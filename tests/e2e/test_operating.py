"""Metrics, logs, caching, draining and backups."""
import json
import signal
import subprocess

from service import EXAMPLE, ServiceTest, eventually, grid


class Operating(ServiceTest):
    def test_metrics_pass_promtool_and_count(self):
        self.start("--workers=1")
        self.solution(self.submit())
        self.submit_endless()
        self.submit()
        self.get('/made"up')
        text = self.get("/metrics").body
        subprocess.run(["promtool", "check", "metrics"], input=text, check=True)
        for line in ('arcroute_http_requests_total{method="POST",route="/v1/jobs",code="202"} 3',
                     'arcroute_http_requests_total{method="other",route="other",code="404"} 1',
                     'arcroute_attempts_total{outcome="done"} 1', "arcroute_jobs_queued 1",
                     "arcroute_jobs_running 1", "arcroute_workers_busy 1"):
            self.assertIn(line, text.decode().splitlines())

    def test_logs_are_json_with_ids(self):
        self.start()
        answer = self.call("POST", "/v1/jobs?max_iterations=9", EXAMPLE, {"X-Request-Id": "r-1"})
        self.solution(answer.headers["Location"])
        odd = self.call("GET", "/%0A%22%FF%5C", None, {"X-Request-Id": 'a"b'})
        self.stop()
        lines = [json.loads(line) for line in self.log.read_text().splitlines()]
        by_request = {line.get("request_id"): line for line in lines}
        self.assertEqual([by_request["r-1"][key] for key in ("job_id", "status", "method")],
                         [answer.json["id"], 202, "POST"])
        self.assertEqual(by_request[odd.headers["X-Request-Id"]]["path"], '/\n"?\\')
        self.assertIn(("replica 0 started", answer.json["id"]),
                      [(line["message"], line.get("job_id")) for line in lines])

    def test_gzip_and_etags(self):
        self.start()
        job = self.submit_endless()
        early = self.get(f"{job}/solution").headers["ETag"]
        self.call("POST", f"{job}/cancel")
        plain = self.call("GET", f"{job}/solution", None,
                          {"If-None-Match": early, "Accept-Encoding": "gzip;q=0"})
        packed = self.call("GET", f"{job}/solution", None, {"Accept-Encoding": "br, gzip;q=0.5"})
        self.assertEqual((plain.headers["Content-Encoding"], packed.body), (None, plain.body))
        self.assertLess(int(packed.headers["Content-Length"]), len(plain.body) / 4)
        known = {"If-None-Match": plain.headers["ETag"]}
        self.assertEqual(self.call("GET", f"{job}/solution", None, known).status, 304)
        self.assertEqual(self.call("GET", f"{job}/solution?format=csv", None, known).status, 200)

    def test_draining_lets_a_job_finish_and_takes_no_more(self):
        self.start("--drain=60", "--workers=1")
        running, queued = self.submit(grid(8), "time_limit=1.5"), self.submit()
        eventually(lambda: self.get(running).json["status"] == "running")
        self.process.send_signal(signal.SIGTERM)
        eventually(lambda: self.get("/readyz").status == 503)
        self.assert_problem(self.call("POST", "/v1/jobs", EXAMPLE), 503, "stopping")
        self.solution(running)
        self.assertEqual(self.get(queued).json["status"], "queued")

    def test_a_backup_of_a_live_store_can_be_served(self):
        self.key = self.add_key("alpha")
        self.start()
        done = self.submit()
        answer = self.solution(done).body
        running = self.submit_endless()
        self.command("backup", "copy.db")
        self.command("backup", "copy.db", code=1)
        self.store = "copy.db"
        self.start()
        self.assertEqual(self.get(f"{done}/solution").body, answer)
        self.assertEqual(self.get(f"{running}/solution").status, 200)
