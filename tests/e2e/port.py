# SPDX-License-Identifier: GPL-2.0
"""The port as a program meets it, for the tests of each part of that."""

import os
import select
import struct
import termios

from qemu.channel import TIMEOUT_S
from qemu.guest import File, wait_until
from qemu.lcd import Lcd
from scene import hold_key, sync

# The port's two names: /dev/ttyMO<n> on any link, and the tty that a display is wired to.
WAYS = ("serdev-ttymo", "usb-wired", "i2c-ttymo")
TERMIOS = struct.Struct("4IB19s")
NONBLOCKING = os.O_RDWR | os.O_NONBLOCK
READ_TYPE = b"\xfe\x37"


def path_of(lcd: Lcd, way: str) -> str:
    return f"/dev/{lcd.link.name}" if way.endswith("wired") else lcd.ttymo


def link_of(way: str) -> str:
    return way.rpartition("-")[0]


def counter(lcd: Lcd, name: str) -> int:
    """One of the driver's counters in debugfs."""
    top = "/sys/kernel/debug/matrix-orbital"
    folder, = (each for each in lcd.guest.listdir(top) if each.endswith(lcd.link.name))
    return int(lcd.guest.read(f"{top}/{folder}/{name}"))


def _press(lcd: Lcd, key: str) -> None:
    """While another key is down, the driver may poll for as long as that lasts."""
    if lcd.display.keypad.held:
        lcd.display.press(key)
    else:
        hold_key(lcd, key)


def key_event(lcd: Lcd, key: str, down: bool) -> None:
    """Press or release a key, and wait until the driver has dealt with that."""
    before = counter(lcd, "keys")
    if down:
        _press(lcd, key)
    else:
        lcd.display.release(key)
    wait_until(lambda: counter(lcd, "keys") > before, f"the driver to see {key}")


def tap(lcd: Lcd, keys: str) -> None:
    for key in keys:
        before = counter(lcd, "keys")
        with lcd.display.lock:
            _press(lcd, key)
            lcd.display.release(key)
        wait_until(lambda: counter(lcd, "keys") >= before + 2, f"the driver to see {key}")


class Program:
    """Has the port open. Bytes are given as such, or in hex."""

    def __init__(self, lcd: Lcd, way: str, flags: int = os.O_RDWR) -> None:
        self.lcd, self.path = lcd, path_of(lcd, way)
        self.file: File = lcd.guest.open(self.path, flags)

    def write(self, *parts: str | bytes) -> None:
        rest = b"".join(bytes.fromhex(part) if isinstance(part, str) else part for part in parts)
        while rest := rest[self.file.write(rest):]:
            pass

    def read(self, count: int) -> bytes:
        data = b""
        while len(data) < count:
            assert self.file.poll(select.POLLIN, TIMEOUT_S), f"only {data!r} came"
            data += self.file.read(count - len(data))
        return data

    def unread(self) -> int:
        return int.from_bytes(self.file.ioctl(termios.FIONREAD, bytes(4)), "little")

    def send(self, *parts: str | bytes) -> None:
        """Write, and wait until the display shows the result. This neither reads nor polls."""
        self.write(*parts)
        self.file.ioctl(termios.TCSETSW, self.file.ioctl(termios.TCGETS, bytes(TERMIOS.size)))
        sync(self.lcd)

    def take_all(self) -> bytes:
        """Read all keys so far. The answer to a question shows that no more are on their way."""
        self.write(READ_TYPE)
        data = b""
        while not data.endswith(bytes([self.lcd.display.type_byte])):
            data += self.read(1)
        return data[:-1]

    def set_read_mode(self, minimum: int, tenths: int) -> None:
        *flags, line, control = TERMIOS.unpack(self.file.ioctl(termios.TCGETS, bytes(TERMIOS.size)))
        control = bytearray(control)
        control[termios.VMIN], control[termios.VTIME] = minimum, tenths
        self.file.ioctl(termios.TCSETS, TERMIOS.pack(*flags, line, bytes(control)))


class Reader:
    """A process that sleeps in read() on the port for as long as it lives."""

    def __init__(self, program: Program) -> None:
        self._program, self._taken = program, 0
        self.job = program.lcd.guest.start(f"exec cat {program.path}")
        assert self.take(0) == b""

    def take(self, count: int) -> bytes:
        """The next bytes that it reads. The answer to a question shows that no more came."""
        self._program.write(READ_TYPE)
        end = self._taken + count + 1
        wait_until(lambda: len(self.job.output()) >= end,
                   lambda: f"{count + 1} bytes, not {self.job.output()[self._taken:]!r}")
        data, self._taken = self.job.output()[self._taken:], end
        assert data[count:] == bytes([self._program.lcd.display.type_byte]), data
        return data[:count]
