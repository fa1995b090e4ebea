"""Making and changing a program by keys alone."""
import os
import signal

from harness import STAIRWAY, Case, wait_until
from terminal import Terminal


class Editor(Case):
    def open(self, **more):
        self.terminal = terminal = Terminal(self, "stairway.ini", **more)
        terminal.shows("same as")
        terminal.press("3", "e", "Enter")
        terminal.shows("Editing stairway.ini", "0 faults")
        return terminal

    def go_to(self, section):
        self.terminal.press("/")
        self.terminal.type(section)
        self.terminal.shows(f"▶{section}")

    def save(self):
        self.terminal.press("s")
        self.terminal.shows("Saved")

    def test_a_working_program_from_nothing(self):
        self.start_device()
        self.terminal = terminal = Terminal(self, *self.connection)
        terminal.shows("holds no program")
        terminal.press("3", "e")
        terminal.type("new.ini")
        terminal.press("a")
        terminal.type("on-delay")
        terminal.shows("▶B1 on-delay", "trg")
        terminal.press("Enter")
        terminal.shows("trg = ?", "I1")
        self.assertNotIn("AI1", terminal.text())
        terminal.type("I1")
        terminal.press("Down", "Down", "Enter")
        terminal.type("soon")
        terminal.shows("1 fault", "!t ")
        terminal.press("Enter")
        terminal.type("50ms")
        terminal.press("a")
        terminal.type("and")
        for source in ["B1", "!I2"]:
            terminal.press("Enter")
            terminal.type(source)
            terminal.press("Down")
        terminal.press("o")
        terminal.type("Q1")
        terminal.type("B2")
        terminal.shows("0 faults, 0 warnings")
        self.save()
        self.assertEqual(self.read("new.ini"),
                         "[program]\ndialect = xlogic\n\n[names]\n\n[outputs]\nQ1 = B2\n\n"
                         "[B1]\ntype = on-delay\ntrg = I1\nt = 50ms\n\n"
                         "[B2]\ntype = and\nin1 = B1\nin2 = !I2\n")
        terminal.press("u", "Enter")
        terminal.shows("verified")
        terminal.press("r", "y")
        terminal.shows("RUN")
        terminal.press("1", "i", "1")
        terminal.shows("│Q:1.")
        terminal.quit()

    def test_renaming_and_renumbering_follow_every_use(self):
        text = STAIRWAY.replace("Q1 = B1", "Q1 = run_on").replace("lamp = B1", "lamp = run_on")
        self.write("stairway.ini", text.replace("\n", "\r\n"))
        terminal = self.open()
        self.go_to("B1")
        terminal.press("N")
        terminal.type("2")
        terminal.shows("Nothing has changed")
        terminal.press("N")
        terminal.type("7")
        terminal.press("Down", "Enter")
        terminal.type("timer")
        terminal.shows("▶B7 timer", "0 faults")
        self.save()
        wanted = text.replace("[B1]", "[B7]").replace("= B1", "= B7").replace("{B1", "{B7")
        self.assertEqual((self.folder / "stairway.ini").read_bytes().decode(),
                         wanted.replace("= run_on", "= timer").replace("\n", "\r\n"))

    def test_a_deleted_block_leaves_faults_and_undo_brings_it_back(self):
        terminal = self.open()
        self.go_to("B1")
        terminal.press("X")
        terminal.shows("(unsaved)", "3 faults")
        terminal.press("q")
        terminal.shows("unsaved changes")
        terminal.press("n", "z")
        terminal.hides("(unsaved)")
        terminal.press("y")
        terminal.shows("3 faults")
        terminal.press("z")
        terminal.quit()
        self.assertEqual(self.read("stairway.ini"), STAIRWAY)

    def test_the_outside_editor_gets_the_block_s_line(self):
        self.write("ed", '#!/bin/sh\nsed -i "${2#+}s/.*/&  ; $1/" "$3"\n')
        os.chmod(self.folder / "ed", 0o755)
        terminal = self.open(env=["EDITOR=./ed 'was here'"])
        self.go_to("B2")
        terminal.press("E")
        terminal.shows("(unsaved)")
        self.save()
        self.assertEqual(self.read("stairway.ini"), STAIRWAY.replace("[B2]", "[B2]  ; was here"))
        self.assertFalse((self.folder / "stairway.ini.unsaved").exists())

    def test_a_file_that_another_has_changed_is_not_replaced_unasked(self):
        terminal = self.open()
        self.write("stairway.ini", STAIRWAY + "; theirs\n")
        terminal.press("s")
        terminal.shows("has changed since")
        terminal.press("n")
        terminal.quit()
        self.assertIn("theirs", self.read("stairway.ini"))

    def test_edits_outlive_a_dropped_connection(self):
        terminal = self.open()
        terminal.press("Enter")
        terminal.type("Cellar")
        terminal.shows("(unsaved)")
        os.kill(terminal.process_id(), signal.SIGHUP)
        wait_until((self.folder / "stairway.ini.unsaved").exists)
        terminal.ends()

        self.start_device()
        self.terminal = terminal = Terminal(self, *self.connection)
        terminal.shows("holds unsaved edits")
        terminal.press("y")
        self.save()
        self.assertEqual(self.read("stairway.ini"), STAIRWAY.replace("= Stairway", "= Cellar"))

    def test_a_number_that_is_used_twice_can_be_repaired(self):
        twins = "[B1]\ntype = not\nin1 = I1\n[B1]\ntype = not\nin1 = I2\n[outputs]\nQ1 = B1\n"
        self.write("twins.ini", twins)
        self.terminal = terminal = Terminal(self, "stairway.ini")
        terminal.shows("same as")
        terminal.press("3", "e")
        terminal.type("twins.ini")
        terminal.press("Right")
        terminal.shows("▶outputs", "1 fault")
        terminal.press("Left", "N")
        terminal.type("5")
        # Enter twice keeps the type as it is.
        terminal.press("Enter", "Enter")
        self.save()
        self.assertEqual(self.read("twins.ini"), twins.replace("I1\n[B1]", "I1\n[B5]"))
