"""The micro:bit image that a user would flash, in QEMU."""
import json
import os
import socket
import subprocess

from harness import BUILD, PATIENCE, SITE, STAIRWAY, Case, many_timers, wait_until
from terminal import Terminal, change_a_time_and_a_text

GPIO_OUT = 0x50000504
UART_BAUD_RATE = 0x40002524
BUTTON_A, P13 = 17, 23


class Firmware(Case):
    def setUp(self):
        super().setUp()
        control, probe = self.listen("control"), self.listen("probe")
        self.start("qemu-system-arm", "-M", "microbit", "-accel", "tcg", "-display", "none",
                   "-kernel", BUILD / "firmware/microbit.elf", "-serial", "pty",
                   "-qmp", "unix:control", "-qtest", "unix:probe", "-qtest-log", "none",
                   stdout=subprocess.DEVNULL)
        self.control, self.probe = self.accept(control), self.accept(probe)
        self.ask("qmp_capabilities")
        (port,) = [device["filename"][4:] for device in self.ask("query-chardev")
                   if device["filename"].startswith("pty:")]
        # QEMU looks for a new client only once a second, unless the terminal stays open.
        self.addCleanup(os.close, os.open(port, os.O_RDWR | os.O_NOCTTY))
        self.connection = ("-p", port, "--retries", "20")

    def listen(self, name):
        server = socket.create_server(str(self.folder / name), family=socket.AF_UNIX)
        server.settimeout(PATIENCE)
        return server

    def accept(self, server):
        with server, server.accept()[0] as connection:
            connection.settimeout(PATIENCE)
            stream = connection.makefile("rw")
        self.addCleanup(stream.close)
        return stream

    def ask(self, command, until="return"):
        print(json.dumps({"execute": command}), file=self.control, flush=True)
        while True:
            answer = json.loads(self.control.readline())
            if until in answer or answer.get("event") == until:
                return answer.get("return")

    def reset(self):
        self.ask("system_reset", until="RESET")

    def tell_probe(self, line):
        print(line, file=self.probe, flush=True)
        return self.probe.readline().split()

    def pin_is_high(self, pin):
        return bool(int(self.tell_probe(f"readl {GPIO_OUT}")[1], 16) >> pin & 1)

    def drive(self, pin, level):
        answer = self.tell_probe(f"set_irq_in /machine/nrf51 unnamed-gpio-in {pin} {level}")
        self.assertEqual(answer, ["OK"])

    def test_the_main_job_survives_a_reset(self):
        self.batch("upload", "stairway.ini")
        self.batch("run")
        terminal = Terminal(self, *self.connection)
        change_a_time_and_a_text(terminal)
        terminal.quit()
        self.batch("force", "Q2", "1")
        self.reset()
        self.env["HOME"] = str(self.folder / "another laptop")
        self.batch("download", "site.ini")
        self.assertEqual(self.read("site.ini"), SITE)
        info = json.loads(self.batch("--json", "info").stdout)
        self.assertEqual((info["device"], info["state"], info["forces"]), ("microbit", "RUN", {}))

    def test_the_button_and_the_timer_drive_the_pin(self):
        self.load(STAIRWAY.replace("30s", "300ms"))
        self.assertFalse(self.pin_is_high(P13))
        self.assertIn("real terminal", self.batch("set", "I1", "1", exits=4).stderr)
        self.drive(BUTTON_A, 0)
        wait_until(lambda: self.pin_is_high(P13))
        self.assertIn("Light is on", self.batch("screen").stdout)
        self.assertEqual(self.mbpoll("-t", "0", "-r", "0", "-c", "2"), ["1", "0"])
        self.drive(BUTTON_A, 1)
        wait_until(lambda: not self.pin_is_high(P13))

        self.drive(BUTTON_A, 0)
        wait_until(lambda: self.pin_is_high(P13))
        self.batch("stop")
        self.assertFalse(self.pin_is_high(P13))

    def test_retentive_values_survive_stop_and_a_reset(self):
        self.load("[B1]\ntype = UDCF\ncnt = I1\nretentive = yes\n[B2]\ntype = UDCF\ncnt = I1\n")
        self.batch(script="set B1.count 41 B2.count 42 AF1 -3\nstop\n")
        self.reset()
        self.assertEqual(self.batch(script="run\nget B1.count B2.count AF1\n").stdout,
                         "B1.count=41\nB2.count=0\nAF1=-3\n")

    def test_what_does_not_fit_is_refused_and_costs_nothing(self):
        self.load(STAIRWAY + "Q5 = B1\n")
        self.write("loaded.ini", many_timers(256) + "[outputs]\nQ5 = B1\n")
        self.assertIn("has no Q5", self.batch("upload", "loaded.ini", "--stop").stderr)
        self.write("hungry.ini", many_timers(1024))
        self.write("wordy.ini", STAIRWAY + "".join(f"; {n ** 9 % 1000000007}\n"
                                                   for n in range(15000)))
        for name, says in [("hungry.ini", "bytes of memory"), ("wordy.ini", "its image has")]:
            self.assertIn(says, self.batch("upload", name, "--stop", exits=4).stderr)
        self.batch("diff", "loaded.ini")
        self.batch("rollback")
        self.assertEqual(self.value("lamp"), "0")

    def test_what_the_board_lacks_is_refused_by_name(self):
        for program, says in [
                ("[B1]\ntype = PTO\ntrg = I1\n[outputs]\nQ2 = B1\n", "pulse timer on Q2"),
                ("[B1]\ntype = UDCT\ncnt = I9\nfast = yes\n", "high-speed counter on I9")]:
            self.write("fast.ini", program)
            self.assertIn(says, self.batch("upload", "fast.ini", exits=4).stderr)

    def test_the_board_works_out_what_the_simulator_does(self):
        self.load("[B1]\ntype = astro-clock\nlat = -33.87\nlon = 151.21\nzone = 10\n"
                  "[B2]\ntype = sin-cos\nangle = 638\n[B3]\ntype = sqrt\nax = 20000\n"
                  "[B4]\ntype = MATH\nen = hi\nformula = (B3 - 30001) * 31999 / -32003\n"
                  "[B5]\ntype = absolute-humidity\nen = hi\nt = 253\nrh = 617\n"
                  "[B6]\ntype = memory-write\ntrg = B1\nstamp = no\n"
                  "registers = B2 B3 B4 B5 B1.ts\n")
        self.assertIn("not set", self.batch("clock", exits=4).stderr)
        self.assertIn("not set", self.batch("run").stderr)
        script = "clock 2026-06-21 12:00:00\nexpect B6 1 within 30s\nlog\n"
        on_board = self.batch(script=script).stdout
        self.assertIn(",8973,14142,15857,", on_board)
        self.reset()
        self.assertEqual(self.batch("log").stdout, on_board)
        self.connection = ("--sim", "loaded.ini")
        self.assertEqual(self.batch(script=script).stdout, on_board)

    def test_the_panel_s_line_settings_act_and_survive_a_reset(self):
        self.load()
        self.batch(*"key esc down down ok down down down ok ok ok down down ok down ok down ok"
                   .split())
        self.connection += ("--ascii", "--baud", "38400")
        self.batch("info")
        self.reset()
        self.env["HOME"] = str(self.folder / "no-cache")
        self.assertEqual(self.batch("download", "-").stdout, STAIRWAY)
        self.assertEqual(int(self.tell_probe(f"readl {UART_BAUD_RATE}")[1], 16), 0x009D5000)
