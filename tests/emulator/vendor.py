# SPDX-License-Identifier: GPL-2.0
"""The vendor's firmware: the manuals' commands, and where other models and old units differ."""

from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Iterator

from .commands import COMMANDS, set_output, set_speed
from .dialect import BACKSPACE, FORM_FEED, LINE_FEED, RETURN, Dialect
from .eeprom import LOCK_DISPLAY
from .firmware import Firmware
from .flow import FlowControl
from .records import Refused
from .table import Handler, define

OLD_SPEEDS = {0xFF: 1200, 0x81: 2400, 0x20: 9600, 0x0F: 19200}
_CURSOR_MOVES = (0x47, 0x4C, 0x4D)


def _old_speed(d: Firmware, args: bytes) -> None:
    if args[0] not in OLD_SPEEDS:
        raise Refused("range", "not in old firmware's table of speeds")
    set_speed(d, OLD_SPEEDS[args[0]], 1)


def _fan_speed(d: Firmware, args: bytes) -> None:
    d.transmitter.reply(0xC1, b"#*\x03R" + args + d.fans.period(args[0]).to_bytes(2, "big"))


_UNNUMBERED_OUTPUT = {
    0x56: define("output off", 0, lambda d, args: set_output(d, 1, False), "outputs"),
    0x57: define("output on", 0, lambda d, args: set_output(d, 1, True), "outputs")}
_FANS = {0xC0: define("fan power", 2, lambda d, args: d.fans.set_power(*args)),
         0xC1: define("fan speed", 1, _fan_speed)}


class Vendor(Dialect):
    def __init__(self, firmware: Firmware) -> None:
        super().__init__(firmware)
        self._flow = flow = FlowControl(firmware.receiver, firmware.transmitter, firmware.state,
                                        firmware.timers)
        commands = self.commands
        commands |= COMMANDS
        if "unnumbered-output" in firmware.features:
            commands |= _UNNUMBERED_OUTPUT
        if "fans" in firmware.features:
            commands |= _FANS
        if firmware.legacy:
            commands[0x3A] = define("flow control on", 2, lambda d, args: flow.start(*args))
            commands[0x3B] = define("flow control off", 0, lambda d, args: flow.stop())
        if firmware.old:
            commands[0x39] = commands[0x39]._replace(run=_old_speed)
            if firmware.options.old_outputs_swapped:
                commands[0x56], commands[0x57] = commands[0x57], commands[0x56]
        on_arrival = firmware.options.scroll_on_arrival
        self._scrolls_on_arrival = firmware.old if on_arrival is None else on_arrival
        for opcode in _CURSOR_MOVES:
            move = commands[opcode]
            commands[opcode] = move._replace(run=partial(self._move_cursor, move.run))

    def _move_cursor(self, move: Handler, firmware: Firmware, args: bytes) -> None:
        move(firmware, args)
        if not (firmware.options.arrival_by_text_only or firmware.settings.lock & LOCK_DISPLAY):
            self._scroll_if_arrived()

    def _scroll_if_arrived(self) -> None:
        firmware = self.firmware
        glass, settings = firmware.glass, firmware.settings
        if self._scrolls_on_arrival and settings.scroll and glass.on_last_cell(settings.wrap):
            with self._timing_scrolls():
                glass.new_line(settings.wrap, True)

    @contextmanager
    def _timing_scrolls(self) -> Iterator[None]:
        """Keep the firmware busy for each scroll that happens inside."""
        firmware = self.firmware
        before = firmware.glass.scrolls
        yield
        firmware.receiver.busy((firmware.glass.scrolls - before) * firmware.options.scroll_time)

    def boot(self, override: bool) -> None:
        self._flow.reset()
        if override:
            self.firmware.state.settings = replace(
                self.firmware.settings, baud=19200, i2c_address=0x28, lock=0, brightness=255,
                contrast=128, serial_replies=True)

    def text(self, byte: int) -> None:
        firmware = self.firmware
        glass, settings = firmware.glass, firmware.settings
        if BACKSPACE <= byte <= RETURN and byte != FORM_FEED:
            firmware.journal.violate("control", f"what byte {byte:02X} does is not documented")
        if settings.lock & LOCK_DISPLAY:
            return
        if byte == FORM_FEED:
            COMMANDS[0x58].run(firmware, b"")
        elif byte == BACKSPACE:
            self.commands[0x4C].run(firmware, b"")
        elif byte == LINE_FEED:
            with self._timing_scrolls():
                glass.new_line(True, settings.scroll)
        elif byte == RETURN:
            glass.column = 0
        else:
            late = firmware.options.scroll_late \
                and not (self._scrolls_on_arrival and settings.scroll)
            with self._timing_scrolls():
                glass.write(byte, settings.wrap, settings.scroll, late)
            self._scroll_if_arrived()
