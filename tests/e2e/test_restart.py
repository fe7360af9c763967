"""What the store keeps through stops, kills and other programs."""
import signal
import sqlite3
import subprocess
from contextlib import closing

from service import EXAMPLE, PROGRAM, ServiceTest, eventually, grid


class Restart(ServiceTest):
    def survive(self, how):
        self.start("--workers=1")
        done = self.submit()
        answer = self.solution(done).body
        running = self.submit_endless()
        queued = self.submit()
        eventually(lambda: self.get(running).json["progress"]["elapsed"] > 0.6)
        saved = self.get(f"{running}/solution").json
        self.stop(how)

        self.start("--workers=0")
        self.assertEqual(self.get(f"{done}/solution").body, answer)
        self.assertEqual(self.get(running).json["status"], "queued")
        self.assertFalse(self.get(f"{running}/solution").json["final"])
        self.stop()

        self.start("--workers=2")
        self.solution(queued)
        job = self.call("POST", f"{running}/cancel").json
        self.assertGreater(job["progress"]["elapsed"], 0.6)
        self.assertLessEqual(self.get(f"{running}/solution").json["cost"], saved["cost"])

    def test_sigterm(self):
        self.survive(signal.SIGTERM)

    def test_sigkill(self):
        self.survive(signal.SIGKILL)

    def test_a_resumed_job_finishes(self):
        self.start()
        job = self.submit(grid(8), "time_limit=3")
        eventually(lambda: self.get(f"{job}/solution").status == 200)
        self.stop(signal.SIGKILL)
        self.start()
        self.assertTrue(self.solution(job).json["final"])

    def test_a_locked_store_gives_503_and_recovers(self):
        self.start()
        with closing(sqlite3.connect(self.folder / "arcroute.db", timeout=30)) as other:
            other.execute("BEGIN IMMEDIATE")
            self.assert_problem(self.call("POST", "/v1/jobs", EXAMPLE), 503, "store_unavailable")
        self.solution(self.submit())

    def refusal(self):
        result = subprocess.run([PROGRAM, "serve", "--port=0"], capture_output=True, text=True,
                                cwd=self.folder, timeout=30)
        self.assertEqual(result.returncode, 1)
        return result.stderr

    def test_a_store_has_one_service(self):
        self.start()
        self.assertIn("in use", self.refusal())

    def test_a_newer_or_foreign_store_is_left_untouched(self):
        path = self.folder / "arcroute.db"
        for sql, words in (("CREATE TABLE recipes (name)", "another program"),
                           ("PRAGMA user_version = 999", "newer version")):
            with closing(sqlite3.connect(path)) as database:
                database.execute(sql)
            before = path.read_bytes()
            self.assertIn(words, self.refusal())
            self.assertEqual(path.read_bytes(), before)
