"""The panel's settings on a line, and its two screens in a terminal."""
import os
import select

from harness import PATIENCE, STAIRWAY, Case
from terminal import Terminal

SETUP = "key esc down down ok"
TO_ASCII = f"{SETUP} down down down ok ok down ok down ok"


class Settings(Case):
    def test_the_address_acts_and_stays_until_an_option_overrides_it(self):
        device = self.start_device()
        self.load()
        self.batch(*f"{SETUP} down ok right right up up ok".split())
        self.assertIn("RUN", self.batch("-a", "3", "--retries", "50", "info").stdout)
        self.batch("--timeout", "100ms", "info", exits=3)
        self.end_device(device)

        device = self.start_device()
        self.assertEqual(self.mbpoll("-a", "3", "-t", "0", "-r", "0"), ["0"])
        self.end_device(device)
        self.start_device("--unit", "7")
        self.batch("-a", "7", "info")

    def test_ascii_is_chosen_on_the_panel_and_carries_a_whole_program(self):
        self.start_device()
        self.batch(*TO_ASCII.split())
        self.connection += ("--ascii", "--retries", "50")
        self.load()
        self.assertEqual(self.batch("download", "-").stdout, STAIRWAY)

    def test_ascii_frames_are_the_standard_ones(self):
        self.start_device("--ascii")
        self.connection += ("--ascii",)
        self.load()
        self.batch("set", "AF1", "4660")
        port = os.open(self.folder / "plc.tty", os.O_RDWR | os.O_NOCTTY)
        self.addCleanup(os.close, port)
        # Register 0x0C00. 01 + 03 + 0C + 01 = 11 gives EF, and 01 + 03 + 02 + 12 + 34 = 4C, B4.
        wrong_sum, other_unit = b":01030C010001EF\r\n", b":02030C010001ED\r\n"
        os.write(port, wrong_sum + other_unit + b":0103:01030c000001ef\r\n")
        reply = b""
        while not reply.endswith(b"\n") and select.select([port], [], [], PATIENCE)[0]:
            reply += os.read(port, 99)
        self.assertEqual(reply, b":0103021234B4\r\n")


class Messages(Case):
    def test_sixty_four_at_once_come_in_order_of_priority(self):
        priorities = [n * 37 % 64 + 1 for n in range(64)]
        self.write("many.ini", "".join(
            f"[B{n}]\ntype = message-text\nen = hi\npriority = {priority}\nline1 = P{priority}\n"
            for n, priority in enumerate(priorities, 1)))
        done = self.batch("--sim", "many.ini", script="step\n" + "screen\nkey down\n" * 64)
        self.assertEqual(done.stdout.split(), [f"P{n}" for n in range(64, 0, -1)])


class Patch(Case):
    def test_it_changes_just_those_lines(self):
        words = ("patch", "stairway.ini", "B1.t", "45s", "B2.line1", "Mind the step")
        self.assertIn("2 values would change", self.batch(*words, "--dry-run").stdout)
        self.assertEqual(self.read("stairway.ini"), STAIRWAY)
        self.batch(*words)
        self.assertEqual(self.read("stairway.ini"),
                         STAIRWAY.replace("30s", "45s").replace("Light is on", "Mind the step"))

    def test_one_bad_pair_changes_nothing(self):
        for pair in [("B1.ta", "1s"), ("B1.t", "soon"), ("B2.line1", "{B9}"), ("B1.t",)]:
            self.batch("patch", "stairway.ini", "B2.line3", "new", *pair, exits=2)
            self.assertEqual(self.read("stairway.ini"), STAIRWAY)


class Screens(Case):
    def open(self, more=""):
        self.write("stairway.ini", STAIRWAY + more)
        terminal = Terminal(self, "stairway.ini", env=["TERM=xterm-256color"])
        terminal.shows("same as stairway.ini")
        return terminal

    def click(self, terminal, label):
        row, line = next((row, line) for row, line in enumerate(terminal.text().splitlines())
                         if label in line)
        place = f"0;{line.index(label) + 2};{row + 1}"
        terminal.press("-l", f"\033[<{place}M\033[<{place}m")

    def test_keys_can_be_clicked(self):
        terminal = self.open()
        self.click(terminal, " ESC ")
        terminal.shows("│>Run/stop")
        self.click(terminal, " ▼ ")
        terminal.shows("│>Set Param")
        self.click(terminal, " OK ")
        terminal.shows("│T =30:00s")

    def test_plain_keys_hold_ok_and_press_the_cursor_keys(self):
        terminal = self.open('[B3]\ntype = message-text\nline1 = "Set {AF1:edit} {B4:on|off}"\n'
                             "[B4]\ntype = latching-relay\ns = C3\n")
        terminal.press("Left", "h", "Left")
        terminal.shows("│Set 0 on")
        terminal.press("o")
        terminal.shows("│Set +00000 on")
        terminal.press("Left", "Up", "Enter")
        terminal.shows("│Set 1 on")

    def test_the_backlight_and_the_cursor_show(self):
        terminal = self.open()
        terminal.press("Escape")
        terminal.shows(">Run/stop")
        terminal.press("Down", "Enter", "Enter")
        terminal.shows("T =30:00s")
        terminal.press("Right")
        terminal.shows_styled("\033[7mT =3\033[0;1;4;5m")

    def test_a_text_is_previewed_picked_sent_and_saved(self):
        terminal = self.open()
        terminal.press("i", "1", "5", "Down", "Down", "Enter")
        terminal.press("-l", "Lamp ")
        terminal.shows("│Lamp            │")
        terminal.press("Tab")
        terminal.shows("Insert which field?", "{time}")
        terminal.type("B1.t:e")
        terminal.shows("│Lamp 30:00s     │", "to: Lamp {B1.t:edit}")
        terminal.press("-l", " and more")
        terminal.shows("needs 20 columns")
        terminal.press(*["BSpace"] * 9, "Enter")
        terminal.shows('"Lamp {B1.t:edit}" changed', "RUN", "differs from")
        terminal.press("s", "Enter")
        terminal.shows("1 value changed", "same as stairway.ini")
        self.assertEqual(self.read("stairway.ini"), STAIRWAY.replace(
            '{B1.ta}"\n', '{B1.ta}"\nline3 = "Lamp {B1.t:edit}"\n'))
