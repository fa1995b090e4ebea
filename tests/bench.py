"""How fast and how quiet the screens are: bench.py BUILD. docs/performance.md has the method."""
import os
import pty
import random
import select
import statistics
import subprocess
import sys
import tempfile
import threading
import time
import tty
from pathlib import Path

BYTE_SECONDS = 10 / 9600
PRESSES = 100
WATCHED_SECONDS = 10
IDLE_SECONDS = 4
SCREEN, READ_MEMORY = 3, 4

PROGRAM = ('[B20]\ntype = message-text\ncover = yes\nline1 = "Cover"\nline2 = "Runs {B1.ta}"\n'
           'line3 = "Level {AI1:4}"\nline4 = "{time}"\n[outputs]\nQ1 = B1\n'
           + "".join(f"[B{n}]\ntype = on-delay\ntrg = hi\nt = 90s\n" for n in range(1, 11)))
STAIRWAY = Path(__file__).resolve().parents[1] / "examples/stairway.ini"
LARGE = "[B1]\ntype = not\nin1 = I1\n" + "".join(
    f"[B{n}]\ntype = and\nin1 = B{n - 1}\nin2 = B{n // 2}\n" for n in range(2, 1025))


class PacedLine:
    """Hands each byte on only once a wire would have carried it, and notes the services."""

    def __init__(self, device):
        self.near, self.held = os.openpty()
        tty.setraw(self.held)
        self.far = os.open(device, os.O_RDWR | os.O_NOCTTY)
        self.services = []
        threading.Thread(target=self.carry, daemon=True).start()

    def carry(self):
        while True:
            for end in select.select([self.near, self.far], [], [])[0]:
                data = os.read(end, 512)
                if end == self.near and len(data) > 13:
                    self.services.append(data[13])
                time.sleep(len(data) * BYTE_SECONDS)
                os.write(self.far if end == self.near else self.near, data)


def watch(terminal, seconds, text=None):
    """Reads what the tool draws, for that long or until `text` comes."""
    end, drawn = time.monotonic() + seconds, b""
    while select.select([terminal], [], [], max(0, end - time.monotonic()))[0]:
        drawn += os.read(terminal, 65536)
        if text and text in drawn:
            return drawn
    if text:
        sys.exit(f"bench: {text!r} never showed")
    return drawn


def measure_panel(terminal, line):
    watch(terminal, 30, b"on-delay")
    line.services.clear()
    watch(terminal, WATCHED_SECONDS)
    rate = min(map(line.services.count, (SCREEN, READ_MEMORY))) / WATCHED_SECONDS

    delays = []
    for press in range(PRESSES):
        watch(terminal, random.uniform(0.2, 0.5))
        key, text = (b"\033OD", b"ESC+ C3") if press % 2 == 0 else (b"\033OC", b"Level")
        began = time.monotonic()
        os.write(terminal, key)
        watch(terminal, 5, text)
        delays.append(1000 * (time.monotonic() - began))
    delays.sort()
    print(f"refresh of panel and I/O: {rate:.1f} a second")
    print(f"key to panel: median {statistics.median(delays):.0f} ms, "
          f"95th of {PRESSES} {delays[94]:.0f} ms, worst {delays[-1]:.0f} ms")


def cpu_seconds(process):
    fields = Path(f"/proc/{process.pid}/stat").read_text().split()
    return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")


def measure_idle(terminal, process):
    loads = []
    for screen in b"1234567":
        os.write(terminal, bytes([screen]))
        watch(terminal, 1.5)
        before = cpu_seconds(process)
        sent = len(watch(terminal, IDLE_SECONDS))
        loads.append((sent / IDLE_SECONDS, 100 * (cpu_seconds(process) - before) / IDLE_SECONDS))
    print(f"idle, on the worst screen: {max(load[0] for load in loads):.0f} bytes a second, "
          f"{max(load[1] for load in loads):.1f}% of a core")


def time_key(terminal, keys, text):
    watch(terminal, 0.3)
    began = time.monotonic()
    os.write(terminal, keys)
    watch(terminal, 30, text)
    return 1000 * (time.monotonic() - began)


def measure_large(terminal):
    watch(terminal, 30, b"same as")
    drawing = time_key(terminal, b"3", b"B1024")
    time_key(terminal, b"e\r", b"Editing")
    edit = time_key(terminal, b"aand\r", b"in8")
    print(f"1024 blocks: diagram {drawing:.0f} ms, adding a block {edit:.0f} ms")


def main(build):
    tool, runtime = Path(build).resolve() / "plcterm", Path(build).resolve() / "plcterm-device"
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        env = {"HOME": folder, "TERM": "xterm", "LANG": "C.UTF-8"}
        Path("bench.ini").write_text(PROGRAM)
        started = [subprocess.Popen([runtime, "-q", "--state", "plc", "--pty", "plc.tty"])]

        def open_screens(*words):
            terminal, far_end = pty.openpty()
            started.append(subprocess.Popen([tool, *words], env=env, stdin=far_end, stdout=far_end))
            return terminal

        try:
            subprocess.run([tool, "-p", "plc.tty", "--batch"], env=env, check=True,
                           input=b"upload bench.ini\nrun\n", capture_output=True)
            line = PacedLine("plc.tty")
            terminal = open_screens("-p", os.ttyname(line.held))
            measure_panel(terminal, line)
            os.write(terminal, f":upload {STAIRWAY} --stop\r".encode())
            watch(terminal, 30, b"verified")
            measure_idle(terminal, started[-1])
            Path("large.ini").write_text(LARGE)
            measure_large(open_screens("large.ini"))
        finally:
            for process in reversed(started):
                process.terminate()
                process.wait()


if __name__ == "__main__":
    main(*sys.argv[1:])
