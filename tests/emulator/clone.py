# SPDX-License-Identifier: GPL-2.0
"""What the clones share: a microcontroller in front of an HD44780, with no I2C port."""

from typing import Callable

from .commands import COMMANDS
from .dialect import Dialect
from .firmware import Firmware
from .hd44780 import Hd44780
from .table import Count, define


class Clone(Dialect):
    def __init__(self, firmware: Firmware) -> None:
        super().__init__(firmware)
        self.panel = Hd44780(firmware.glass)
        firmware.eeprom.settings.i2c_address = 0

    def add(self, opcode: int, count: int | Count, run: Callable[..., None]) -> None:
        """run is called with the command's arguments, one number each."""
        name = COMMANDS[opcode].name if opcode in COMMANDS else f"FE {opcode:02X}"
        self.commands[opcode] = define(name, count, lambda d, args: run(*args))

    def ignore(self, opcodes: str, count: int = 0) -> None:
        for opcode in bytes.fromhex(opcodes):
            self.add(opcode, count, lambda *args: None)

    def switch(self, opcodes: str, count: int = 0, **settings: bool) -> None:
        for opcode in bytes.fromhex(opcodes):
            self.add(opcode, count, lambda *args: vars(self.firmware.settings).update(settings))

    def wear(self, item: str, size: int = 1) -> None:
        """Account for a write to the EEPROM. It is waited for, so the next needs no pause."""
        firmware = self.firmware
        firmware.eeprom.count_write(item, size)
        firmware.receiver.busy(size * firmware.options.eeprom_byte_time)

    @property
    def restarted(self) -> bool:
        """A display that has just been made counts as having started long ago."""
        return self.firmware.boots > 1
