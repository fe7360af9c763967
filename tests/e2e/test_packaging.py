"""What is installed, and the files for containers."""
import os
import re
import subprocess

import yaml

from postgres import OnPostgres
from service import PROGRAM, ROOT, ServiceTest


class Installed(ServiceTest):
    def test_completion_knows_the_flags(self):
        def complete(*words):
            script = (f'. {ROOT}/packaging/arcroute.bash; COMP_WORDS=("$@"); '
                      'COMP_CWORD=$(($# - 1)); _arcroute "$1"; echo "${COMPREPLY[@]}"')
            return subprocess.check_output(["bash", "-c", script, "-", PROGRAM, *words]).split()
        self.assertEqual(complete("mig"), [b"migrate-store"])
        self.assertEqual(complete("serve", "--tls"), [b"--tls-cert", b"--tls-key"])
        self.assertEqual(complete("solve", "--format", "g"), [b"geojson", b"gpx", b"gpkg"])

    def test_the_manual_has_every_command_and_only_real_flags(self):
        page = subprocess.run(["groff", "-man", "-Tascii", "-ww", "-P-cbou", "-rHY=0",
                               ROOT / "packaging/arcroute.1"], capture_output=True, text=True)
        self.assertEqual(page.stderr, "")
        commands = re.findall(r"^  ([a-z-]+) ", self.command("--help").stdout, re.M)
        self.assertEqual([name for name in commands
                          if not re.search(rf"^ {{7}}{name}\b", page.stdout, re.M)], [])
        flags = "".join(self.command(name, "--help").stdout for name in commands)
        self.assertLessEqual(set(re.findall(r"--[a-z-]+", page.stdout)),
                             set(re.findall(r"--[a-z-]+", flags)))

    def test_the_alerts_are_valid_and_use_real_metrics(self):
        rules = ROOT / "packaging/alerts.yml"
        subprocess.run(["promtool", "check", "rules", rules], check=True, capture_output=True)
        self.start()
        metrics = self.get("/metrics").body.decode()
        for name in re.findall(r"arcroute_\w+(?:{.*?})?", rules.read_text()):
            self.assertIn(f"\n{name} ", metrics)


class Manifests(OnPostgres, ServiceTest):
    def test_their_commands_start_and_their_probes_answer(self):
        self.add_key("first")
        compose = yaml.safe_load((ROOT / "docker/compose.cluster.yaml").read_text())["services"]
        containers = [{"args": compose[name]["command"]} for name in ("api", "worker")]
        for name in sorted(os.listdir(ROOT / "docker/kubernetes")):
            deployment = next(yaml.safe_load_all((ROOT / "docker/kubernetes" / name).read_text()))
            containers += deployment["spec"]["template"]["spec"]["containers"]
        for container in containers:
            node = self.launch(*container["args"], "--port=0", "--drain=0").wait_until_started()
            self.port = node.port
            for probe in (key for key in container if key.endswith("Probe")):
                self.assertEqual(self.get(container[probe]["httpGet"]["path"]).status, 200)
