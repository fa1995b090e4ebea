"""A bus of the test's own between the tool and any number of devices, with a cable's faults."""
import os
import select
import struct
import termios
import time

from relay import Relay


def rtu(text):
    """The frame for these hex digits, with the CRC as the Modbus serial line guide gives it."""
    data, crc = bytes.fromhex(text), 0xFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    return data + struct.pack("<H", crc)


# A fault takes the function that passes bytes on, and a frame.

def sound(write, frame):
    write(frame)


def dropped(write, frame):
    pass


def corrupted(write, frame):
    middle = len(frame) // 2
    write(frame[:middle] + bytes([frame[middle] ^ 0x10]) + frame[middle + 1:])


def cut_short(write, frame):
    write(frame[:-2])


def delayed(seconds):
    def fault(write, frame):
        time.sleep(seconds)
        write(frame)
    return fault


def in_bursts(size, *pauses):
    def fault(write, frame):
        for number, start in enumerate(range(0, len(frame), size)):
            time.sleep(pauses[number % len(pauses)] if start > 0 else 0)
            write(frame[start:start + size])
    return fault


class Cable(Relay):
    """
    `faults` yields what befalls each frame in turn, whichever way it goes. With `line`, the devices
    understand only that rate and parity. Each device hears the others.
    """

    def __init__(self, case, *devices, faults=(), echoes=False, line=None):
        self.devices = [os.open(case.folder / name, os.O_RDWR | os.O_NOCTTY) for name in devices]
        self.faults, self.echoes, self.line = iter(faults), echoes, line
        self.asked, self.answered, self.damaged = [], [], 0
        super().__init__(case)
        case.connection = ("-p", self.path)

    def setting(self):
        """A pseudo-terminal keeps no parity bit, but does keep the setting to check one."""
        inputs, _, control, _, rate, _, _ = termios.tcgetattr(self.held)
        parity = "odd" if control & termios.PARODD else "even"
        return rate, parity if inputs & termios.INPCK else "none"

    def spread(self, frame, source):
        def write(data):
            for end in [self.near, *self.devices]:
                if end != source:
                    os.write(end, data)
        fault = next(self.faults, sound)
        self.damaged += fault is not sound
        fault(write, frame)

    def hear(self, request):
        self.asked.append(request)
        if self.echoes:
            self.write(request)
        if self.line in (None, self.setting()):
            self.spread(request, self.near)

    def carry(self):
        while not self.is_ending:
            for end in select.select([self.near, *self.devices], [], [], 0.02)[0]:
                try:
                    frame = os.read(end, 1024)
                except OSError:
                    frame = b""
                if not frame:  # the device has ended
                    self.devices.remove(end)
                    os.close(end)
                elif end == self.near:
                    self.hear(frame)
                else:
                    self.answered.append(frame)
                    self.spread(frame, end)

    def close(self):
        super().close()
        for end in self.devices:
            os.close(end)
