"""A PostgreSQL server of the tests' own, in a temporary folder and on a loopback port."""
import atexit
import functools
import glob
import itertools
import os
import shutil
import socket
import subprocess
import tempfile

PASSWORD = "s3cret-word"
PROGRAMS = max(glob.glob("/usr/lib/postgresql/*/bin"), default="")
# It refuses to run as root.
USER = {"user": "postgres", "group": "postgres"} if os.geteuid() == 0 else {}


class Postgres:
    def __init__(self, settings=""):
        self.folder = tempfile.mkdtemp()
        self.names = itertools.count()
        with open(f"{self.folder}/password", "w") as file:
            file.write(PASSWORD)
        if USER:
            shutil.chown(self.folder, **USER)
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.options = f"-p {self.port} -h 127.0.0.1 -k {self.folder} {settings}"
        self.run("initdb", "--no-sync", "-U", "arcroute", "-E", "UTF8", "--no-locale",
                 "-A", "password", "--pwfile=password")
        self.start()

    def run(self, program, *arguments, input=None):
        return subprocess.run([os.path.join(PROGRAMS, program), *arguments], cwd=self.folder,
                              env={**os.environ, "PGDATA": f"{self.folder}/data"}, check=True,
                              capture_output=True, text=True, timeout=600, input=input,
                              **USER).stdout

    def start(self):
        self.run("pg_ctl", "start", "-l", "log", "-o", self.options)

    def stop(self, mode="immediate"):
        self.run("pg_ctl", "stop", "-m", mode)

    def remove(self):
        self.stop()
        shutil.rmtree(self.folder)

    def address(self, database):
        return f"postgresql://arcroute:{PASSWORD}@127.0.0.1:{self.port}/{database}"

    def sql(self, address, statement):
        return self.run("psql", "-XAtc", statement, address).strip()

    def new_database(self, settings=""):
        name = f"test{next(self.names)}"
        self.sql(self.address("postgres"), f"CREATE DATABASE {name} {settings}")
        return self.address(name)


@functools.cache
def server():
    postgres = Postgres()
    atexit.register(postgres.remove)
    return postgres


class OnPostgres:
    """Makes a ServiceTest use a new database."""

    def setUp(self):
        super().setUp()
        self.store = server().new_database()


if __name__ == "__main__":
    # Runs a command with ARCROUTE_TEST_POSTGRES set, as the store's unit tests need.
    import sys
    os.environ["ARCROUTE_TEST_POSTGRES"] = server().address("postgres")
    sys.exit(subprocess.call(sys.argv[1:]))
