# SPDX-License-Identifier: GPL-2.0
"""Adafruit's USB + Serial backpack."""

from .clone import Clone
from .commands import SPEEDS
from .dialect import BACKSPACE, LINE_FEED, RETURN
from .firmware import Firmware
from .glass import BLANK, EMPTY_BANK

MAX_COLUMNS, MAX_ROWS = 20, 4
START_TIME = 1.25
BANK_COUNT = 5
# The start-up screen is stored a column at a time, so widely spaced that it runs over the banks.
EEPROM_SIZE, SCREEN_AT, COLUMN_SPACING, BANKS_AT = 512, 2, 40, 110


class Backpack(Clone):
    """It keeps a cursor and a copy of the text, for a size that need not be the panel's."""

    def __init__(self, firmware: Firmware) -> None:
        super().__init__(firmware)
        options, glass, eeprom = firmware.options, firmware.glass, firmware.eeprom
        if glass.columns > MAX_COLUMNS:
            raise ValueError(f"the backpack drives at most {MAX_COLUMNS} columns")
        firmware.state.native_usb = not options.ttl_input
        eeprom.settings.size = (options.stored_columns or glass.columns,
                                options.stored_rows or glass.rows)
        eeprom.banks = [[(0x1F,) * 8] * 8 for _ in range(BANK_COUNT)]     # erased
        self._column = self._row = 0
        self._rows_at_boot = 0
        self._copy: dict[tuple[int, int], int] = {}     # by column and row
        self._add_screen_commands()
        self._add_other_commands()

    def _add_screen_commands(self) -> None:
        self.ignore("43 44")
        self.switch("4A", underline=True)
        self.switch("53", block=True)
        self.switch("4B 54", underline=False, block=False)
        self.add(0x47, 2, lambda column, row: self._go((column - 1) % 256, (row - 1) % 256))
        self.add(0x48, 0, lambda: self._go(0, 0))
        self.add(0x4C, 0, lambda: self._step(-1))
        self.add(0x4D, 0, lambda: self._step(1))
        self.add(0x58, 0, self._clear)
        self.add(0x51, 0, lambda: self._store("scroll", True, always=True))
        self.add(0x52, 0, lambda: self._store("scroll", False, always=True))
        self.add(0x4E, 9, self._define)
        self.add(0xC0, 1, self._load_bank)
        self.add(0xC1, 10, self._save_glyph)
        self.add(0x40, lambda d, args: self._size[0] * self._size[1], self._save_screen)
        self.add(0xD1, 2, self._resize)

    def _add_other_commands(self) -> None:
        self.switch("42", 1, backlight_on=True)
        self.switch("46", backlight_on=False)
        for opcode in 0x50, 0x91:
            self.add(opcode, 1, lambda level: self._store("contrast", level))
        for opcode in 0x98, 0x99:
            self.add(opcode, 1, lambda level: self._light("brightness", level, 1))
        self.add(0xD0, 3, lambda *colour: self._light("colour", colour, 3))
        self.add(0x56, 1, lambda number: self._output(number, False))
        self.add(0x57, 1, lambda number: self._output(number, True))
        self.add(0xC3, 2, self._save_output)
        self.add(0x39, 1, self._speed)
        self.add(0xD2, 0, self._print_speed)

    def boot(self, override: bool) -> None:
        firmware = self.firmware
        settings = firmware.settings
        columns, self._rows_at_boot = self._size
        firmware.glass.load(EMPTY_BANK, None)
        if not self.restarted:
            self._clear()
            return
        # The misspelling is the backpack's.
        firmware.transmitter.send(f"{settings.baud} baud {columns}x{self._rows_at_boot} "
                                  f"constrast = {settings.contrast}".encode())
        firmware.timers.later(START_TIME, self._clear)
        firmware.receiver.start_busy(START_TIME)

    # Text

    @property
    def _size(self) -> tuple[int, int]:
        columns, rows = self.firmware.settings.size
        return min(max(columns, 1), MAX_COLUMNS), min(max(rows, 1), MAX_ROWS)

    def _go(self, column: int, row: int) -> None:
        columns, rows = self._size
        self._row, self._column = divmod((row * columns + column) % (rows * columns), columns)
        self.panel.place(self._column, min(self._row, self._rows_at_boot - 1))

    def _step(self, step: int) -> None:
        self._go(self._column + step, self._row)

    def _clear(self) -> None:
        self.panel.clear()
        self._copy.clear()
        self._go(0, 0)

    def _put(self, code: int) -> None:
        self._copy[self._column, self._row] = code
        self.panel.write(code)

    def _print(self, code: int) -> None:
        columns, rows = self._size
        self._put(code)
        if self._column + 1 >= columns and self._row + 1 >= rows and self.firmware.settings.scroll:
            self._scroll()
        else:
            self._step(1)

    def _scroll(self) -> None:
        columns, rows = self._size
        for row in range(rows):
            for column in range(columns):
                self._go(column, row)
                self._put(self._copy.get((column, row + 1), BLANK) if row + 1 < rows else BLANK)
        self._go(0, rows - 1)
        self.firmware.receiver.busy(columns * rows / self.firmware.options.drain_rate)

    def text(self, byte: int) -> None:
        if byte == BACKSPACE:
            self._step(-1)
            self._put(BLANK)
            self._step(0)
        elif byte == RETURN:
            for _ in range(self._size[0] - self._column):
                self._print(BLANK)
        elif byte != LINE_FEED:
            self._print(byte)

    # Glyphs

    def _define(self, slot: int, *rows: int) -> None:
        self.panel.define(slot, bytes(rows))
        self._step(0)

    def _load_bank(self, bank: int) -> None:
        if bank < BANK_COUNT:
            self.firmware.glass.load(tuple(self.firmware.eeprom.banks[bank]), None)

    def _write_banks(self, offset: int, byte: int) -> None:
        if 0 <= offset < BANK_COUNT * 64:
            bank, slot, row = self.firmware.eeprom.banks[offset // 64], offset // 8 % 8, offset % 8
            bank[slot] = (*bank[slot][:row], byte & 0x1F, *bank[slot][row + 1:])

    def _save_glyph(self, bank: int, slot: int, *rows: int) -> None:
        if bank >= BANK_COUNT:
            self._define(slot, *rows)
            return
        self.wear(f"glyph {bank} {slot}", 8)
        for offset, byte in enumerate(rows, bank * 64 + slot * 8):
            self._write_banks(offset, byte)

    # What is stored

    def _store(self, name: str, value: object, size: int = 1, always: bool = False) -> None:
        stored = self.firmware.eeprom.settings
        if always or getattr(stored, name) != value:
            self.wear(name, size)
        setattr(stored, name, value)
        setattr(self.firmware.settings, name, value)

    def _save_screen(self, *codes: int) -> None:
        self.wear("startup_screen", len(codes))
        self.firmware.eeprom.startup_screen = bytes(codes)
        for index, code in enumerate(codes):
            row, column = divmod(index, self._size[0])
            address = (SCREEN_AT + column * COLUMN_SPACING + row) % EEPROM_SIZE
            self._write_banks(address - BANKS_AT, code)

    def _resize(self, columns: int, rows: int) -> None:
        self._store("size", (columns, rows), 2)
        if self._size != (columns, rows):
            self.firmware.journal.violate(
                "range", f"FE D1: a size of {columns}x{rows} corrupts the backpack's memory")

    def _light(self, name: str, value: object, size: int) -> None:
        self._store(name, value, size)
        self.firmware.settings.backlight_on = True

    def _output(self, number: int, on: bool) -> None:
        if number in self.firmware.outputs.header:
            self.firmware.outputs.set({number: on})

    def _save_output(self, number: int, state: int) -> None:
        if number in self.firmware.outputs.header:
            self.wear(f"gpo {number}")
            self.firmware.eeprom.gpos[number] = bool(state)

    def _speed(self, code: int) -> None:
        if code in SPEEDS and SPEEDS[code] != 76800:
            self._store("baud", SPEEDS[code], 3)

    def _print_speed(self) -> None:
        if self.firmware.options.ttl_input:
            self.firmware.transmitter.reply(0xD2, f"{self.firmware.settings.baud}".encode())
