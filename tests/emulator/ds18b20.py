# SPDX-License-Identifier: GPL-2.0
"""A DS18B20 thermometer, one time slot at a time."""

from .w1bits import crc8
from .w1device import Script, W1Device, send

POWER_UP_READING = 85 * 16


class DS18B20(W1Device):
    """Set `celsius` at any time. The next conversion measures it."""

    FAMILY = 0x28

    def __init__(self, serial: int, celsius: float = 20.0, conversion_time: float = 0.75,
                 parasite: bool = False) -> None:
        self.celsius = celsius
        self.conversion_time = conversion_time      # at 12 bits
        self.parasite = parasite
        self.conversions = 0
        self.eeprom = bytes([75, 70, 0x7F])         # high alarm, low alarm, configuration
        super().__init__(serial)

    def power_up(self) -> None:
        super().power_up()
        self._reading = POWER_UP_READING
        self._registers = bytearray(self.eeprom)
        self._converting: tuple[float, int] | None = None
        self._alarm = self._measured = False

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

    def _alarmed(self) -> bool:
        self._finished()
        return self._alarm

    def _function(self, command: int) -> Script:
        if command == 0x44:
            self._convert()
            while True:
                yield 1 if self.parasite else self._finished
        elif command == 0xBE:
            yield from send(self.scratchpad())
        elif command == 0x4E:
            self._registers[0] = yield from self._receive()
            self._registers[1] = yield from self._receive()
            self._registers[2] = (yield from self._receive()) & 0x60 | 0x1F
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
