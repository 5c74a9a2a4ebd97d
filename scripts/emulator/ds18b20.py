# SPDX-License-Identifier: GPL-2.0
"""A DS18B20 thermometer, one time slot at a time."""

from typing import Callable, Generator

FAMILY = 0x28
POWER_UP_READING = 85 * 16

# Yields the level that the device leaves on the bus in a slot, and is sent the level on the bus.
# The level is a function where it depends on the time of the slot.
Level = int | Callable[[], int]
Script = Generator[Level, int, None]


def crc8(data: bytes) -> int:
    crc = 0
    for bit in bits_of(data):
        crc = crc >> 1 ^ (0x8C if (crc ^ bit) & 1 else 0)
    return crc


def bits_of(data: bytes) -> list[int]:
    return [byte >> shift & 1 for byte in data for shift in range(8)]


def _receive(count: int) -> Generator[Level, int, int]:
    value = 0
    for shift in range(count):
        value |= (yield 1) << shift
    return value


def _send(data: bytes) -> Script:
    for bit in bits_of(data):
        yield bit


class DS18B20:
    """Set `celsius` at any time. The next conversion measures it."""

    def __init__(self, serial: int, celsius: float = 20.0, conversion_time: float = 0.75,
                 parasite: bool = False) -> None:
        if not 0 <= serial < 1 << 48:
            raise ValueError("a serial number has 48 bits")
        body = bytes([FAMILY]) + serial.to_bytes(6, "little")
        self.rom = body + bytes([crc8(body)])
        self.name = f"{FAMILY:02x}-{serial:012x}"   # as in /sys/bus/w1/devices
        self.celsius = celsius
        self.conversion_time = conversion_time      # at 12 bits
        self.parasite = parasite
        self.conversions = 0
        self.eeprom = bytes([75, 70, 0x7F])         # high alarm, low alarm, configuration
        self.now: Callable[[], float] = lambda: 0.0
        self.power_up()

    def power_up(self) -> None:
        self._reading = POWER_UP_READING
        self._registers = bytearray(self.eeprom)
        self._converting: tuple[float, int] | None = None
        self._alarm = self._measured = False
        self.deselect()

    def deselect(self) -> None:
        self._script: Script | None = None
        self._level: Level = 1

    def reset(self) -> None:
        self._script = self._session()
        self._level = next(self._script)

    def level(self) -> int:
        return self._level() if callable(self._level) else self._level

    def slot(self, level: int) -> None:
        if self._script:
            try:
                self._level = self._script.send(level)
            except StopIteration:
                self.deselect()

    def _finished(self) -> int:
        if self._converting and self.now() >= self._converting[0]:
            self._reading, self._converting = self._converting[1], None
            high, low = (int.from_bytes([byte], "big", signed=True) for byte in self._registers[:2])
            self._measured = True
            self._alarm = not low < self._reading >> 4 < high
        return int(self._converting is None)

    def scratchpad(self) -> bytes:
        self._finished()
        body = self._reading.to_bytes(2, "little", signed=True) + self._registers + b"\xff"
        # The count that remains is 0C after power-up, which tells that 85 from a real one.
        body += bytes([0x10 - (self._reading & 0x0F) if self._measured else 0x0C, 0x10])
        return body + bytes([crc8(body)])

    def _session(self) -> Script:
        command = yield from _receive(8)
        self._finished()
        if command == 0x33:
            yield from _send(self.rom)
        elif command == 0x55:
            if (yield from _receive(64)) != int.from_bytes(self.rom, "little"):
                return
        elif command == 0xF0 or (command == 0xEC and self._alarm):
            for bit in bits_of(self.rom):
                yield bit
                yield 1 - bit
                if (yield 1) != bit:
                    return
        elif command != 0xCC:
            return
        yield from self._function((yield from _receive(8)))

    def _function(self, command: int) -> Script:
        if command == 0x44:
            self._convert()
            while True:
                yield 1 if self.parasite else self._finished
        elif command == 0xBE:
            yield from _send(self.scratchpad())
        elif command == 0x4E:
            self._registers[0] = yield from _receive(8)
            self._registers[1] = yield from _receive(8)
            self._registers[2] = (yield from _receive(8)) & 0x60 | 0x1F
        elif command == 0x48:
            self.eeprom = bytes(self._registers)
        elif command == 0xB8:
            self._registers = bytearray(self.eeprom)
        elif command == 0xB4:
            while True:
                yield int(not self.parasite)

    def _convert(self) -> None:
        self._finished()
        unused_bits = 3 - (self._registers[2] >> 5)
        reading = round(min(max(self.celsius, -55), 125) * 16) >> unused_bits << unused_bits
        self._converting = (self.now() + self.conversion_time / (1 << unused_bits), reading)
        self.conversions += 1
