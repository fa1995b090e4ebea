"""Runs every test: run.py BUILD [WORD]. With WORD, only the tests that have it in their name."""
import os
import subprocess
import sys
import unittest
from pathlib import Path

TESTS = Path(__file__).resolve().parent


def run_unit_tests(program):
    """Returns the numbers of cmocka tests that passed and failed."""
    done = subprocess.run([program], env=dict(os.environ, CMOCKA_MESSAGE_OUTPUT="TAP"), text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace")
    lines = done.stdout.splitlines()
    passed = sum(line.startswith("ok ") for line in lines)
    failed = sum(line.startswith("not ok ") for line in lines)
    # A sanitizer can end the program between two tests, or after the last.
    if done.returncode != 0 or passed == 0:
        print(done.stdout)
        failed = max(failed, 1)
    print(f"{program.name}: {'FAILED' if failed else 'ok'} ({passed + failed} tests)", flush=True)
    return passed, failed


def run_system_tests(word):
    """Returns the numbers that passed, failed and were skipped."""
    loader = unittest.TestLoader()
    loader.testNamePatterns = [f"*{word}*"]
    result = unittest.TextTestRunner(sys.stdout).run(loader.discover(str(TESTS / "system")))
    failures = {getattr(test, "test_case", test).id()
                for test, _ in result.failures + result.errors}
    skipped = len(result.skipped)
    return result.testsRun - len(failures) - skipped, len(failures), skipped


def main(build, word=""):
    sys.dont_write_bytecode = True
    build = Path(build).resolve()
    os.environ["PLCTERM_BUILD"] = str(build)
    counts = [run_unit_tests(build / "check/unit" / source.stem)
              for source in sorted(TESTS.glob("unit/test_*.c")) if word in source.stem]
    passed, failed, skipped = run_system_tests(word)
    passed += sum(count[0] for count in counts)
    failed += sum(count[1] for count in counts)
    print(f"{passed} passed, {failed} failed" + (f", {skipped} skipped" if skipped else ""))
    return 0 if passed > 0 and failed == 0 else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
