# SPDX-License-Identifier: GPL-2.0
"""Splits the bytes that leave the input buffer into text and commands."""

from .commands import COMMANDS
from .dialect import Dialect
from .eeprom import LOCK_COMMANDS
from .firmware import Firmware
from .records import Entry, Refused
from .table import Command

PREFIX = 0xFE


class Parser:
    def __init__(self, firmware: Firmware, dialect: Dialect) -> None:
        self._firmware, self._dialect = firmware, dialect
        self.partial = bytearray()      # the command so far, from its prefix

    def feed(self, byte: int) -> None:
        if not self.partial and byte != PREFIX:
            self._text(byte)
            return
        self.partial.append(byte)
        if len(self.partial) < 2:
            return
        opcode, args = self.partial[1], bytes(self.partial[2:])
        if opcode not in self._dialect.commands and len(args) < self._dialect.unknown_eats:
            return
        try:
            command = self._find(opcode)
            if args and command.take:
                self.partial[-1] = command.take(self._firmware, args)
                args = bytes(self.partial[2:])
            if len(args) < command.count(self._firmware, args):
                return
            self.partial.clear()
            self._run(opcode, command, args)
        except Refused as refusal:
            self.partial.clear()
            spelled = bytes([PREFIX, opcode]) + args
            self._firmware.journal.violate(refusal.kind, f"{spelled.hex(' ').upper()}: {refusal}")

    def _find(self, opcode: int) -> Command:
        """A command that is not found ends at its opcode, so its arguments print."""
        firmware = self._firmware
        command = self._dialect.commands.get(opcode) or COMMANDS.get(opcode)
        if command is None:
            raise Refused("unknown", "no such command")
        if opcode not in self._dialect.commands or any(
                firmware.features.isdisjoint(need.split("|")) for need in command.feature.split()):
            raise Refused("unsupported", f"{firmware.model.name} has no {command.name}")
        if firmware.options.version < command.since:
            raise Refused("unsupported", f"{command.name} needs firmware {command.since:02X}")
        return command

    def _log(self, opcode: int | None, data: bytes) -> None:
        firmware = self._firmware
        now = firmware.timers.clock.now()
        firmware.journal.log.append(Entry(now, firmware.receiver.arrived, opcode, data))

    def _run(self, opcode: int, command: Command, args: bytes) -> None:
        self._log(opcode, args)
        self._firmware.journal.seen.add(opcode)
        locked_by = command.locked_by | (0 if opcode in (0xCA, 0xCB) else LOCK_COMMANDS)
        if not self._firmware.state.settings.lock & locked_by:
            command.run(self._firmware, args)

    def _text(self, byte: int) -> None:
        self._log(None, bytes([byte]))
        self._dialect.text(byte)
