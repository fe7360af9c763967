"""Each limit, with the service under a cap on memory and processor time."""
import gzip
import resource
import socket
import time

from service import EXAMPLE, SANITIZED, ServiceTest, eventually, grid

# The sanitizers reserve terabytes of addresses.
CAPS = () if SANITIZED else ((resource.RLIMIT_AS, 600 << 20), (resource.RLIMIT_CPU, 20))


class Limits(ServiceTest):
    def start(self, *flags):
        super().start(*flags, limits=CAPS, env={"MALLOC_ARENA_MAX": "2"})

    def refusal(self, body, query=""):
        answer = self.call("POST", f"/v1/jobs?{query}", body)
        return answer.status, answer.json["detail"]

    def test_sizes(self):
        self.start("--max-body=8M", "--max-nodes=1000", "--max-tasks=100", "--max-depth=20")
        bomb = gzip.compress(b" " * 10_000_000) * 200
        nested = b'{"meta": ' + b"[" * 100_000 + b"]" * 100_000 + b"}"
        for body, words in ((bomb, "limit of 8388608 bytes"), (nested, "nested 100001 deep"),
                            (grid(40), "more than 1000 nodes"), (grid(10), "180 tasks"),
                            (b"from,to,cost\n" + b"a,b,1\n" * 1_300_000, "2000 ways")):
            status, detail = self.refusal(body)
            self.assertEqual(status, 413)
            self.assertIn(words, detail)
        self.solution(self.submit())

    def test_what_a_job_may_ask_for(self):
        self.start("--max-memory=40M", "--max-time-limit=0.3", "--max-threads=2",
                   "--max-replicas=3")
        self.assertRegex(self.refusal(grid(60))[1], r"about \d+ MiB of memory.* allows 40")
        answer = self.call("POST", "/v1/jobs?time_limit=1&threads=3&replicas=4", EXAMPLE)
        self.assertEqual([error["pointer"] for error in answer.json["errors"]],
                         ["/time_limit", "/threads", "/replicas"])
        self.solution(self.submit(query="max_iterations=9000000000000"))

    def test_a_backlog_starves_no_other_key(self):
        greedy, modest = self.add_key("greedy"), self.add_key("modest")
        self.start("--workers=0", "--max-queue=12")
        self.key = greedy
        backlog = [self.submit() for _ in range(12)]
        self.assert_problem(self.call("POST", "/v1/jobs", EXAMPLE), 429, "queue_full")
        self.key = modest
        job = self.submit()
        self.stop()
        self.start("--workers=1")
        self.solution(job)
        started = self.get(job).json["started_at"]
        self.key = greedy
        self.solution(backlog[-1])
        self.assertEqual([self.get(own).json["started_at"] <= started for own in backlog[:4]],
                         [True, True, False, False])

    def test_the_rate_is_each_keys_own(self):
        hasty, calm = self.add_key("hasty"), self.add_key("calm")
        self.start("--max-rate=2")
        self.key = hasty
        refused = eventually(lambda: (answer := self.get("/v1/jobs")).status != 200 and answer)
        self.assert_problem(refused, 429, "rate_limited")
        self.assertEqual(self.get("/healthz").status, 200)
        self.key = calm
        self.assertEqual(self.get("/v1/jobs").status, 200)
        self.key = hasty
        eventually(lambda: self.get("/v1/jobs").status == 200)

    def test_connections(self):
        self.start("--max-connections=3")
        held = [self.connect() for _ in range(3)]
        for connection in held:
            connection.request("GET", "/healthz")
            connection.getresponse().read()
        self.assert_problem(self.get("/v1/jobs"), 503, "busy")
        held[0].close()
        eventually(lambda: self.get("/v1/jobs").status == 200)

    def test_a_trickled_request_ends_and_a_held_poll_does_not(self):
        self.start("--request-timeout=0.3", "--workers=0")
        for start in (b"POST /v1/jobs HTTP/1.1\r\nX-Slow: ",
                      b"POST /v1/jobs HTTP/1.1\r\nContent-Length: 9999\r\n\r\n"):
            client = self.enterContext(socket.create_connection(("127.0.0.1", self.port), 30))
            client.sendall(start)
            for _ in range(2):
                time.sleep(0.05)
                client.sendall(b"a")
            self.assertIn(b" 408 ", client.recv(1000))
        silent = self.enterContext(socket.create_connection(("127.0.0.1", self.port), 30))
        self.assertEqual(self.get(f"{self.submit()}?wait=0.8").status, 200)
        self.assertEqual(silent.recv(1000), b"")

    def test_retention_deletes_only_what_has_ended(self):
        self.start("--retention=0.2", "--workers=1")
        ended = self.submit()
        running = self.submit_endless()
        eventually(lambda: self.get(ended).status == 404)
        self.assertEqual(self.get(running).json["status"], "running")
