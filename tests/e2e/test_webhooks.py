"""Webhooks, to a receiver of the test's own on loopback."""
import base64
import hmac
import json
import queue
import signal
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from postgres import OnPostgres
from service import EXAMPLE, ServiceTest, eventually, validate


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        status = self.server.answers.pop(0) if self.server.answers else 204
        self.server.received.put((self.path, self.headers, body))
        if status == "hang":
            self.server.ending.wait()
            return
        self.send_response(status)
        self.send_header("Location", "/elsewhere")
        self.end_headers()

    do_GET = do_POST

    def log_message(self, *arguments):
        pass


class Webhooks(ServiceTest):
    def setUp(self):
        super().setUp()
        self.receiver = self.enterContext(ThreadingHTTPServer(("127.0.0.1", 0), Receiver))
        self.receiver.answers, self.receiver.received = [], queue.Queue()
        self.receiver.ending = threading.Event()
        threading.Thread(target=self.receiver.serve_forever, args=(0.02,)).start()
        self.addCleanup(self.receiver.shutdown)
        self.addCleanup(self.receiver.ending.set)
        self.host = f"127.0.0.1:{self.receiver.server_port}"

    def submit_told(self, host=None):
        return self.submit({"instance": EXAMPLE,
                            "callback": f"http://{host or self.host}/told?t=1"})

    def receive(self):
        """The next event, whose signature must be right."""
        path, headers, body = self.receiver.received.get(timeout=60)
        secret = base64.b64decode(self.get("/v1/webhook-secret").json["secret"][len("whsec_"):])
        signed = f"{headers['webhook-id']}.{headers['webhook-timestamp']}.".encode() + body
        self.assertEqual(headers["webhook-signature"],
                         "v1," + base64.b64encode(hmac.digest(secret, signed, "sha256")).decode())
        self.assertAlmostEqual(int(headers["webhook-timestamp"]), time.time(), delta=120)
        self.assertEqual((path, headers["Content-Type"]), ("/told?t=1", "application/json"))
        validate(json.loads(body), {"$ref": "#/components/schemas/Webhook"})
        return {**json.loads(body), "id": headers["webhook-id"]}

    def attempts(self, outcome):
        return self.metric(f'arcroute_webhook_attempts_total{{outcome="{outcome}"}}')

    def test_each_end_is_told_and_signed_with_the_keys_secret(self):
        other, self.key = self.add_key("other"), self.add_key("own")
        self.start(f"--webhook-hosts={self.host}", env={"http_proxy": f"http://{self.host}"})
        job = self.submit_told()
        event = self.receive()
        self.assertEqual((event["type"], event["data"]), ("job.done", self.get(job).json))
        job = self.submit_endless(f"callback=http://{self.host}/told?t=1")
        self.assertTrue(self.receiver.received.empty())
        self.command("jobs", "cancel", job[9:])
        self.assertEqual(self.receive()["type"], "job.cancelled")
        secret = self.get("/v1/webhook-secret").json
        self.key = other
        self.assertNotEqual(self.get("/v1/webhook-secret").json, secret)
        self.assertNotIn("/told", self.log.read_text())

    def test_it_is_tried_again_across_a_crash_and_follows_no_redirect(self):
        self.receiver.answers = [307]
        self.start(f"--webhook-hosts={self.host}")
        self.submit_told()
        first = self.receive()
        eventually(lambda: "the answer was 307" in self.log.read_text())
        self.stop(signal.SIGKILL)
        self.start(f"--webhook-hosts={self.host}")
        self.assertEqual(self.receive(), first)
        eventually(lambda: self.metric("arcroute_webhooks_pending") == 0)

    def test_one_that_hangs_holds_up_no_other_and_410_ends_the_attempts(self):
        self.receiver.answers = ["hang", 410]
        self.start(f"--webhook-hosts={self.host}")
        for _ in range(2):
            job = self.submit_told()
            self.assertEqual(self.receive()["data"]["id"], job[9:])
        eventually(lambda: self.attempts("abandoned") == 1)
        self.assertEqual(self.metric("arcroute_webhooks_pending"), 1)

    def test_only_listed_hosts_and_addresses(self):
        def refusal(url):
            answer = self.call("POST", "/v1/jobs", {"instance": EXAMPLE, "callback": url})
            self.assertEqual((answer.status, answer.json["errors"][0]["pointer"]),
                             (422, "/callback"))
            return answer.json["detail"]

        named = self.host.replace("127.0.0.1", "localhost")
        self.start()
        self.assertIn("webhooks are off", refusal(f"http://{self.host}/"))
        self.stop()
        self.start(f"--webhook-hosts={named}")
        for url in (f"http://{self.host}/", f"http://{named}@{self.host}/"):
            self.assertIn(f"may not go to {self.host}", refusal(url))
        self.assertIn("http or https", refusal(f"ftp://{named}/"))
        self.submit_told(named)
        eventually(lambda: "neither public nor in --webhook-hosts" in self.log.read_text())
        self.assertTrue(self.receiver.received.empty())
        self.stop()
        self.start(f"--webhook-hosts={named},{self.host}")
        self.assertEqual(self.receive()["type"], "job.done")
        self.command("serve", f"--webhook-hosts=http://{named}", code=2)


class WebhooksOnPostgres(OnPostgres, Webhooks):
    pass
