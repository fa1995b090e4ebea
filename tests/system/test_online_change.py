"""Online change and the record of events, as a user meets them."""
import json

from harness import STAIRWAY, Case
from terminal import Terminal

LONGER = STAIRWAY.replace("t = 30s", "t = 40s") + "\n[B9]\ntype = on-delay\n"


class OnlineChange(Case):
    connection = ("--sim", "stairway.ini")

    def test_a_running_timer_goes_on_under_its_new_preset(self):
        self.write("longer.ini", LONGER)
        done = self.batch(script="set I1 1\nstep\nset I1 0\nwait 20s\nupload longer.ini --online\n"
                                 "expect Q1 1\nwait 19s\nexpect Q1 1\nwait 2s\nexpect Q1 0\n"
                                 "diff longer.ini\nrollback\ndiff stairway.ini\n")
        self.assertIn("2 blocks of 3 kept their state", done.stderr)

    def test_it_says_what_will_not_go_on(self):
        self.write("other.ini", "[B1]\ntype = on-delay\n")
        done = self.batch(script="force I2 1\nupload other.ini --online --dry-run\n"
                                 "diff stairway.ini\n")
        for part in ["a fixed setting changes: B1", "go to 0: Q1", "runs with 1 force"]:
            self.assertIn(part, done.stderr)

    def test_refusals(self):
        self.write("logo.ini", "[program]\ndialect = logo\n")
        self.assertIn("--online", self.batch("upload", "logo.ini", exits=4).stderr)
        self.assertIn("keep the dialect",
                      self.batch("upload", "logo.ini", "--online", exits=4).stderr)
        self.batch("upload", "logo.ini", "--online", "--stop", exits=2)
        self.batch("stop", "--online", exits=2)


class Events(Case):
    def test_each_kind_is_listed_with_its_time(self):
        self.write("longer.ini", LONGER)
        done = self.batch("--sim", "stairway.ini", "-q", script=(
            "wait 1m\nset B1.t 45s\nforce Q2 1\nunforce Q2\nwait 1s\nstop\npower-cycle\nevents\n"))
        self.assertEqual(done.stdout.splitlines(), [
            "2024-01-01 00:00:00  power-up, in STOP",
            "2024-01-01 00:00:00  upload, the program now in use",
            "2024-01-01 00:00:00  RUN",
            "2024-01-01 00:01:00  edit B1.t = 45s",
            "2024-01-01 00:01:00  force Q2 = 1",
            "2024-01-01 00:01:00  unforce Q2",
            "2024-01-01 00:01:01  STOP",
            "2024-01-01 00:01:01  power-up, in STOP"])

    def test_they_outlive_a_killed_device_and_show_on_the_screen(self):
        device = self.start_device()
        self.load()
        self.write("longer.ini", LONGER)
        self.batch(script="force Q2 1\nupload --online longer.ini\n" + "set B1.t 5s\n" * 14)
        device.kill()
        device.wait()
        self.start_device()
        events = json.loads(self.batch("events", "--json").stdout)["events"]
        self.assertEqual([event["kind"] for event in events],
                         ["power-up", "program", "run", "force", "program"] + ["edit"] * 14 +
                         ["power-up"])
        self.assertEqual([event["number"] for event in events], list(range(20)))
        terminal = Terminal(self, *self.connection)
        terminal.shows("Stairway")
        terminal.press("7")
        terminal.shows("power-up, in RUN", "edit B1.t = 5s", "connected")
