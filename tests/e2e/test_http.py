"""Errors, limits and the routes that need no job."""
import gzip
import json
import socket
import subprocess

from service import EXAMPLE, PROGRAM, ROOT, SPEC, ServiceTest, validate


class Http(ServiceTest):
    def test_routes_without_a_job(self):
        self.start()
        self.assertEqual(self.get("/healthz").status, 200)
        self.assertEqual(self.get("/readyz").status, 200)
        self.assertEqual(self.get("/openapi.yaml").body, (ROOT / "openapi.yaml").read_bytes())
        self.assertEqual(self.get("/v1/solvers").json["solvers"][0]["name"], "auto")
        self.assertEqual(self.get("/openapi.json").json, SPEC)
        self.assertFalse(self.get("/v1/about").json["needs_key"])
        validate(EXAMPLE, {"$ref": "#/components/schemas/Instance"})

    def test_unknown_routes_and_methods(self):
        self.start()
        self.assert_problem(self.get("/v2/jobs"), 404, "not_found")
        self.assert_problem(self.get("/v1/jobs/'%20OR%201=1"), 404, "not_found")
        answer = self.call("PUT", "/v1/jobs")
        self.assert_problem(answer, 405, "method_not_allowed")
        self.assertEqual(answer.headers["Allow"], "GET, HEAD, POST")

    def test_head_on_a_connection_that_stays_open(self):
        self.start()
        connection = self.connect()
        for method in ("HEAD", "GET"):
            connection.request(method, "/healthz")
            response = connection.getresponse()
            self.assertEqual((response.status, bool(response.read()), response.will_close),
                             (200, method == "GET", False))

    def test_every_fault_comes_at_once(self):
        self.start()
        wrong = {**EXAMPLE, "vehicles": [{"capcity": 1}], "stops": [{"node": "nowhere"}]}
        answer = self.call("POST", "/v1/jobs?seed=x", {"instance": wrong, "time_limit": -1})
        self.assert_problem(answer, 422, "invalid")
        self.assertEqual({error["pointer"] for error in answer.json["errors"]},
                         {"/seed", "/time_limit", "/instance/vehicles/0/capcity",
                          "/instance/stops/0/node"})
        self.assertEqual(self.get("/v1/jobs").json["jobs"], [])

    def test_unreadable_bodies(self):
        self.start()
        for body in (b"", b"hello", b'{"links": [\n', b"\x00\x01\x02\xff",
                     gzip.compress(b"{}")[:-4]):
            self.assert_problem(self.call("POST", "/v1/jobs", body), 400, "unreadable")
        self.assert_problem(self.call("POST", "/v1/check", {"instance": EXAMPLE}), 422, "invalid")

    def test_an_unknown_content_encoding(self):
        self.start()
        text = json.dumps(EXAMPLE).encode()
        for coding in ("br", "deflate", "gzip, zstd"):
            answer = self.call("POST", "/v1/convert", text, {"Content-Encoding": coding})
            self.assert_problem(answer, 415, "unsupported_encoding")
            self.assertEqual(answer.headers["Accept-Encoding"], "gzip")
        packed = self.call("POST", "/v1/convert", gzip.compress(text), {"Content-Encoding": "GZIP"})
        self.assertEqual(packed.status, 200)

    def test_a_304_states_no_length_and_has_no_body(self):
        self.start()
        job = self.submit()
        request = (f"GET {job}/solution HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n"
                   f"If-None-Match: {self.solution(job).headers['ETag']}\r\n\r\n")
        with socket.create_connection(("127.0.0.1", self.port), 30) as client:
            client.sendall(request.encode())
            head, body = client.makefile("rb").read().split(b"\r\n\r\n", 1)
        self.assertIn(b" 304 ", head)
        self.assertNotIn(b"content-length", head.lower())
        self.assertEqual(body, b"")

    def test_the_body_is_capped(self):
        self.start(env={"ARCROUTE_MAX_BODY": "64K"})
        large = b" " * 3_000_000
        for body in (large, iter([large]), gzip.compress(large), b"[" + b"{}," * 20_000 + b"{}]"):
            self.assert_problem(self.call("POST", "/v1/jobs", body), 413, "too_large")
        asking = {"Expect": "100-continue", "Content-Length": "70000"}
        self.assert_problem(self.call("POST", "/v1/jobs", None, asking), 413, "too_large")
        self.submit()

    def test_a_path_cannot_forge_a_log_line(self):
        self.start("--log-format=text")
        self.get("/x%0Aforged%1B")
        self.assertIn("GET /x\\x0aforged\\x1b 404", self.log.read_text())

    def test_bad_flags_and_a_taken_port(self):
        self.start()
        for flag, code, words in (("--prot=1", 2, "--port"), ("--max-body=big", 2, "whole number"),
                                  (f"--port={self.port}", 1, "cannot listen")):
            result = subprocess.run([PROGRAM, "serve", "--db=other.db", flag],
                                    capture_output=True, text=True, cwd=self.folder, timeout=30)
            self.assertEqual(result.returncode, code)
            self.assertIn(words, result.stderr)
