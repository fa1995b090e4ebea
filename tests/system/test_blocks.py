"""What the blocks need beyond the simulator: a device's clock, its log, its map and its changes."""
import datetime
import json

from harness import ROOT, Case

CHANGED = """\
[B1]
type = analog-math
en = hi
formula = (AI1 - 200) * 125 / 100  ; per cent

[B2]
type = weekly-timer
cam1 = Mon-Fri 6:30 8:00

[B3]
type = analog-watchdog
en = I1
ax = AI1
delta = 30

[B4]
type = cam-control
table = 10000000 01000000
"""


class OnADevice(Case):
    def setUp(self):
        super().setUp()
        self.device = self.start_device()

    def restart(self):
        self.end_device(self.device)
        self.device = self.start_device()

    def clock(self):
        return datetime.datetime.fromisoformat(self.batch("clock").stdout.strip())

    def test_the_clock_and_its_rule_outlast_a_restart(self):
        self.env["TZ"] = "XXX-5"
        self.restart()
        local = datetime.datetime.now(datetime.timezone(datetime.timedelta(hours=5)))
        self.assertAlmostEqual(self.clock(), local.replace(tzinfo=None),
                               delta=datetime.timedelta(minutes=10))
        self.batch(script="clock 2031-07-01 12:00:00\nclock summer us\n")
        self.restart()
        self.assertEqual(str(self.clock())[:13], "2031-07-01 12")
        info = json.loads(self.batch("--json", "clock").stdout)
        self.assertEqual((info["summer_rule"], info["summer_time"]), ("us", True))
        self.batch("--readonly", "clock", "now", exits=4)
        self.batch("clock", "2031-02-29", "12:00", exits=2)
        self.batch("clock", "now")
        self.assertEqual(self.clock().year, local.year)

    def test_the_log_outlasts_its_program(self):
        self.load("[program]\ndialect = apb\n[B0]\ntype = memory-write\ntrg = I0\nstamp = no\n"
                  "registers = AI0 DW1\n")
        self.batch(script="set AI0 2.5 DW1 -70000 I0 1\nexpect B0 1 within 30s\n")
        self.batch("upload", "stairway.ini", "--stop")
        self.restart()
        self.assertEqual(self.batch("log").stdout, "time,AI0,DW1\n,2.50,-70000\n")
        self.assertEqual(json.loads(self.batch("--json", "log").stdout)["records"],
                         [{"time": None, "file": "", "title": "",
                           "values": {"AI0": 2.5, "DW1": -70000}}])
        self.batch("clear-log", exits=4)
        self.batch("clear-log", "--force")
        self.assertEqual(self.batch("log").stdout, "time\n")

    def test_changes_are_patched_in_where_they_were_written(self):
        self.load(CHANGED)
        self.batch(script="set B1.v2 -150 B1.v4 50 B3.d1 40\nset B2.cam1 sat,sun 16:30 -\n"
                          "set B2.cam3 daily - 23:00 B4.table 10000000 00000000 00000001\n")
        self.batch("set", "B1.op1", "+", exits=4)
        self.restart()
        self.assertEqual(self.batch("download", "-").stdout, (
            CHANGED.replace("200) * 125 / 100", "-150) * 125 / 50")
            .replace("Mon-Fri 6:30 8:00", "sat,sun 16:30 -\ncam3 = daily - 23:00")
            .replace("delta = 30", "delta = 40\nd2 = 30")
            .replace("01000000\n", "00000000 00000001\nsteps = 2\n")))
        self.batch(script="expect B1 375 within 30s\nexpect B3.d2 30\n")
        self.assertIn("B2.cam3", self.batch("diff", "loaded.ini", exits=1).stdout)

    def test_a_change_in_a_user_defined_block_goes_to_that_use(self):
        program = (ROOT / "tests/scripts/user-blocks.ini").read_text()
        self.load(program)
        self.batch(script="set fan.delay 1m B7.B1.delay 2s B7.B3.B3.on 9 B5.B3.off 1\n")
        self.assertEqual(self.batch("download", "-").stdout, (
            program.replace("50ms\nretentive = yes", "1m\nretentive = yes\nB3.off = 1")
            .replace("B1.B2.t = 10ms", "B1.B2.t = 2s\nB3.B3.on = 9")))

    def test_each_dialect_answers_at_its_own_addresses(self):
        self.load("[program]\nmodel = PR-18\n[B3]\ntype = AMPT\nax = -5\n[B4]\ntype = select\n"
                  "ax = 70000\n[outputs]\nQ11 = hi\n")
        self.batch("expect", "Q11", "1", "within", "30s")
        self.assertEqual(self.mbpoll("-t", "4:hex", "-r", "1537", "-c", "4"),
                         ["0x0000", "0xFFFB", "0x7FFF", "0x0000"])
        self.assertEqual(self.mbpoll("-t", "0", "-r", "7", "-c", "2"), ["0", "1"])

        self.write("logo.ini", "[program]\ndialect = logo\n[outputs]\nQ20 = M64\n")
        self.batch(script="upload logo.ini --stop\nset AI8 77\n")
        self.mbpoll("-t", "0", "-r", "8319", "=", "1")
        self.batch("expect", "Q20", "1", "within", "30s")
        self.assertEqual(self.mbpoll("-t", "0", "-r", "8210", "-c", "2"), ["0", "1"])
        self.assertEqual(self.mbpoll("-t", "3", "-r", "7"), ["77"])

        self.write("apb.ini", "[program]\ndialect = apb\n[outputs]\nDW255 = 0x00010002\n")
        self.batch(script="upload apb.ini --stop\nset I1D 1\nexpect D510 2 within 30s\n")
        self.assertEqual(self.mbpoll("-t", "4", "-r", str(0x49FE), "-c", "2"), ["2", "1"])
        self.assertEqual(self.mbpoll("-t", "0", "-r", str(0x11C), "-c", "2"), ["0", "1"])
        self.mbpoll("-t", "4", "-r", str(0x49FF), "=", "5", exits=1)
