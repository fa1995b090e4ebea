"""Finding units, profiles, and one command for many units."""
import json
import os
import termios

from cable import Cable, rtu
from harness import SITE, STAIRWAY, Case
from terminal import Terminal


class Discovery(Case):
    def test_it_finds_units_rate_and_parity_and_writes_nothing(self):
        self.start_device("--unit", "3", name="a")
        self.start_device("--unit", "5", name="b")
        before = (self.folder / "a/flash").read_bytes()
        Cable(self, "a.tty", "b.tty", line=(termios.B9600, "even"))
        done = self.batch("--readonly", "--unit", "3-5", "--timeout", "400ms", "discover")
        self.assertRegex(done.stdout, r"\A--unit 3 --baud 9600 --parity even  linux, .*no program\n"
                                      r"--unit 5 --baud 9600 --parity even  linux, .*\n\Z")
        self.assertEqual((self.folder / "a/flash").read_bytes(), before)

    def test_another_makers_device_gets_only_functions_that_read(self):
        cable = Cable(self)

        def other_device(request):
            cable.asked.append(request)
            if cable.setting() == (termios.B19200, "none"):
                cable.write(rtu(f"01 {request[1] | 0x80:02x} 02"))
        cable.hear = other_device
        found = json.loads(self.batch("--json", "-a1", "--timeout", "400ms", "discover").stdout)
        self.assertEqual(found["devices"], [{"unit": 1, "baud": 19200, "parity": "none",
                                             "ascii": False, "plcterm": False}])
        self.assertEqual({request[1] for request in cable.asked}, {3, 17})

    def test_over_tcp_it_finds_the_unit(self):
        (port,) = self.start_device("--unit", "200", "--tcp", "0").ports
        self.connection = ("--tcp", f"127.0.0.1:{port}", "--timeout", "30s")
        self.assertRegex(self.batch("discover").stdout, r"\A--unit 200  linux.*\n\Z")

    def test_an_empty_line_fails_and_no_port_is_guessed(self):
        cable = Cable(self, echoes=True)
        self.assertIn("only the adapter's echo", self.batch(
            "-a1", "-b9600", "--parity=none", "--timeout=300ms", "discover", exits=3).stderr)
        self.connection = ()
        self.env["MOCK_NATIVE_PORT"] = cable.path
        cable.asked.clear()
        self.assertIn("give -p", self.batch("discover", exits=2).stderr)
        self.assertEqual(cable.asked, [])


class Profiles(Case):
    def configure(self, text):
        os.makedirs(self.folder / ".config/plcterm", exist_ok=True)
        self.write(".config/plcterm/config.ini", text)

    def test_a_profile_fills_in_what_no_flag_gives(self):
        self.start_device("--unit", "4")
        self.configure("[config]\nversion = 1\n[profile Pump house]\nport = plc.tty\nunit = 4\n"
                       "baud = 19200\nparity = even\nreadonly = yes\n"
                       "[profile home]\nsim = ~/stairway.ini\n")
        self.connection = ("--profile", "home")
        self.assertIn("lamp=0", self.batch("get", "lamp").stdout)
        self.connection = ("--profile", "pump house")
        self.assertIn("19200 8E1 unit 4", self.batch("info").stdout)
        self.assertIn("4800 8E1 unit 4", self.batch("-b", "4800", "info").stdout)
        self.assertIn("--readonly", self.batch("stop", exits=4).stderr)
        self.assertIn("lamp=0", self.batch("--sim", "stairway.ini", "get", "lamp").stdout)
        terminal = Terminal(self)
        terminal.shows("Profile         Pump house")
        terminal.press("Enter")
        terminal.shows("19200 8E1 unit 4")

    def test_faults_name_their_line(self):
        for text, message in [("[profile b]\n", "no profile 'a'"),
                              ("[profile a]\nbaudd = 1\n", ":2: no key 'baudd'; did you mean"),
                              ("[profile a]\n\nbaud = 7\n", ":3: --baud"),
                              ("[profile a]\nforce = yes\n", ":2: no key 'force'"),
                              ("[profile a]\n[profil b]\n", ":2: no section [profil b]"),
                              ("[config]\nbaud = 300\n", ":2: no key 'baud' here"),
                              ("[config]\nversion = 2\n", ":2: this plcterm reads version 1")]:
            self.configure(text)
            self.assertIn(message, self.batch("--profile", "a", "info", exits=2).stderr)


class Fleets(Case):
    def setUp(self):
        super().setUp()
        for unit in (1, 2):
            self.start_device("--unit", unit, name=f"plc{unit}")
        Cable(self, "plc1.tty", "plc2.tty")

    def results(self, *words, **more):
        return [json.loads(line) for line in self.batch("--json", *words, **more).stdout
                .splitlines()]

    def test_an_upload_tells_for_each_whether_it_changed_anything(self):
        self.batch("--unit", "2", "upload", "stairway.ini")
        for flags, changes in [(["--dry-run"], [True, False]), ([], [True, False]),
                               ([], [False, False])]:
            results = self.results("--unit", "1-2", *flags, "upload", "stairway.ini")
            self.assertEqual([(each["unit"], each["changed"], each["exit"]) for each in results],
                             [(1, changes[0], 0), (2, changes[1], 0)])

    def test_a_dead_unit_fails_the_run_but_not_the_others(self):
        done = self.batch("--unit", "1,12,2", "--timeout", "400ms", exits=3,
                          script="upload stairway.ini\nrun\nget B1.t\n")
        self.assertRegex(done.stdout, r"(?s)unit 1: B1.t=30s\nunit 1: done\n"
                                      r"unit 12: failed \(exit 3\): line 1: no reply.*"
                                      r"unit 2: B1.t=30s\nunit 2: done\n")
        self.assertIn("these failed: 12", done.stderr)

    def test_each_unit_downloads_to_its_own_file(self):
        self.write("site.ini", SITE)
        self.batch("-a1", "upload", "stairway.ini")
        self.batch("-a2", "upload", "site.ini")
        self.assertIn("{unit}", self.batch("-a1,2", "download", "all.ini", exits=2).stderr)
        self.batch("-a1,2", "download", "plc-{unit}.ini")
        self.assertEqual((self.read("plc-1.ini"), self.read("plc-2.ini")), (STAIRWAY, SITE))
        self.batch("-a1,2", "diff", "plc-{unit}.ini")
        self.assertEqual([each["changed"] for each in
                          self.results("-a1,2", "upload", "plc-{unit}.ini")], [False, False])
        self.assertEqual([each["exit"] for each in self.results("-a1,2", "diff", "site.ini",
                                                                exits=1)], [1, 0])

    def test_a_slip_in_a_script_stops_it_before_the_first_unit(self):
        self.assertIn("line 2", self.batch("-a1,2", script="upload stairway.ini\nrnu\n",
                                           exits=2).stderr)
        self.assertEqual([each["program"] for each in self.results("-a1,2", "info")], [None, None])
