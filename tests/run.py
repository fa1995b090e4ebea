"""Runs every test: run.py BUILD [WORD]. With WORD, only the tests that have it in their name."""
import io
import os
import subprocess
import sys
import time
import unittest
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path

TESTS = Path(__file__).resolve().parent
# These start first, or the run would end with one of them alone.
LONGEST = ("test_power_cuts", "test_packages", "test_scripts", "test_engine", "test_firmware")


def run_unit_tests(program):
    """Returns the numbers of cmocka tests that passed, failed and were skipped, and a report."""
    done = subprocess.run([program], env=dict(os.environ, CMOCKA_MESSAGE_OUTPUT="TAP"), text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace")
    lines = done.stdout.splitlines()
    passed = sum(line.startswith("ok ") for line in lines)
    failed = sum(line.startswith("not ok ") for line in lines)
    # A sanitizer can end the program between two tests, or after the last.
    if done.returncode != 0 or passed == 0:
        failed = max(failed, 1)
    return passed, failed, 0, done.stdout


def system_tests(word):
    """Returns the tests by the name of their class. One that cannot be imported fails there."""
    loader = unittest.TestLoader()
    loader.testNamePatterns = [f"*{word}*"]
    classes = {}
    suites = [loader.discover(str(TESTS / "system"))]
    while suites:
        for item in suites.pop(0):
            if isinstance(item, unittest.TestSuite):
                suites.append(item)
            else:
                classes.setdefault(item.id().rsplit(".", 1)[0], []).append(item)
    return classes


def run_system_tests(name, word):
    report = io.StringIO()
    result = unittest.TextTestRunner(report).run(unittest.TestSuite(system_tests(word)[name]))
    failures = {getattr(test, "test_case", test).id()
                for test, _ in result.failures + result.errors}
    skipped = len(result.skipped)
    return (max(result.testsRun - len(failures) - skipped, 0), len(failures), skipped,
            report.getvalue())


def timed(run, *arguments):
    began = time.monotonic()
    return *run(*arguments), time.monotonic() - began


def main(build, word=""):
    sys.dont_write_bytecode = True
    build = Path(build).resolve()
    os.environ["PLCTERM_BUILD"] = str(build)
    totals = [0, 0, 0]
    jobs = {name: (run_system_tests, name, word) for name in system_tests(word)}
    units = sorted(f"{path.parent.name}/{path.stem}" for path in TESTS.glob("unit/*/test_*.c"))
    jobs |= {name: (run_unit_tests, build / "check/unit" / name) for name in units if word in name}
    # Half of a system test's time is spent waiting for a line or a terminal.
    with ProcessPoolExecutor(2 * len(os.sched_getaffinity(0))) as pool:
        names = {pool.submit(timed, *jobs[name]): name
                 for name in sorted(jobs, key=lambda name: not Path(name).name.startswith(LONGEST))}
        for future in as_completed(names):
            *counts, report, seconds = future.result()
            totals = [total + count for total, count in zip(totals, counts)]
            print(f"{report if counts[1] else ''}{names[future]}: "
                  f"{'FAILED' if counts[1] else 'ok'} ({sum(counts)} tests, {seconds:.0f} s)",
                  flush=True)
    passed, failed, skipped = totals
    print(f"{passed} passed, {failed} failed" + (f", {skipped} skipped" if skipped else ""))
    return 0 if passed > 0 and failed == 0 else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
