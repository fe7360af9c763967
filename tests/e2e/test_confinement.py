"""No file makes GDAL open another file or a URL, or take more than its share. The baits are a file
and a loopback server of the test's own."""
import bz2
import ctypes
import errno
import json
import os
import re
import shutil
import signal
import socket
import sqlite3
import struct
import subprocess
import sys
import unittest
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

from gis import UTM, GisTest, block, streets, zipped
from maps import TOWN, tool
from service import PROGRAM, ROOT, SANITIZED, ServiceTest, eventually

LIBC = ctypes.CDLL(None, use_errno=True)
IN_OPEN = 0x20
ALLOW, KILL, FAIL = 0x7FFF0000, 0x80000000, 0x00050000 | errno.ENOSYS
ENDLESS = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)"


def under_filter(default, action, calls):
    """A launcher that puts the program under a seccomp filter, as systemd and containers do."""
    return (sys.executable, "-c", f"""
import ctypes, os, sys
seccomp = ctypes.CDLL("libseccomp.so.2")
seccomp.seccomp_init.restype = ctypes.c_void_p
rules = ctypes.c_void_p(seccomp.seccomp_init({default}))
for call in {sorted(calls)}:
    number = seccomp.seccomp_syscall_resolve_name(call.encode())
    seccomp.seccomp_rule_add(rules, {action}, number, 0)
assert seccomp.seccomp_load(rules) == 0
os.execv(sys.argv[1], sys.argv[1:])""")


WITHOUT_LANDLOCK = under_filter(ALLOW, FAIL, ["landlock_create_ruleset"])


def children(process):
    lists = Path(f"/proc/{process.pid}/task").glob("*/children")
    try:
        return [int(child) for path in lists for child in path.read_text().split()]
    except OSError:  # A thread has just ended.
        return []


def status(pid):
    try:
        return Path(f"/proc/{pid}/status").read_text()
    except OSError:
        return "State:\tZ"


def confined_child(process):
    return eventually(lambda: next(
        (child for child in children(process) if "CoreDumping" in status(child) and
         re.search(r"open files +64 ", Path(f"/proc/{child}/limits").read_text()) and
         "Seccomp:\t2" in status(child)), None))


class ViewTest(GisTest):
    def view(self, select, before=""):
        """A GeoPackage whose only layer is a view."""
        path = self.saved("view.gpkg", "-nln", "stored")
        with closing(sqlite3.connect(path)) as database:
            database.executescript(f"""
                CREATE VIEW streets AS {select};
                UPDATE gpkg_contents SET table_name = 'streets';
                UPDATE gpkg_geometry_columns SET table_name = 'streets';
                DROP TABLE gpkg_extensions; {before}""")
        content = path.read_bytes()
        path.unlink()
        return content

    def endless(self):
        """It counts for ever, in constant memory."""
        return self.view(f"{ENDLESS} SELECT fid, geom FROM stored WHERE (SELECT max(i) FROM n) < 0")


class Baits(ViewTest):
    launcher = ()

    def setUp(self):
        super().setUp()
        self.secret = self.write("secret.geojson", json.dumps(block(["SECRET"] * 4)))
        self.watch = LIBC.inotify_init1(os.O_NONBLOCK)
        self.addCleanup(os.close, self.watch)
        self.assertGreater(LIBC.inotify_add_watch(self.watch, bytes(self.secret), IN_OPEN), 0)
        self.server = self.enterContext(socket.create_server(("127.0.0.1", 0)))
        self.server.setblocking(False)
        self.url = f"http://127.0.0.1:{self.server.getsockname()[1]}/secret.geojson"
        self.targets = (str(self.secret), f"file://{self.secret}", self.url, f"/vsicurl/{self.url}")

    def is_opened(self):
        try:
            return bool(os.read(self.watch, 4096))
        except BlockingIOError:
            return False

    def assert_untouched(self, content, *flags, says="^"):
        content = json.dumps(content) if isinstance(content, dict) else content
        result = self.run_program("convert", "-", *flags, launcher=self.launcher, cwd=self.folder,
                                  input=content.encode() if isinstance(content, str) else content)
        self.assertIn(result.returncode, (0, 2), self.messages)
        self.assertRegex(self.messages, says)
        self.assertNotIn(b"SECRET", result.stdout + result.stderr)
        self.assertFalse(self.is_opened(), self.messages)
        self.assertRaises(BlockingIOError, self.server.accept)
        return result

    @staticmethod
    def vrt(target):
        return (f'<OGRVRTDataSource><OGRVRTLayer name="secret"><SrcDataSource>{target}'
                "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>")

    def test_the_bait_is_taken_by_gdal_when_it_is_free(self):
        self.assertIn("SECRET", tool("ogrinfo", "-al", self.write("a.vrt", self.vrt(self.secret))))
        self.assertTrue(self.is_opened())

    def test_an_ordinary_file_is_read(self):
        result = self.assert_untouched(zipped(self.shapefile("-t_srs", "EPSG:31256")))
        self.assertEqual(streets(json.loads(result.stdout)), streets(self.convert(block())))

    def test_vrt_under_any_name(self):
        parts = self.shapefile()
        for target in self.targets:
            text = self.vrt(target)
            self.assert_untouched(text, says="no format")
            self.assert_untouched(zipped({"a.vrt": text}), says="no format")
            self.assert_untouched(zipped({**parts, "streets.shp": text}), says="damaged")
            self.assert_untouched(f"<!-- opengis.net/gml -->{text}", says="GML|no layer")

    def test_kml_links_and_entities(self):
        for target in self.targets:
            link = f"<kml><NetworkLink><Link><href>{target}</href></Link></NetworkLink></kml>"
            self.assert_untouched(link, says="network links .1. are not followed")
            self.assert_untouched(zipped({"doc.kml": link}), says="not followed")
            self.assert_untouched(f'<!DOCTYPE kml [<!ENTITY e SYSTEM "{target}">]><kml><Placemark>'
                                  "<name>&e;</name></Placemark></kml>", says="entities")

    def test_gml_schemas_links_and_entities(self):
        text = self.saved("a.gml").read_text().split("\n", 1)[1]
        for target in self.targets:
            self.assert_untouched(text.replace("a.xsd", f"{target}?SERVICE=WFS&amp;REQUEST="
                                                        "DescribeFeatureType"))
            self.assert_untouched(text.replace("<ogr:name>", f'<ogr:name xlink:href="{target}#a">'))
            self.assert_untouched(text.replace("urn:ogc:def:crs:EPSG::4326", target))
            self.assert_untouched(f'<!DOCTYPE a [<!ENTITY e SYSTEM "{target}">]>'
                                  + text.replace("Well Row", "&e;"), says="entities")

    def test_coordinate_systems_that_name_a_file(self):
        parts = self.shapefile(*UTM)
        wkt = parts["streets.prj"].decode()
        for target in self.targets:
            grid = f"+proj=utm +zone=33 +ellps=bessel +nadgrids={target}"
            extended = f'{wkt[:-1]},EXTENSION["PROJ4","{grid} +wktext"]]'
            for crs in (target, f"ESRI::{target}", f"DICT:{target},1", f"+init={target}:1", grid):
                self.assert_untouched(zipped(parts), f"--crs={crs}", says="coordinate system")
            self.assert_untouched(zipped({**parts, "streets.prj": extended}))
            self.assert_untouched(zipped({**parts, "streets.cpg": target}))
            self.assert_untouched(zipped(parts), f"--layer={target}", says="no layer")
            for crs in ({"type": "link", "properties": {"href": target, "type": "ogcwkt"}},
                        {"type": "name", "properties": {"name": target}}):
                self.assert_untouched({**block(), "crs": crs})
            self.assert_untouched({"spatialReference": {"wkt": extended}, "features": [
                {"attributes": {}, "geometry": {"paths": [[[5e5, 5e6], [5e5, 6e6]]]}}]})

    def test_views_and_virtual_tables(self):
        for target in self.targets[::3]:
            for call in ("readfile", "BlobFromFile", "ogr_datasource_load_layers", "load_extension",
                         "gdal_get_mime_type"):
                self.assert_untouched(self.view(
                    f"SELECT fid, geom, CAST({call}('{target}') AS TEXT) AS name FROM stored"))
            for module in (f"VirtualOGR(''{target}'')", f"VirtualText(''{target}'', ''UTF-8'')"):
                self.assert_untouched(self.view(
                    "SELECT fid, geom, linked.* FROM stored, linked",
                    "PRAGMA writable_schema = ON; INSERT INTO sqlite_master VALUES ('table', "
                    f"'linked', 'linked', 0, 'CREATE VIRTUAL TABLE linked USING {module}')"))

    def test_paths_in_a_zip_are_only_names(self):
        parts = self.shapefile()
        before = set(self.folder.iterdir())
        for folder in ("../" * 9 + str(self.folder), self.folder, f"/vsicurl/{self.url}"):
            files = {f"{folder}/{name}": data for name, data in parts.items()}
            result = self.assert_untouched(zipped({**files, str(self.secret): "{}"}))
            self.assertEqual(result.returncode, 0, self.messages)
        self.assertEqual(set(self.folder.iterdir()), before)


class BaitsWithoutLandlock(Baits):
    launcher = WITHOUT_LANDLOCK


class Surroundings(GisTest):
    def assert_reads(self, **options):
        content = self.saved("a.gpkg", *UTM).read_bytes()
        result = self.run_program("convert", "-", input=content, **options)
        self.assertEqual(result.returncode, 0, self.messages)
        self.assertEqual(streets(json.loads(result.stdout)), streets(self.convert(block())))

    @unittest.skipUnless(shutil.which("systemd-analyze"), "systemd is not installed")
    def test_the_units_filter_lets_the_child_confine_itself(self):
        def calls(name):
            if not name.startswith("@"):
                return {name}
            lines = tool("systemd-analyze", "syscall-filter", name).splitlines()[1:]
            return {call for line in map(str.strip, lines) if line and not line.startswith("#")
                    for call in calls(line)}
        allowed = set()
        unit = (ROOT / "packaging/arcroute.service").read_text()
        for negated, names in re.findall("^SystemCallFilter=(~?)(.*)", unit, re.MULTILINE):
            listed = {call for name in names.split() for call in calls(name)}
            allowed = allowed - listed if negated else allowed | listed
        # LeakSanitizer would hang without ptrace.
        self.assert_reads(launcher=under_filter(KILL, ALLOW, allowed),
                          env={"ASAN_OPTIONS": "detect_leaks=0"})

    @unittest.skipUnless(os.geteuid() == 0, "every other test runs without privileges")
    def test_a_copy_of_the_program_run_by_nobody(self):
        self.folder.chmod(0o755)
        copy = shutil.copy(PROGRAM, self.folder)
        self.assert_reads(executable=copy, user=65534, group=65534, extra_groups=[], cwd="/")

    def test_with_standard_descriptors_closed_and_children_ignored(self):
        def unusual():
            signal.signal(signal.SIGCHLD, signal.SIG_IGN)
            os.close(0)
            os.close(1)
        output = self.folder / "instance.json"
        self.run_program("convert", self.saved("a.gpkg"), "-o", output, preexec_fn=unusual)
        self.assertEqual(len(json.loads(output.read_text())["links"]), 4)

    def test_gdal_is_not_run_where_it_cannot_be_confined(self):
        result = self.run_program("convert", self.saved("a.gpkg"),
                                  launcher=under_filter(ALLOW, FAIL, ["seccomp"]))
        self.assertEqual(result.returncode, 1)
        self.assertIn("seccomp", self.messages)

    def test_without_gdal_the_other_formats_work_and_these_name_the_package(self):
        self.assertNotIn("gdal", tool("ldd", PROGRAM).replace(PROGRAM, ""))
        env = {"ARCROUTE_GDAL_LIBRARY": str(self.folder / "absent.so")}
        for path in (TOWN, self.saved("a.kml"), self.saved("a.geojsonl")):
            self.assertEqual(self.run_program("convert", path, env=env).returncode, 0)
        for path in (self.saved("a.gpkg"), self.saved("a.shp.zip"), self.saved("a.xlsx"),
                     self.saved("a.geojson", *UTM)):
            self.assertEqual(self.run_program("convert", path, env=env).returncode, 2)
            self.assertRegex(self.messages, r"needs GDAL; install the package libgdal\d+")


class Limits(ViewTest, ServiceTest):
    def convert_over_http(self, content):
        return self.call("POST", "/v1/convert", content)

    def assert_too_large(self, content, words):
        answer = self.convert_over_http(content)
        self.assert_problem(answer, 413, "too_large")
        self.assertRegex(answer.json["detail"], words)

    def test_what_unpacks_to_more_than_the_limit(self):
        self.start("--max-body=1M")
        zeros = bytes(3 << 20)
        bomb = zipped({"a.shp": zeros})
        understated = bomb.replace(struct.pack("<I", len(zeros)), struct.pack("<I", 100))
        for content in (bomb, understated, bz2.compress(zeros), zipped({"a.zip": bomb}),
                        zipped({f"{i}.dbf": zeros[:200000] for i in range(9)}),
                        zipped({"xl/workbook.xml": "", "xl/sharedStrings.xml": zeros})):
            self.assert_too_large(content, "limit of 1048576 bytes")
        self.assert_too_large(zipped({f"{i}": "" for i in range(10001)}), "more than 10000 files")
        wide = self.view("SELECT fid, geom, hex(zeroblob(1000000)) AS name FROM stored")
        self.assert_too_large(wide, "features take more than the limit")

    def test_a_file_that_takes_all_the_time(self):
        self.start()
        self.assert_too_large(self.endless(), "limit of 10 seconds")

    def test_a_file_that_takes_all_the_memory(self):
        self.start()
        answer = self.convert_over_http(self.view(
            "SELECT fid, geom, hex(zeroblob(400000000 + fid)) AS name FROM stored"))
        # A sanitizer's allocator ends the child instead.
        self.assertEqual(answer.status, 400 if SANITIZED else 413)
        self.assertIn("memory", answer.json["detail"])

    def test_the_child_holds_nothing_of_the_service_and_its_crash_is_an_error(self):
        self.start(env={"SECRET": "password", "GDAL_DRIVER_PATH": "/tmp"})
        with ThreadPoolExecutor() as pool:
            pending = pool.submit(self.convert_over_http, self.endless())
            child = confined_child(self.process)
            self.assertNotRegex(Path(f"/proc/{child}/environ").read_text(), "SECRET|DRIVER")
            held = [os.readlink(path) for path in Path(f"/proc/{child}/fd").iterdir()]
            self.assertEqual([name.split(":")[0] for name in held
                              if not re.search("/dev/null|proj.db|memfd", name)], ["socket"])
            os.kill(child, signal.SIGABRT)
            self.assert_problem(pending.result(), 400, "unreadable")
            self.assertIn("GDAL stopped", pending.result().json["detail"])
        self.assertEqual(children(self.process), [])
        self.assertEqual(self.convert_over_http(self.saved("a.fgb").read_bytes()).status, 200)

    def test_the_child_dies_with_its_parent(self):
        path = self.folder / "endless.gpkg"
        path.write_bytes(self.endless())
        with subprocess.Popen([PROGRAM, "convert", path]) as process:
            child = confined_child(process)
            # A stopped child uses no processor time, so its own limit cannot be what ends it.
            os.kill(child, signal.SIGSTOP)
            process.kill()
        eventually(lambda: "State:\tZ" in status(child))


class Races(GisTest, ServiceTest):
    def test_many_uploads_at_once_each_get_their_own_layer(self):
        self.start()
        files = [self.saved(f"{i}.fgb", *UTM, source=block([str(i)] * 4)).read_bytes()
                 for i in range(10)]
        with ThreadPoolExecutor(10) as pool:
            answers = pool.map(lambda content: self.call("POST", "/v1/convert", content), files)
        self.assertEqual([answer.json["links"][0]["name"] for answer in answers],
                         [str(i) for i in range(10)])
