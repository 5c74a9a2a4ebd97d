# SPDX-License-Identifier: GPL-2.0
"""The DS2413 and DS2408 switches, one time slot at a time."""

from .w1bits import crc16
from .w1device import Script, W1Device, send

CONFIRMED = b"\xaa"
# The DS2408's registers, and the bits of the last
PINS, MASK, POLARITY, CONTROL, END = 0x88, 0x8B, 0x8C, 0x8D, 0x90
BY_ACTIVITY, NEEDS_ALL, STROBE, WAS_RESET, HAS_VCC = 0x01, 0x02, 0x04, 0x08, 0x80


class _Switch(W1Device):
    """Open-drain pins. One is low if its bit is 0 in `latches`, or in `inputs`, the outside."""

    RESUMES = True
    ALL: int

    def __init__(self, serial: int) -> None:
        self._inputs = self.ALL
        super().__init__(serial)

    def power_up(self) -> None:
        super().power_up()
        self.latches = self.ALL
        self._activity = 0      # the pins that have changed

    @property
    def pins(self) -> int:
        return self.latches & self._inputs

    @property
    def inputs(self) -> int:
        return self._inputs

    @inputs.setter
    def inputs(self, value: int) -> None:
        if not 0 <= value <= self.ALL:
            raise ValueError(f"the inputs are 0 to {self.ALL}")
        self._activity |= self.pins ^ self.latches & value
        self._inputs = value

    def _status(self) -> int:
        return self.pins

    def _write_latches(self) -> Script:
        while True:
            value = yield from self._receive()
            if (yield from self._receive()) != value ^ 0xFF:
                return
            self._activity |= self.pins ^ value & self._inputs
            self.latches = value & self.ALL
            yield from send(CONFIRMED)
            yield from send(bytes([self._status()]))


class DS2413(_Switch):
    """Bit 0 is PIOA and bit 1 is PIOB."""

    FAMILY = 0x3A
    ALL = 0x03

    def _status(self) -> int:
        low = sum((self.pins >> pin & 1 | (self.latches >> pin & 1) << 1) << 2 * pin
                  for pin in (0, 1))
        return low | (low ^ 0x0F) << 4

    def _function(self, command: int) -> Script:
        if command == 0x5A:
            yield from self._write_latches()
        elif command == 0xF5:
            while True:
                yield from send(bytes([self._status()]))


class DS2408(_Switch):
    FAMILY = 0x29
    ALL = 0xFF

    def power_up(self) -> None:
        super().power_up()
        self._settings = {MASK: 0, POLARITY: 0, CONTROL: HAS_VCC | WAS_RESET}

    def _alarmed(self) -> bool:
        mask, control = self._settings[MASK], self._settings[CONTROL]
        source = self._activity if control & BY_ACTIVITY else self.pins
        matches = ~(source ^ self._settings[POLARITY]) & mask
        return bool(control & WAS_RESET or (matches == mask if control & NEEDS_ALL else matches))

    def _function(self, command: int) -> Script:
        if command == 0xF0:
            yield from self._read_registers((yield from self._receive_address()))
        elif command == 0xF5:
            yield from self._sample()
        elif command == 0x5A:
            yield from self._write_latches()
        elif command == 0xCC:
            yield from self._write_settings((yield from self._receive_address()))
        elif command == 0xC3:
            self._activity = 0
            while True:
                yield from send(CONFIRMED)

    def _read_registers(self, address: int) -> Script:
        if address < END:
            registers = bytes([self.pins, self.latches, self._activity, *self._settings.values()])
            data = (b"\xff" * PINS + registers).ljust(END, b"\xff")[address:]
            yield from send(data + crc16(self._taken + data))

    def _sample(self) -> Script:
        covered = self._taken       # only the first CRC covers the command
        while True:
            for _ in range(32):
                covered += bytes([self.pins])
                yield from send(covered[-1:])
            yield from send(crc16(covered))
            covered = b""

    def _write_settings(self, address: int) -> Script:
        while address in self._settings:
            value = yield from self._receive()
            if address == CONTROL:      # the host can clear WAS_RESET, but not set it
                value &= BY_ACTIVITY | NEEDS_ALL | STROBE | self._settings[CONTROL] & WAS_RESET
                value |= HAS_VCC
            self._settings[address] = value
            address += 1
