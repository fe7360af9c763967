"""What the tests of maps, spreadsheets and exports share."""
import json
import subprocess
import tempfile
import unittest
from pathlib import Path

from service import PROGRAM, ROOT

CROSSING = ROOT / "tests/formats/samples/crossing.osm"
TOWN = ROOT / "examples/millbrook.geojson"
TOWN_FLEET = ("--demand-per-km=400", "--capacity=2000")


def tool(*command):
    return subprocess.run(list(map(str, command)), capture_output=True, text=True, check=True,
                          timeout=120).stdout


def required(instance):
    return [link for link in instance["links"] if link.get("required", bool(link.get("demand")))]


class MapTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def run_on(self, command, content, *flags):
        """`content` is a path, bytes, text or JSON."""
        if isinstance(content, Path):
            content = content.read_bytes()
        if isinstance(content, dict):
            content = json.dumps(content)
        result = subprocess.run([PROGRAM, command, "-", *map(str, flags)], capture_output=True,
                                input=content.encode() if isinstance(content, str) else content,
                                timeout=120)
        self.messages = result.stderr.decode()
        return result

    def convert(self, content, *flags):
        result = self.run_on("convert", content, *flags)
        self.assertEqual(result.returncode, 0, self.messages)
        return json.loads(result.stdout)

    def solve(self, content, *flags):
        result = self.run_on("solve", content, "--max-iterations=3000", "--threads=1", *flags)
        self.assertIn(result.returncode, (0, 3), self.messages)
        return result.stdout.decode("utf-8-sig")

    def assert_refused(self, content, words, *flags, command="convert"):
        result = self.run_on(command, content, *flags)
        self.assertEqual(result.returncode, 2, self.messages)
        self.assertRegex(self.messages, words)

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return self.folder / name

    def gdal_length(self, path, where="1"):
        """Metres on the ellipsoid."""
        layer = tool("ogrinfo", "-q", path).split()[1]
        sql = f'SELECT sum(ST_Length(geometry, 1)) AS metres FROM "{layer}" WHERE {where}'
        return float(tool("ogrinfo", "-q", path, "-dialect", "sqlite", "-sql", sql).split()[-1])
