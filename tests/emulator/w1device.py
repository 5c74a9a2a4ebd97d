# SPDX-License-Identifier: GPL-2.0
"""What all 1-Wire devices share: time slots, and the ROM commands that select one."""

from typing import Callable, Generator

from .clock import Action
from .w1bits import bits_of, crc8

READ_ROM, MATCH_ROM, SKIP_ROM, SEARCH, ALARM_SEARCH, RESUME = 0x33, 0x55, 0xCC, 0xF0, 0xEC, 0xA5

# Yields the level that the device leaves on the bus in a slot, and is sent the level on the bus.
# The level is a function where it depends on the time of the slot.
Level = int | Callable[[], int]
Script = Generator[Level, int, None]
Reading = Generator[Level, int, int]


def send(data: bytes) -> Script:
    for bit in bits_of(data):
        yield bit


def receive_bits(count: int) -> Reading:
    value = 0
    for shift in range(count):
        value |= (yield 1) << shift
    return value


class W1Device:
    """A chip gives its FAMILY and its _function(), and may extend power_up()."""

    FAMILY: int
    RESUMES = False

    def __init__(self, serial: int) -> None:
        if not 0 <= serial < 1 << 48:
            raise ValueError("a serial number has 48 bits")
        body = bytes([self.FAMILY]) + serial.to_bytes(6, "little")
        self.rom = body + bytes([crc8(body)])
        self.name = f"{self.FAMILY:02x}-{serial:012x}"      # as in /sys/bus/w1/devices
        self.transactions: list[bytes] = []     # what it took in each time that it was selected
        # The bus replaces these. `after` runs an action so many seconds after the present slot.
        self.now: Callable[[], float] = lambda: 0.0
        self.after: Callable[[float, Action], None] = lambda seconds, action: action()
        self.power_up()

    # What the bus does to it

    def power_up(self) -> None:
        self._resumable = False
        self.interrupt()

    def deselect(self) -> None:
        self._script: Script | None = None
        self._level: Level = 1

    def interrupt(self) -> None:
        """The line has been low for long: a reset, or the loss of the bus."""
        self.deselect()

    def reset(self) -> None:
        self.interrupt()
        self._script = self._session()
        self._level = next(self._script)

    def searched(self, last: bool) -> None:
        """The bridge has searched the whole bus. `last` if that ended with this device."""
        self.interrupt()
        self._resumable = last

    def level(self) -> int:
        return self._level() if callable(self._level) else self._level

    def slot(self, level: int) -> None:
        if self._script:
            try:
                self._level = self._script.send(level)
            except StopIteration:
                self.deselect()

    # For the chips

    def _alarmed(self) -> bool:
        """Does it answer an alarm search? This is asked at each ROM command."""
        return False

    def _function(self, command: int) -> Script:
        raise NotImplementedError

    def _record(self, byte: int) -> int:
        self._taken += bytes([byte])
        self.transactions[-1:] = [self._taken]      # a test may have emptied the list
        return byte

    def _receive(self) -> Reading:
        return self._record((yield from receive_bits(8)))

    def _receive_address(self) -> Reading:
        low = yield from self._receive()
        return low | (yield from self._receive()) << 8

    # The ROM layer

    def _select(self, command: int) -> Generator[Level, int, bool]:
        alarmed = self._alarmed()
        if command == RESUME:
            return self.RESUMES and self._resumable
        if command not in (READ_ROM, MATCH_ROM, SKIP_ROM, SEARCH, ALARM_SEARCH):
            return False
        self._resumable = False
        if command == READ_ROM:
            yield from send(self.rom)
        elif command == MATCH_ROM:
            if (yield from receive_bits(64)) != int.from_bytes(self.rom, "little"):
                return False
        elif command == ALARM_SEARCH and not alarmed:
            return False
        elif command != SKIP_ROM:
            for bit in bits_of(self.rom):
                yield bit
                yield 1 - bit
                if (yield 1) != bit:
                    return False
        self._resumable = command not in (READ_ROM, SKIP_ROM)
        return True

    def _session(self) -> Script:
        selection = yield from receive_bits(8)
        if not (yield from self._select(selection)):
            return
        # A host that only looks for ROM ids leaves no record.
        looking = selection in (READ_ROM, SEARCH, ALARM_SEARCH)
        self._taken = b""
        if not looking:
            self.transactions.append(b"")
        command = yield from receive_bits(8)
        if looking:
            self.transactions.append(b"")
        yield from self._function(self._record(command))
