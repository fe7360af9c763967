"""Stores that are full, damaged, read-only or in the wrong encoding."""
import os
import resource
import shutil
import sqlite3
import subprocess
import unittest
from contextlib import closing

from postgres import OnPostgres, Postgres, server
from service import EXAMPLE, ROOT, ServiceTest, eventually, grid, star
from test_large_jobs import LARGE, QUICK, StoreTest

LASTING = 'arcroute_store_errors_total{kind="lasting"}'
PASSING = 'arcroute_store_errors_total{kind="passing"}'


class LastingErrors(StoreTest):
    def refuse_plans(self):
        self.sql("CREATE TRIGGER refuse BEFORE INSERT ON documents WHEN new.kind = 'solution'"
                 " AND new.job = 1 BEGIN SELECT raise(FAIL, 'never'); END")

    def test_a_plan_that_can_never_be_saved_fails_its_job_alone(self):
        self.start("--workers=1")
        self.refuse_plans()
        doomed, following = self.submit(grid(8), "time_limit=600&bound=off"), self.submit()
        job = self.get(f"{doomed}?wait=60").json
        self.assertEqual((job["status"], job["progress"]["best_cost"]), ("failed", None))
        self.assertRegex(job["error"], "the store cannot save the job: .*never")
        self.solution(following)
        self.assert_problem(self.get("/readyz"), 503, "store_damaged")
        self.assertGreater(self.metric(LASTING), 0)
        self.assertIn("will not pass", self.log.read_text())

    def test_a_job_whose_instance_is_lost_fails(self):
        self.start("--workers=0")
        job = self.submit()
        self.sql("DELETE FROM documents WHERE kind = 'instance'")
        self.stop()
        self.start()
        self.assertIn("has lost", self.get(f"{job}?wait=60").json["error"])


class LastingErrorsOnPostgres(OnPostgres, LastingErrors):
    def sql(self, statement):
        return super().sql(f"SET search_path = arcroute; {statement}")

    def refuse_plans(self):
        self.sql("ALTER TABLE documents ADD CONSTRAINT never CHECK (kind <> 'solution' OR job > 1)")

    def test_a_cancel_ends_the_wait_for_room(self):
        self.start("--workers=1")
        self.sql("CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS"
                 " $$ BEGIN RAISE disk_full; END $$; CREATE TRIGGER refuse BEFORE INSERT ON"
                 " documents FOR EACH ROW WHEN (new.kind = 'solution') EXECUTE FUNCTION refuse()")
        for query in (QUICK, "time_limit=600&bound=off"):
            errors = self.metric(PASSING)
            job = self.submit(grid(8), query)
            eventually(lambda: self.metric(PASSING) > errors)
            self.assertEqual(self.get(job).json["status"], "running")
            self.call("POST", f"{job}/cancel")
            self.assertEqual(self.get(f"{job}?wait=60").json["status"], "cancelled")
        self.assertEqual(self.metric(LASTING), 0)


class DamagedPage(StoreTest):
    def test_its_job_fails_and_the_queue_moves_on(self):
        self.start("--workers=0")
        damaged, whole = self.submit({**EXAMPLE, "meta": "@" * 100_000}), self.submit()
        self.stop()
        content = bytearray((self.folder / self.store).read_bytes())
        page = (content.index(b"@" * 4000) // 4096 + 2) * 4096
        content[page:page + 4] = b"\x7f\xff\xff\xff"
        (self.folder / self.store).write_bytes(content)
        self.start("--workers=1")
        self.assertIn("malformed", self.get(f"{damaged}?wait=60").json["error"])
        self.solution(whole)
        self.assert_problem(self.get("/readyz"), 503, "store_damaged")


class FullDisk(StoreTest):
    def size(self):
        return os.path.getsize(self.folder / self.store)

    def fill(self):
        """Returns the jobs that were accepted."""
        jobs = []
        for body in (LARGE, {**EXAMPLE, "meta": "x" * 900_000}, {**EXAMPLE, "meta": "x" * 50_000}):
            while (answer := self.call("POST", "/v1/jobs", body)).status == 202:
                jobs.append(answer.headers["Location"])
            self.assert_problem(answer, 503, "store_unavailable")
        return jobs

    def assert_deleting_frees_space(self, jobs):
        self.assertGreater(self.size(), 8 << 20)
        self.assertEqual({self.call("DELETE", job).status for job in jobs}, {204})
        eventually(lambda: self.size() < 1 << 20)
        eventually(lambda: self.get("/readyz").status == 200)
        self.submit(LARGE)

    def mount_small_disk(self):
        disk = self.folder / "disk"
        disk.mkdir()
        if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=24m", "none", disk],
                          capture_output=True).returncode:
            raise unittest.SkipTest("a small disk cannot be mounted")
        self.addCleanup(subprocess.run, ["umount", disk], check=True)
        self.store = "disk/arcroute.db"

    def take_the_rest(self):
        with self.assertRaises(OSError), open(self.folder / "disk/other", "wb", 0) as file:
            while True:
                file.write(bytes(4096))

    def test_deleting_at_the_limit_of_a_files_size(self):
        self.start("--workers=0", limits=((resource.RLIMIT_FSIZE, 12 << 20),))
        self.assert_deleting_frees_space(self.fill())

    def test_deleting_on_a_full_disk(self):
        self.mount_small_disk()
        self.start("--workers=0")
        jobs = self.fill()
        self.take_the_rest()
        self.assertEqual(self.get("/readyz").status, 503)
        self.assert_deleting_frees_space(jobs)

    def test_retention_on_a_full_disk(self):
        self.mount_small_disk()
        self.start("--workers=0", "--retention=1h")
        for job in self.fill():
            eventually(lambda: self.call("POST", f"{job}/cancel").status == 200)
        self.take_the_rest()
        self.stop()
        self.start("--workers=0", "--retention=0.01")
        eventually(lambda: self.size() < 1 << 20)

    def test_an_upgraded_store_shrinks(self):
        self.mount_small_disk()
        with closing(sqlite3.connect(self.folder / self.store)) as store:
            store.executescript((ROOT / "tests/store/formats/sqlite-4.sql").read_text())
            store.executescript("UPDATE documents SET json = json || printf('%*s', 13000000, '')"
                                " WHERE job = 1 AND kind = 'instance'")
        self.start("--workers=0")
        self.take_the_rest()
        self.assert_deleting_frees_space(
            [f"/v1/jobs/{job['id']}" for job in self.get("/v1/jobs").json["jobs"]])


class Servers(ServiceTest):
    def test_a_node_finds_the_new_primary(self):
        old, new = Postgres(), Postgres()
        self.addCleanup(old.remove)
        self.addCleanup(new.remove)
        self.store = f"{old.address('').rstrip('/')},127.0.0.1:{new.port}/postgres"
        self.start()
        before = self.submit()
        plan = self.solution(before).body
        # The old primary comes back as a standby, and is still the first in the address.
        old.stop("fast")
        new.stop()
        shutil.rmtree(f"{new.folder}/data")
        subprocess.run(["cp", "-a", f"{old.folder}/data", new.folder], check=True)
        open(f"{old.folder}/data/standby.signal", "w").close()
        old.start()
        self.assertEqual(self.call("POST", "/v1/jobs", EXAMPLE).status, 503)
        self.command("backup", "copy.db")
        new.start()
        eventually(lambda: self.get("/readyz").status == 200)
        answer = eventually(lambda: (own := self.call("POST", f"/v1/jobs?{QUICK}", EXAMPLE))
                            .status == 202 and own)
        eventually(lambda: self.get(answer.headers["Location"]).json["status"] == "done")
        self.assertEqual(self.solution(before).body, plan)

    def test_latin1_is_refused_but_its_jobs_can_be_moved(self):
        self.store = server().new_database("ENCODING 'LATIN1' TEMPLATE template0")
        dump = (ROOT / "tests/store/formats/postgres-2.sql").read_text()
        server().run("psql", "-Xq", "-v", "ON_ERROR_STOP=1", self.store,
                     input=dump.replace("High Street", "Hauptstraße"))
        self.assertIn("encoding is LATIN1", self.command("serve", "--port=0", code=2).stderr)
        moved = server().new_database("ENCODING 'SQL_ASCII' TEMPLATE template0")
        self.command("migrate-store", self.store, moved)
        self.store = moved
        self.start()
        oldest = self.get("/v1/jobs").json["jobs"][-1]["id"]
        self.assertIn("Hauptstraße", self.get(f"/v1/jobs/{oldest}/instance").body.decode())
        self.solution(self.submit({**star(300, 2500), "name": "Łódź"}, QUICK))
