# SPDX-License-Identifier: GPL-2.0
"""The DS2431 and DS2433 EEPROMs, one time slot at a time."""

from .w1bits import crc16
from .w1device import Script, W1Device, receive_bits, send

PARTIAL, AUTHORIZED = 0x20, 0x80    # flags beside the scratchpad's ending offset
# What a DS2431's protection bytes may hold, and where the others are in its registers
READ_ONLY, ONLY_CLEARS = 0x55, 0xAA
COPY_PROTECTION, FACTORY_BYTE = 4, 5


class _Eeprom(W1Device):
    SIZE: int
    SCRATCHPAD: int
    PROGRAMMING_TIME: float

    def __init__(self, serial: int) -> None:
        self.memory = bytearray(b"\xff" * self.SIZE)
        self.copies = 0
        super().__init__(serial)

    def power_up(self) -> None:
        super().power_up()
        self._scratchpad = bytearray(b"\xff" * self.SCRATCHPAD)
        self._target, self._ending = 0, PARTIAL

    def interrupt(self) -> None:
        super().interrupt()
        self._copying: object = None    # tells one copy from the next

    # Where the chips differ

    def _address(self, sent: int) -> int:
        return sent

    def _accept(self, offset: int, byte: int) -> None:
        self._scratchpad[offset] = byte
        self._ending = offset

    def _may_copy(self) -> bool:
        return True

    def _store(self, address: int, data: bytes) -> None:
        self.memory[address:address + len(data)] = data

    def _read_memory(self, address: int) -> bytes:
        raise NotImplementedError

    def _read_scratchpad(self) -> bytes:
        return self._authorization() + self._scratchpad[self._target % self.SCRATCHPAD:]

    # What they share

    def _authorization(self) -> bytes:
        return self._target.to_bytes(2, "little") + bytes([self._ending])

    def _function(self, command: int) -> Script:
        if command == 0x0F:
            yield from self._write_scratchpad()
        elif command == 0xAA:
            yield from send(self._read_scratchpad())
        elif command == 0x55:
            for _ in range(3):
                yield from self._receive()
            if self._taken[1:] == self._authorization() and self._may_copy():
                yield from self._copy()
        elif command == 0xF0:
            yield from send(self._read_memory(self._address((yield from self._receive_address()))))

    def _write_scratchpad(self) -> Script:
        self._target = self._address((yield from self._receive_address()))
        start = self._target % self.SCRATCHPAD
        self._ending = start | PARTIAL
        for offset in range(start, self.SCRATCHPAD):
            first = yield 1
            self._ending |= PARTIAL
            self._accept(offset, self._record(first | (yield from receive_bits(7)) << 1))
        yield from send(crc16(self._taken))

    def _copy(self) -> Script:
        def finish() -> None:
            if self._copying is copy:
                self._store(self._target, data)
                self.copies += 1
                self._copying = None

        data = bytes(self._scratchpad[self._target % self.SCRATCHPAD:
                                      self._ending % self.SCRATCHPAD + 1])
        self._ending |= AUTHORIZED
        self._copying = copy = object()
        self.after(self.PROGRAMMING_TIME, finish)
        while (yield lambda: int(self._copying is copy)) or self._copying is copy:
            pass
        while True:     # the 0 that ended the wait was the first bit of AA AA ...
            yield 1
            yield 0


class DS2433(_Eeprom):
    FAMILY = 0x23
    SIZE, SCRATCHPAD, PROGRAMMING_TIME = 512, 32, 0.005

    def _address(self, sent: int) -> int:
        return sent % self.SIZE

    def _read_memory(self, address: int) -> bytes:
        self._target = address
        return bytes(self.memory[address:])


class DS2431(_Eeprom):
    """`registers` follow `memory` at address 80, and begin with a protection byte for each page."""

    FAMILY = 0x2D
    RESUMES = True
    SIZE, SCRATCHPAD, PROGRAMMING_TIME = 128, 8, 0.010

    def __init__(self, serial: int) -> None:
        self.registers = bytearray(b"\xff" * 16)
        self.registers[FACTORY_BYTE] = 0x55
        super().__init__(serial)

    def _protection(self, address: int) -> int:
        if address < self.SIZE:
            return self.registers[address // 32]
        index = address - self.SIZE
        if index < FACTORY_BYTE:
            return READ_ONLY if self.registers[index] in (READ_ONLY, ONLY_CLEARS) else 0
        return READ_ONLY if index == FACTORY_BYTE else 0

    def _accept(self, offset: int, byte: int) -> None:
        address = self._target - self._target % self.SCRATCHPAD + offset
        protection = self._protection(address)
        if protection in (READ_ONLY, ONLY_CLEARS):
            old = self._read_memory(address)[0]
            byte = old if protection == READ_ONLY else old & byte
        super()._accept(offset, byte)
        if offset < self.SCRATCHPAD - 1:
            self._ending |= PARTIAL

    def _may_copy(self) -> bool:
        target = self._target
        if self._ending & PARTIAL or target % self.SCRATCHPAD or not self._read_memory(target):
            return False
        return self.registers[COPY_PROTECTION] not in (READ_ONLY, ONLY_CLEARS) \
            or target < self.SIZE and self._protection(target) != READ_ONLY

    def _store(self, address: int, data: bytes) -> None:
        if address < self.SIZE:
            super()._store(address, data)
        else:
            self.registers[address - self.SIZE:address - self.SIZE + len(data)] = data

    def _read_memory(self, address: int) -> bytes:
        return bytes(self.memory + self.registers)[address:]

    def _read_scratchpad(self) -> bytes:
        data = super()._read_scratchpad()
        return data + crc16(self._taken + data)
