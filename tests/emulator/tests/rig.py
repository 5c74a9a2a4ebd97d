# SPDX-License-Identifier: GPL-2.0
"""A display on a fake clock. Bytes are written in hex, as in the manuals."""

from emulator import COMMANDS, Display, FakeClock, I2cBus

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


def assert_has_exactly(words, model, eaten=0, **options):
    """A word is an opcode and its argument count. Other opcodes take `eaten` bytes with them."""
    counts = {int(word[:2], 16): int(word[3:]) for word in words.split()}
    for opcode in range(256):
        d = Rig(model, **options)
        d.send(bytes([0xFE, opcode]) + b"\x02" * counts.get(opcode, eaten))
        assert d.idle, hex(opcode)
        if opcode in counts:
            assert [(e.opcode, len(e.data)) for e in d.log] == [(opcode, counts[opcode])]
        else:
            assert d.kinds() == ["unsupported" if opcode in COMMANDS else "unknown"], hex(opcode)
