"""why and watch, on every example and on a line."""
import json
import subprocess

from harness import PLCTERM, ROOT, Case
from terminal import Terminal


class Why(Case):
    def test_every_block_of_every_program_has_an_answer(self):
        for path in [*ROOT.glob("examples/*.ini"), *ROOT.glob("tests/scripts/*.ini")]:
            blocks = [line.strip()[1:-1] for line in path.read_text().splitlines()
                      if line.startswith("[B") and line.strip().endswith("]")]
            script = "step 2\n" + "".join(f"why {block} --json\n" for block in blocks)
            answers = self.batch("--sim", path, script=script).stdout.splitlines()
            self.assertEqual(len(answers), len(blocks), path)
            for answer in answers:
                for reason in json.loads(answer)["reasons"]:
                    self.assertRegex(reason["text"], r" is .+: \w", path)

    def test_a_long_chain_is_cut_and_says_so(self):
        self.write("chain.ini", "[B1]\ntype = not\nin1 = I1\n" + "".join(
            f"[B{n}]\ntype = not\nin1 = B{n - 1}\n" for n in range(2, 301)))
        lines = self.batch("--sim", "chain.ini", "why", "B300").stdout.splitlines()
        self.assertEqual((len(lines), lines[-1][:14]), (101, "There is more;"))

    def test_one_key_asks_it_on_the_monitor(self):
        terminal = Terminal(self, "--readonly", "stairway.ini")
        terminal.shows("same as")
        terminal.press("2", "Down", "w")
        terminal.shows("lamp (Q1) is off: it follows run_on (B1)",
                       "it waits for button (I1) to come on")


class Watch(Case):
    def test_rows_arrive_while_it_runs(self):
        self.start_device()
        self.load()
        watch = self.start(PLCTERM, *self.connection, "--batch", "watch", "lamp", "B1.t",
                           "--interval", "10m", stdout=subprocess.PIPE, text=True)
        self.assertEqual(watch.stdout.readline(), "time,seconds,lamp,B1.t\n")
        self.assertRegex(watch.stdout.readline(), r"^20\d\d-\d\d-\d\d [\d:.]{12},[\d.]+,0,30000$")

    def test_refusals_name_the_remedy(self):
        for words, remedy in [("watch Q1", "add --count"), ("watch B2.line1 --count 1", "'get'"),
                              ("get Q1 --count 1", "are for watch"),
                              ("watch Q1 --count 1 --vcd --json", "give one")]:
            self.assertIn(remedy, self.batch("--sim", "stairway.ini", *words.split(),
                                             exits=2).stderr)
