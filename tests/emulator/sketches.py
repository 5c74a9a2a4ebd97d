# SPDX-License-Identifier: GPL-2.0
"""Five Arduino sketches that hobbyists wrote for LCD Smartie and like programs."""

from functools import partial
from typing import Callable

from . import latin1
from .clone import Clone
from .dialect import BACKSPACE, FORM_FEED
from .firmware import Firmware
from .glass import BLANK
from .records import Bitmap

_THIRDS_OF_A_BAR: tuple[Bitmap, ...] = tuple((bits,) * 6 + (0x1F, bits) for bits in (0x10, 0x1C))


class Sketch(Clone):
    resets_by_dtr = True

    def __init__(self, firmware: Firmware) -> None:
        super().__init__(firmware)
        self._codes: dict[int, int] = {}
        self._controls: dict[int, Callable[[], None]] = {}
        chosen = firmware.options.character_time
        character_time = firmware.model.character_time if chosen is None else chosen
        # Taking the byte from the buffer is part of a character's time, and is counted already.
        self._panel_delay = max(character_time - 1 / firmware.options.drain_rate, 0.0)
        self.add(0x47, 2, self._position)
        self.add(0x48, 0, lambda: self.panel.place(0, 0))
        self.add(0x58, 0, self.panel.clear)
        self.ignore("4A 4B 4C 4D 53 54")
        {"sketch-17": self._text_only, "sketch-18": self._minimal, "sketch-19": self._with_buttons,
         "sketch-20": self._like_lcd4041, "sketch-21": self._like_lcd2041}[firmware.model.name]()

    def boot(self, override: bool) -> None:
        self.panel.place(0, 0)
        if self.restarted:
            self.firmware.receiver.start_deaf(self.firmware.reset_time)

    def text(self, byte: int) -> None:
        if byte in self._controls:
            self._controls[byte]()
            return
        if self.panel.glyph_address is not None:
            self.firmware.journal.violate(
                "state", f"byte {byte:02X} went into a glyph: FE 4E has lost the cursor")
        self.panel.write(self._codes.get(byte, byte))
        self.firmware.receiver.busy(self._panel_delay)

    # The five

    def _text_only(self) -> None:
        self.unknown_eats = 1
        self._codes = latin1.COMMON
        self.ignore("23 24 37 3B 41 43 44 46 51 52 60 68 6D 73 76")
        for opcode in 0x42, 0x56, 0x57, 0x98, 0x99:
            self._trap(opcode, 0, "takes no argument")
        self._trap(0x4E, 7, "prints the glyph's bytes", self._print)

    def _minimal(self) -> None:
        self.unknown_eats = 1
        self._add_cursor_and_glyphs()

    def _with_buttons(self) -> None:
        self._codes = latin1.WITH_BARS
        eeprom, first = self.firmware.eeprom, self.firmware.model.first_key
        eeprom.settings.key_down = bytes(range(first, first + len(self.firmware.model.keys)))
        eeprom.banks[0][:2] = _THIRDS_OF_A_BAR
        self.switch("46", backlight_on=False)
        self._trap(0x42, 0, "takes no argument",
                   lambda: setattr(self.firmware.settings, "backlight_on", True))

    def _like_lcd2041(self) -> None:
        self.unknown_eats = 1
        self._add_vendor_imitation()

    def _like_lcd4041(self) -> None:
        self._add_vendor_imitation()
        self._controls = {BACKSPACE: self._rub_out, FORM_FEED: self.panel.clear}
        self.ignore("3B 43 44 46 4F 51 52 60")
        self.ignore("42 57 99 A0", 1)
        self._trap(0x56, 0, "takes no argument")
        self.add(0x91, 1, self._save_contrast)
        self.add(0x98, 1, lambda level: self.wear("brightness"))
        self.add(0x26, 0, partial(self.firmware.transmitter.reply, 0x26, b"\x00"))
        self.add(0x36, 0, partial(self.firmware.transmitter.reply, 0x36, b"\x11"))

    # Their parts

    def _add_cursor_and_glyphs(self) -> None:
        self.switch("4A", underline=True, block=False)
        self.switch("53", underline=True, block=True)
        self.switch("4B 54", underline=False, block=False)
        self.add(0x4C, 0, lambda: self.panel.move(-1))
        self.add(0x4D, 0, lambda: self.panel.move(1))
        self.add(0x4E, 9, lambda slot, *rows: self.panel.define(slot, bytes(rows)))

    def _add_vendor_imitation(self) -> None:
        firmware = self.firmware
        self._codes = latin1.WITH_SHARP_S
        self._add_cursor_and_glyphs()
        self.add(0x37, 0, lambda: firmware.transmitter.reply(0x37, bytes([firmware.type_byte])))
        self.add(0x50, 1, self._save_contrast)
        self._trap(0x41, 1, "reads a byte of the EEPROM",
                   lambda address: firmware.transmitter.reply(0x41, b"255"))

    def _trap(self, opcode: int, count: int, why: str,
              run: Callable[..., None] = lambda: None) -> None:
        """A command that has the vendor's opcode but another length, so that using it is wrong."""
        def spring(*args: int) -> None:
            self.firmware.journal.violate(
                "unsupported", f"FE {opcode:02X}: on {self.firmware.model.name} it {why}")
            run(*args)

        self.add(opcode, count, spring)

    def _position(self, column: int, row: int) -> None:
        glass = self.firmware.glass
        if not (1 <= column <= glass.columns and 1 <= row <= glass.rows):
            self.firmware.journal.violate("range", f"FE 47: there is no cell {column}, {row}")
        self.panel.place(column - 1, row - 1)

    def _print(self, *codes: int) -> None:
        for code in codes:
            self.panel.write(code)

    def _rub_out(self) -> None:
        self.panel.move(-1)
        self.panel.write(BLANK)
        self.panel.move(-1)

    def _save_contrast(self, level: int) -> None:
        self.wear("contrast")
        self.firmware.settings.contrast = self.firmware.eeprom.settings.contrast = level
