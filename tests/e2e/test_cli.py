"""The command line, through the real program."""
import json
import os
import pty
import resource
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.path.abspath(os.environ.get("ARCROUTE", ROOT / "build/arcroute"))
EXAMPLE = ROOT / "examples/riverside.json"
QUICK = ("solve", EXAMPLE, "--max-iterations=200", "--threads", "1")


def run(*arguments, **options):
    options.setdefault("stdout", subprocess.PIPE)
    return subprocess.run([PROGRAM, *map(str, arguments)], stderr=subprocess.PIPE, text=True,
                          timeout=60, **options)


class CommandLine(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.output = self.folder / "plan.json"

    def test_help_and_version(self):
        self.assertRegex(run("--version").stdout, r"^arcroute \d+\.\d+\.\d+\n$")
        for command in ("serve", "solve", "convert", "check"):
            self.assertIn(command, run("--help").stdout)
            self.assertEqual(run(command, "--help").returncode, 0)
        self.assertIn("--time-limit", run("solve", "--help").stdout)

    def test_bad_usage_exits_with_2_and_says_why(self):
        for arguments, words in [
            ((), "Usage"),
            (("slove",), '"solve"'),
            (("solve",), "needs FILE"),
            (("solve", "missing.json"), "missing.json: cannot read"),
            ((*QUICK, "--time-limt", 1), "did you mean"),
            ((*QUICK, "--seed"), "needs a value"),
            ((*QUICK, "--format", "pdf"), "json"),
            ((*QUICK, "--param", "nonsense=1"), "no parameter"),
            (("solve", EXAMPLE, "--time-limit=999", "--output=/no/such/plan"), "cannot write"),
        ]:
            with self.subTest(arguments):
                result = run(*arguments)
                self.assertEqual((result.returncode, result.stdout), (2, ""))
                self.assertIn(words, result.stderr)

    def test_faults_name_their_place(self):
        self.assertIn("<stdin>:2: ", run("convert", "-", input='{"links":\n[}').stderr)
        wrong = json.loads(EXAMPLE.read_text())
        wrong["links"][1]["cost"] = -1
        self.assertIn("<stdin>: /links/1/cost: ",
                      run("convert", "-", input=json.dumps(wrong)).stderr)

    def test_check_accepts_a_solution_and_rejects_a_false_cost(self):
        solved = run(*QUICK, "--depots", "market,mill")
        self.assertEqual(solved.returncode, 0, solved.stderr)
        self.assertRegex(solved.stderr, r"^cost .*every task served.*\n$")
        check = ("check", EXAMPLE, "-", "--depots=market,mill")
        self.assertEqual(run(*check, input=solved.stdout).returncode, 0)
        result = run(*check, input=json.dumps({**json.loads(solved.stdout), "cost": 1}))
        self.assertEqual(result.returncode, 1)
        self.assertIn("<stdin>: /cost: ", result.stderr)

    def test_a_converted_instance_gives_the_same_routes(self):
        again = run("solve", "-", *QUICK[2:], input=run("convert", EXAMPLE).stdout)
        self.assertEqual(json.loads(again.stdout)["routes"],
                         json.loads(run(*QUICK).stdout)["routes"])

    def test_replanning_from_a_file(self):
        run(*QUICK, "--output", self.output)
        self.assertEqual(json.loads(run(*QUICK, "--start-from", self.output).stdout)["moved_tasks"],
                         0)
        result = run(*QUICK, "--start-from", EXAMPLE)
        self.assertEqual(result.returncode, 2)
        self.assertIn("routes", result.stderr)

    def test_an_incomplete_plan_exits_with_3(self):
        result = run("solve", ROOT / "tests/cases/island.json", *QUICK[2:])
        self.assertEqual(result.returncode, 3)
        self.assertFalse(json.loads(result.stdout)["complete"])

    def test_output_reaches_a_file_that_is_held_open(self):
        self.output.write_text("x" * 100_000)
        with self.output.open() as held:
            run(*QUICK, "--output", self.output)
            self.assertTrue(json.load(held)["complete"])

    def test_output_to_a_fifo(self):
        os.mkfifo(self.output)
        with subprocess.Popen(["cat", self.output], stdout=subprocess.PIPE) as reader:
            self.addCleanup(reader.kill)
            if run(*QUICK, "--output", self.output).returncode != 0:
                reader.kill()
            self.assertTrue(json.load(reader.stdout)["complete"])

    def test_output_to_dev_stdout_appends(self):
        self.output.write_text("earlier\n")
        with self.output.open("a") as log:
            run(*QUICK, "--output", "/dev/stdout", stdout=log)
        self.assertTrue(self.output.read_text().startswith("earlier\n{"))

    def test_a_failed_write_keeps_the_old_file(self):
        self.output.write_text("yesterday's plan")
        result = run(*QUICK, "--output", self.output,
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)))
        self.assertEqual(result.returncode, 1)
        self.assertEqual(self.output.read_text(), "yesterday's plan")

    def test_the_input_is_never_overwritten(self):
        self.output.write_text(EXAMPLE.read_text())
        self.assertEqual(run("solve", self.output, "--output", self.output).returncode, 2)
        self.assertEqual(self.output.read_text(), EXAMPLE.read_text())

    def test_a_terminal_shows_progress_and_a_signal_writes_the_best_so_far(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            screen, terminal = pty.openpty()
            self.addCleanup(os.close, screen)
            command = [PROGRAM, "solve", EXAMPLE, "--time-limit=50", "--output", self.output]
            with subprocess.Popen(command, stderr=terminal,
                                  env={**os.environ, "TERM": "xterm"}) as process:
                os.close(terminal)
                shown = b""
                while b"best" not in shown:
                    shown += os.read(screen, 1000)
                process.send_signal(number)
                self.assertEqual(process.wait(20), 0)
            self.assertTrue(json.loads(self.output.read_text())["complete"])
            self.output.unlink()
