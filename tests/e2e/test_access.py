"""Keys, hosts, origins and TLS."""
import http.client
import json
import ssl
import subprocess

from service import EXAMPLE, ServiceTest

APP = "https://app.example.org"


class Keys(ServiceTest):
    def test_a_key_sees_only_its_own_jobs(self):
        alpha, beta = self.add_key("alpha"), self.add_key("beta")
        self.start()
        self.key = alpha
        job = self.call("POST", "/v1/jobs?max_iterations=9", EXAMPLE,
                        {"Idempotency-Key": "monday"}).headers["Location"]
        self.solution(job)
        self.key = beta
        for method, path in (("GET", ""), ("GET", "/solution"), ("GET", "/instance"),
                             ("GET", "/events"), ("POST", "/cancel"), ("DELETE", "")):
            self.assert_problem(self.call(method, job + path), 404, "not_found")
        self.assertEqual(self.get("/v1/jobs").json["jobs"], [])
        self.assert_problem(self.call("POST", f"/v1/jobs?start_from={job[9:]}", EXAMPLE),
                            422, "invalid")
        own = self.call("POST", "/v1/jobs?max_iterations=9", EXAMPLE, {"Idempotency-Key": "monday"})
        self.assertNotEqual(own.headers["Location"], job)

    def test_keys_take_effect_at_once_and_the_last_revoked_does_not_open_the_service(self):
        self.start()
        job = self.submit()
        first = self.add_key("first", "--adopt=none")
        for path in (job, "/v1/solvers", "/metrics"):
            answer = self.get(path)
            self.assert_problem(answer, 401, "unauthorized")
            self.assertEqual(answer.headers["WWW-Authenticate"], "Bearer")
        self.assertEqual(self.get("/readyz").status, 200)
        self.assertTrue(self.get("/v1/about").json["needs_key"])
        self.key = first
        self.solution(job)
        self.command("keys", "revoke", first)
        for self.key in (first, None, "ark_" + "0" * 48, "\xff"):
            self.assert_problem(self.call("POST", "/v1/jobs", EXAMPLE), 401, "unauthorized")
        self.key = self.add_key("second", "--adopt=first")
        self.assertEqual(self.get(job).status, 200)
        self.assertRegex(self.command("keys", "list").stdout, r"\d\d  first\n.*- +second\n$")
        self.command("keys", "add", "second", code=2)

    def test_no_key_reaches_a_log_or_the_store(self):
        self.key = self.add_key("alpha")
        self.start()
        self.solution(self.submit())
        self.get(f"/v1/jobs/{self.key}?key={self.key}")
        self.stop()
        for path in self.folder.iterdir():
            self.assertNotIn(self.key[4:24].encode(), path.read_bytes(), path)


class Browsers(ServiceTest):
    def test_without_keys_no_web_site_can_drive_it(self):
        self.start("--allow-host=routes.lan", "--cors-origin=*")
        own = f"127.0.0.1:{self.port}"
        for headers in ({"Host": "evil.example"}, {"Host": "127.0.0.1.evil.example"},
                        {"Host": "10.0.0.1"}, {"Origin": "https://evil.example"},
                        {"Origin": "null"}, {"Origin": "http://127.0.0.1:1"},
                        {"Origin": "http://evil.example", "Host": "evil.example"}):
            self.assert_problem(self.call("POST", "/v1/jobs", EXAMPLE, headers), 403, "forbidden")
        self.assertEqual(self.get("/v1/jobs").json["jobs"], [])
        for headers in ({"Host": "LocalHost:9"}, {"Host": "[::1]:9"}, {"Origin": f"http://{own}"},
                        {"Host": "routes.lan", "Origin": "https://routes.lan"}):
            self.assertEqual(self.call("GET", "/v1/jobs", None, headers).status, 200)

    def preflight(self, origin):
        connection = self.connect()
        connection.request("OPTIONS", "/v1/jobs", None,
                           {"Origin": origin, "Access-Control-Request-Method": "POST"})
        return connection.getresponse()

    def test_listed_origins_get_cors(self):
        self.key = self.add_key("app")
        self.start("--cors-origin", APP, "--cors-origin=http://localhost:5173")
        allowed = self.preflight(APP)
        self.assertEqual((allowed.status, allowed.headers["Access-Control-Allow-Origin"]),
                         (204, APP))
        self.assertIn("Idempotency-Key", allowed.headers["Access-Control-Allow-Headers"])
        self.assertEqual(self.preflight(APP + ".evil.example").status, 403)
        answer = self.call("POST", "/v1/jobs", b"wrong", {"Origin": APP, "Host": "any.example"})
        self.assertEqual(answer.status, 400)
        self.assertIn("Location", answer.headers["Access-Control-Expose-Headers"])
        foreign = self.call("GET", "/v1/jobs", None, {"Origin": "https://evil.example"})
        self.assertIsNone(foreign.headers["Access-Control-Allow-Origin"])
        self.command("serve", f"--cors-origin={APP}/", code=2)

    def test_listening_beyond_loopback_takes_keys_or_a_flag(self):
        self.assertIn("--allow-open",
                      self.command("serve", "--host=0.0.0.0", "--port=0", code=2).stderr)
        self.start("--host=0.0.0.0", "--allow-open", "--workers=0")
        self.assertEqual(self.call("GET", "/v1/jobs", None, {"Host": "10.0.0.1"}).status, 200)
        self.assertEqual(self.call("GET", "/v1/jobs", None, {"Host": "a.example"}).status, 403)
        self.stop()
        self.add_key("alpha")
        self.start("--host=0.0.0.0")
        self.assertEqual(self.get("/v1/jobs").status, 401)

    def test_tls(self):
        subprocess.run("openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes "
                       "-subj /CN=localhost -keyout key.pem -out cert.pem".split(),
                       cwd=self.folder, check=True, capture_output=True)
        self.command("serve", "--port=0", "--tls-cert=cert.pem", code=2)
        self.command("serve", "--port=0", "--tls-cert=cert.pem", "--tls-key=cert.pem", code=1)
        self.start("--tls-cert=cert.pem", "--tls-key=key.pem", "--request-timeout=1")
        context = ssl.create_default_context(cafile=self.folder / "cert.pem")
        connection = http.client.HTTPSConnection("localhost", self.port, context=context)
        self.addCleanup(connection.close)
        connection.request("POST", "/v1/jobs?max_iterations=9", json.dumps(EXAMPLE))
        job = json.load(connection.getresponse())
        connection.request("GET", f"/v1/jobs/{job['id']}/events")
        self.assertIn(b"event: end", connection.getresponse().read())
        connection.request("POST", "/v1/jobs", None, {"Content-Length": "99"})
        answer = connection.getresponse()
        self.assertEqual((answer.status, json.load(answer)["code"]), (408, "request_timeout"))
        connection.request("GET", f"/v1/jobs?{'a' * 33_000}")
        self.assertEqual(json.load(connection.getresponse())["code"], "uri_too_long")
