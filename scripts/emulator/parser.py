# SPDX-License-Identifier: GPL-2.0
"""Splits the bytes that leave the input buffer into text and commands."""

from .commands import COMMANDS
from .eeprom import LOCK_COMMANDS, LOCK_DISPLAY
from .firmware import Firmware
from .records import Entry, Refused
from .table import Command

PREFIX = 0xFE
BACKSPACE, LINE_FEED, FORM_FEED, RETURN = 0x08, 0x0A, 0x0C, 0x0D


class Parser:
    def __init__(self, firmware: Firmware) -> None:
        self._firmware = firmware
        self.partial = bytearray()      # the command so far, from its prefix

    def feed(self, byte: int) -> None:
        if not self.partial and byte != PREFIX:
            self._text(byte)
            return
        self.partial.append(byte)
        if len(self.partial) < 2:
            return
        opcode, args = self.partial[1], bytes(self.partial[2:])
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
        command = COMMANDS.get(opcode)
        if command is None:
            raise Refused("unknown", "no such command")
        if command.feature and command.feature not in firmware.features:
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
        firmware = self._firmware
        glass, settings = firmware.glass, firmware.state.settings
        self._log(None, bytes([byte]))
        if BACKSPACE <= byte <= RETURN and byte != FORM_FEED:
            firmware.journal.violate("control", f"what byte {byte:02X} does is not documented")
        if settings.lock & LOCK_DISPLAY:
            return
        if byte == FORM_FEED:
            COMMANDS[0x58].run(firmware, b"")
        elif byte == BACKSPACE:
            glass.move(-1, settings.wrap)
        elif byte == LINE_FEED:
            glass.new_line(True, settings.scroll)
        elif byte == RETURN:
            glass.column = 0
        else:
            glass.write(byte, settings.wrap, settings.scroll)
