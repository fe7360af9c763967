"""What is installed, and the files for containers."""
import os
import subprocess

import yaml

from postgres import OnPostgres
from service import PROGRAM, ROOT, ServiceTest


class Installed(ServiceTest):
    def test_completion_and_the_manual_know_the_flags(self):
        def complete(*words):
            script = (f'. {ROOT}/packaging/arcroute.bash; COMP_WORDS=("$@"); '
                      'COMP_CWORD=$(($# - 1)); _arcroute "$1"; echo "${COMPREPLY[@]}"')
            return subprocess.check_output(["bash", "-c", script, "-", PROGRAM, *words]).split()
        self.assertEqual(complete("mig"), [b"migrate-store"])
        self.assertEqual(complete("serve", "--tls"), [b"--tls-cert", b"--tls-key"])
        self.assertEqual(complete("solve", "--format", "g"), [b"geojson", b"gpx", b"gpkg"])
        page = subprocess.check_output([ROOT / "scripts/man-page", PROGRAM], text=True)
        self.assertIn(".SH MIGRATE-STORE", page)
        self.assertIn(r"\-\-depot\-at", page)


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
