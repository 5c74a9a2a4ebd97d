# SPDX-License-Identifier: GPL-2.0
"""The screen: cells, cursor, glyph slots, bars and digits. Positions count from 0."""

from typing import Callable

from .font import FONT
from .records import Bitmap, CellChange, Drawing, Shown
from .rom import ROMS

BLANK = 0x20
_NO_WRAP_ORDER = (0, 2, 1, 3)

EMPTY_BANK: tuple[Bitmap, ...] = ((0,) * 8,) * 8


def _columns(mask: int) -> tuple[Bitmap, ...]:
    return tuple((0,) * (8 - height) + (mask,) * height for height in range(1, 9))


# The manuals do not show these glyphs. They only have to differ, and the bars' to measure right.
BANKS: dict[str, tuple[Bitmap, ...]] = {
    "horizontal": tuple((0x1F << max(4 - slot, 0) & 0x1F,) * 8 for slot in range(8)),
    "wide": _columns(0x1F),
    "narrow": _columns(0x0C),
    "medium": _columns(0x1B),
    "large": _columns(0x11),
}


class Glass:
    def __init__(self, columns: int, rows: int, charset: str, glyph_rows: int,
                 keeps_last_row: bool, now: Callable[[], float]) -> None:
        self.columns, self.rows = columns, rows
        self.rom = ROMS[charset]
        self.codes = bytearray([BLANK] * columns * rows)
        self.shown: list[Shown] = [" "] * (columns * rows)
        self.glyphs = list(EMPTY_BANK)
        self.bank: str | None = None    # the bars or digits that the slots are ready for
        self.column = self.row = 0
        self.scrolls = 0                # times that the rows have moved up
        self.history: list[CellChange] = []
        self._glyph_rows = glyph_rows
        self._keeps_last_row = keeps_last_row   # a scroll does not blank it
        self._now = now
        # Digits and leftward bars need more than eight shapes. Such a cell holds a slot's code,
        # and shows its own shape for as long as that slot keeps the glyph noted here.
        self._shapes: dict[int, tuple[Bitmap, Bitmap]] = {}
        self._drawn: dict[tuple[str, int, int], tuple[Drawing, dict[int, Shown]]] = {}

    def _show(self, index: int) -> None:
        code = self.codes[index]
        shown: Shown = self.rom[code]
        if code < 16:
            glyph = self.glyphs[code & 7]
            if index in self._shapes and self._shapes[index][0] == glyph:
                glyph = self._shapes[index][1]
            shown = glyph[:self._glyph_rows] + (0,) * (8 - self._glyph_rows)
        if shown != self.shown[index]:
            self.shown[index] = shown
            row, column = divmod(index, self.columns)
            self.history.append(CellChange(self._now(), column, row, shown))

    def put(self, column: int, row: int, code: int, shape: Bitmap | None = None) -> None:
        if 0 <= column < self.columns and row < self.rows:
            index = row * self.columns + column
            self.codes[index] = code
            self._shapes.pop(index, None)
            if shape is not None:
                self._shapes[index] = (self.glyphs[code], shape)
            self._show(index)

    def fill(self, codes: bytes) -> None:
        self._drawn.clear()
        for index, code in enumerate(codes.ljust(len(self.codes))[:len(self.codes)]):
            self.put(index % self.columns, index // self.columns, code)

    def load(self, glyphs: tuple[Bitmap, ...], bank: str | None) -> None:
        self.glyphs, self.bank = list(glyphs), bank
        for index, code in enumerate(self.codes):
            if code < 16:
                self._show(index)

    def define(self, slot: int, glyph: Bitmap) -> None:
        self.load((*self.glyphs[:slot], glyph, *self.glyphs[slot + 1:]), None)

    def write(self, code: int, wrap: bool, scroll: bool, late: bool) -> None:
        """If late, the cursor stays past the last cell until there is a character to place."""
        if self.column == self.columns:
            self.new_line(wrap, scroll)
        self.put(self.column, self.row, code)
        self.column += 1
        if self.column == self.columns and not (late and self.row == self.rows - 1):
            self.new_line(wrap, scroll)

    def _row_order(self, wrap: bool) -> tuple[int, ...]:
        """Without wrap, a two-row display runs through rows that cannot be seen."""
        return tuple(range(self.rows)) if wrap else _NO_WRAP_ORDER

    def _step_row(self, step: int, wrap: bool) -> None:
        order = self._row_order(wrap)
        self.row = order[(order.index(self.row) + step) % len(order)] if self.row in order else 0

    def _on_scrolling_row(self, wrap: bool) -> bool:
        return self.row == self._row_order(wrap)[-1] == self.rows - 1

    def on_last_cell(self, wrap: bool) -> bool:
        """Is the cursor on the cell after which text has nowhere to go?"""
        return self.column == self.columns - 1 and self._on_scrolling_row(wrap)

    def new_line(self, wrap: bool, scroll: bool) -> None:
        self.column = 0
        if scroll and self._on_scrolling_row(wrap):
            last_row = self.codes[-self.columns:] if self._keeps_last_row else b""
            self.fill(bytes(self.codes[self.columns:] + last_row))
            self.scrolls += 1
        else:
            self._step_row(1, wrap)

    def move(self, step: int, wrap: bool) -> None:
        rows, self.column = divmod(self.column + step, self.columns)
        if rows:
            self._step_row(rows, wrap)

    def _draw(self, drawing: Drawing, cells: list[tuple[int, int, int, Bitmap | None]]) -> None:
        """The cursor ends on the last cell drawn: the manuals do not promise to keep it."""
        covered: dict[int, Shown] = {}
        for column, row, code, shape in cells:
            if 0 <= column < self.columns:
                self.put(column, row, code, shape)
                self.column, self.row = column, row
                if code != BLANK:
                    covered[row * self.columns + column] = self.shown[row * self.columns + column]
        self._drawn[drawing.kind, drawing.column, drawing.row] = (drawing, covered)

    def horizontal_bar(self, column: int, row: int, left: bool, length: int, blank: bool) -> None:
        cells: list[tuple[int, int, int, Bitmap | None]] = []
        for step in range(20 if blank else -(-length // 5)):
            width = min(length - 5 * step, 5)
            mirrored = None
            if left and width > 0:
                mirrored = tuple(int(f"{bits:05b}"[::-1], 2) for bits in self.glyphs[width - 1])
            cells.append((column - step if left else column + step, row,
                          width - 1 if width > 0 else BLANK, mirrored))
        self._draw(Drawing("left" if left else "right", column, row, length), cells)

    def vertical_bar(self, column: int, length: int, blank: bool) -> None:
        heights = [min(length - 8 * step, 8) for step in range(self.rows)]
        self._draw(Drawing(str(self.bank), column, self.rows - 1, length), [
            (column, self.rows - 1 - step, height - 1 if height > 0 else BLANK, None)
            for step, height in enumerate(heights) if blank or height > 0])

    def digit(self, column: int, row: int, digit: int, width: int, height: int) -> None:
        """The font's digit, stretched over width x height cells."""
        source = FONT[str(digit)]

        def shape(across: int, down: int) -> Bitmap:
            return tuple(
                sum((source[(down * 8 + y) * 7 // (height * 8)] >> 4 - (across * 5 + x) // width
                     & 1) << 4 - x for x in range(5))
                for y in range(8))

        self._draw(Drawing(str(self.bank), column, row, digit), [
            (column + across, row + down, (digit + down * width + across) % 8, shape(across, down))
            for down in range(height) for across in range(width)])

    def drawings(self) -> list[Drawing]:
        return sorted(drawing for drawing, covered in self._drawn.values() if covered
                      and all(self.shown[index] == shown for index, shown in covered.items()))
