# SPDX-License-Identifier: GPL-2.0
"""Splits the bytes that leave the input buffer into text and commands."""

from typing import TYPE_CHECKING

from .commands import COMMANDS
from .eeprom import LOCK_COMMANDS, LOCK_DISPLAY
from .records import Entry, Refused
from .table import Command

if TYPE_CHECKING:
    from .display import Display

PREFIX = 0xFE
BACKSPACE, LINE_FEED, FORM_FEED, RETURN = 0x08, 0x0A, 0x0C, 0x0D


class Parser:
    def __init__(self, display: "Display") -> None:
        self._display = display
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
            if len(args) < command.count(self._display, args):
                return
            self.partial.clear()
            self._run(opcode, command, args)
        except Refused as refusal:
            self.partial.clear()
            spelled = bytes([PREFIX, opcode]) + args
            self._display.violate(refusal.kind, f"{spelled.hex(' ').upper()}: {refusal}")

    def _find(self, opcode: int) -> Command:
        """A command that is not found ends at its opcode, so its arguments print."""
        display = self._display
        command = COMMANDS.get(opcode)
        if command is None:
            raise Refused("unknown", "no such command")
        if command.feature and command.feature not in display.features:
            raise Refused("unsupported", f"{display.model.name} has no {command.name}")
        if display.options.version < command.since:
            raise Refused("unsupported", f"{command.name} needs firmware {command.since:02X}")
        return command

    def _log(self, opcode: int | None, data: bytes) -> None:
        display = self._display
        display.log.append(Entry(display.clock.now(), display.receiver.arrived, opcode, data))

    def _run(self, opcode: int, command: Command, args: bytes) -> None:
        self._log(opcode, args)
        self._display.seen.add(opcode)
        locked_by = command.locked_by | (0 if opcode in (0xCA, 0xCB) else LOCK_COMMANDS)
        if not self._display.settings.lock & locked_by:
            command.run(self._display, args)

    def _text(self, byte: int) -> None:
        display, glass, settings = self._display, self._display.glass, self._display.settings
        self._log(None, bytes([byte]))
        if BACKSPACE <= byte <= RETURN and byte != FORM_FEED:
            display.violate("control", f"what byte {byte:02X} does is not documented")
        if settings.lock & LOCK_DISPLAY:
            return
        if byte == FORM_FEED:
            COMMANDS[0x58].run(display, b"")
        elif byte == BACKSPACE:
            glass.move(-1, settings.wrap)
        elif byte == LINE_FEED:
            glass.new_line(True, settings.scroll)
        elif byte == RETURN:
            glass.column = 0
        else:
            glass.write(byte, settings.wrap, settings.scroll)
