"""A bad cable: a pseudo-terminal of our own, between the tool and a device."""
import os
import select
import threading
import tty


class Relay:
    """`deliver(write, reply)` gets each burst from the device. Without a device it is silent."""

    def __init__(self, case, device=None, deliver=lambda write, reply: write(reply)):
        self.near, self.held = os.openpty()
        tty.setraw(self.held)
        self.path = os.ttyname(self.held)
        self.far = os.open(case.folder / device, os.O_RDWR | os.O_NOCTTY) if device else None
        self.deliver = deliver
        self.requests = b""
        self.is_ending = False
        self.thread = threading.Thread(target=self.carry)
        self.thread.start()
        case.addCleanup(self.close)

    def write(self, data):
        os.write(self.near, data)

    def hear(self, request):
        self.requests += request
        if self.far is not None:
            os.write(self.far, request)

    def carry(self):
        ends = [end for end in (self.near, self.far) if end is not None]
        while not self.is_ending:
            for end in select.select(ends, [], [], 0.02)[0]:
                data = os.read(end, 512)
                if end == self.near:
                    self.hear(data)
                else:
                    self.deliver(self.write, data)

    def close(self):
        self.is_ending = True
        self.thread.join()
        for end in (self.near, self.held, self.far):
            if end is not None:
                os.close(end)
