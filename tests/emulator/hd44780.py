# SPDX-License-Identifier: GPL-2.0
"""The panel's controller, whose order of addresses shows through a clone's firmware."""

from .glass import Glass

LINE = 40       # addresses in each of a controller's two lines


class Hd44780:
    """Rows 3 and 4 continue the lines of rows 1 and 2.

    A panel too large for that has a second controller, whose lines are numbered 2 and 3 here.
    """

    def __init__(self, glass: Glass) -> None:
        self._glass = glass
        self._lines = 4 if glass.rows > 2 and 2 * glass.columns > LINE else 2
        self._address = 0
        self.glyph_address: int | None = None   # while it is set, writes go to the glyphs

    def _go(self, address: int) -> None:
        glass = self._glass
        self._address, self.glyph_address = address, None
        line, offset = divmod(address, LINE)
        lap, glass.column = divmod(offset, glass.columns)
        glass.row = line + lap * self._lines    # past the last row if it cannot be seen

    def place(self, column: int, row: int) -> None:
        lap, line = divmod(row, self._lines)
        self._go((line * LINE + lap * self._glass.columns + column) % (self._lines * LINE))

    def move(self, step: int) -> None:
        controller, address = divmod(self._address, 2 * LINE)
        self._go(controller * 2 * LINE + (address + step) % (2 * LINE))

    def clear(self) -> None:
        self._glass.fill(b"")
        self._go(0)

    def write(self, code: int) -> None:
        glass = self._glass
        if self.glyph_address is None:
            glass.put(glass.column, glass.row, code)
            self.move(1)
        else:
            slot, row = divmod(self.glyph_address, 8)
            glyph = glass.glyphs[slot]
            glass.define(slot, (*glyph[:row], code & 0x1F, *glyph[row + 1:]))
            self.glyph_address = (self.glyph_address + 1) % 64

    def define(self, slot: int, rows: bytes) -> None:
        """Later writes go on into the next glyph, until the cursor is placed."""
        self._glass.define(slot % 8, tuple(row & 0x1F for row in rows))
        self.glyph_address = (slot + 1) % 8 * 8
