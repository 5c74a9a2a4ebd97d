# SPDX-License-Identifier: GPL-2.0
"""A DS2438 battery monitor, one time slot at a time."""

from .w1bits import crc8
from .w1device import Script, W1Device, send

CONVERSION_TIME = 0.010
# The status byte, which is the first of page 0
SETTINGS, MEASURES_VDD, TEMPERATURE_BUSY, VOLTAGE_BUSY = 0x0F, 0x08, 0x10, 0x40
TEMPERATURE, VOLTAGE = slice(1, 3), slice(3, 5)
# The bits that a copy can change, in the pages where that is not all of them
WRITABLE = {0: bytes([SETTINGS, 0, 0, 0, 0, 0, 0, 0xFF]), 1: b"\xff" * 7 + b"\0"}


class DS2438(W1Device):
    """Set `celsius`, `volts_vdd` and `volts_vad` at any time. The next conversion measures them."""

    FAMILY = 0x26

    def __init__(self, serial: int) -> None:
        self.celsius, self.volts_vdd, self.volts_vad = 20.0, 5.0, 0.0
        self.conversions = 0
        self.pages = [bytearray(8) for _ in range(8)]
        self.pages[0][0] = SETTINGS
        super().__init__(serial)

    def power_up(self) -> None:
        super().power_up()
        self.pages[0][0] &= SETTINGS
        self.pages[0][TEMPERATURE] = self.pages[0][VOLTAGE] = bytes(2)
        self._scratchpads = [bytearray(8) for _ in self.pages]
        self._converting: dict[int, object] = {}    # by busy flag; tells one from the next

    def _function(self, command: int) -> Script:
        if command == 0x44:
            steps = round(min(max(self.celsius, -55), 125) * 32)
            yield from self._convert(TEMPERATURE_BUSY, TEMPERATURE, steps << 3)
        elif command == 0xB4:
            volts = self.volts_vdd if self.pages[0][0] & MEASURES_VDD else self.volts_vad
            yield from self._convert(VOLTAGE_BUSY, VOLTAGE, min(max(round(volts * 100), 0), 1023))
        elif command in (0xB8, 0xBE, 0x4E, 0x48):
            number = yield from self._receive()
            if number < len(self.pages):
                yield from self._page_command(command, number)

    def _page_command(self, command: int, number: int) -> Script:
        page, scratchpad = self.pages[number], self._scratchpads[number]
        if command == 0xB8:
            scratchpad[:] = page
        elif command == 0xBE:
            yield from send(bytes([*scratchpad, crc8(bytes(scratchpad))]))
        elif command == 0x4E:
            for index in range(8):
                scratchpad[index] = yield from self._receive()
        else:
            for index, mask in enumerate(WRITABLE.get(number, b"\xff" * 8)):
                page[index] = page[index] & ~mask | scratchpad[index] & mask

    def _convert(self, busy: int, register: slice, value: int) -> Script:
        def finish() -> None:
            if self._converting.get(busy) is conversion:
                self.pages[0][register] = value.to_bytes(2, "little", signed=True)
                self.pages[0][0] &= ~busy

        self._converting[busy] = conversion = object()
        self.conversions += 1
        self.pages[0][0] |= busy
        self.after(CONVERSION_TIME, finish)
        while True:
            yield lambda: int(not self.pages[0][0] & busy)
