# SPDX-License-Identifier: GPL-2.0
"""What differs between the vendor's firmware and a clone's."""

from abc import ABC, abstractmethod

from .firmware import Firmware
from .table import Command

BACKSPACE, LINE_FEED, FORM_FEED, RETURN = 0x08, 0x0A, 0x0C, 0x0D


class Dialect(ABC):
    unknown_eats = 0        # bytes that are dropped after an opcode that is not in `commands`
    resets_by_dtr = False

    def __init__(self, firmware: Firmware) -> None:
        self.firmware = firmware
        self.commands: dict[int, Command] = {}

    @abstractmethod
    def text(self, byte: int) -> None:
        """Act on a byte that is not part of a command."""

    @abstractmethod
    def boot(self, override: bool) -> None:
        """Finish a power-up, once the stored settings are loaded."""
