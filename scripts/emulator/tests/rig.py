# SPDX-License-Identifier: GPL-2.0
"""A display on a fake clock. Bytes are written in hex, as in the manuals."""

from emulator import Display, FakeClock, I2cBus

TEXT = b"abcdefghijklmnopqrstuvwxyz0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ" * 8


class Rig(Display):
    def __init__(self, model="lk204-7t-1u", **options):
        super().__init__(model, FakeClock(), **options)
        self.bus = I2cBus(self)
        self.glass.fill(b"")
        self.clear_history()

    def send(self, *parts, wait=2.0):
        """Send hex strings and bytes, let time pass, and return what came back."""
        self.receive(b"".join(bytes.fromhex(p) if isinstance(p, str) else p for p in parts))
        return self.wait(wait)

    def wait(self, seconds=0.1):
        self.clock.advance(seconds)
        answer = bytes(each.byte for each in self.sent)
        self.sent.clear()
        return answer

    def write_i2c(self, data, gap=0.001, address=0x28):
        results = []
        for byte in bytes.fromhex(data) if isinstance(data, str) else data:
            results.append(self.bus.write(address, bytes([byte])))
            self.clock.advance(gap)
        return results

    def lines(self):
        return [row.rstrip() for row in self.text()]

    def kinds(self):
        found = [violation.kind for violation in self.violations]
        self.violations.clear()
        return found
