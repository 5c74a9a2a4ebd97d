# SPDX-License-Identifier: GPL-2.0
"""Random programs for a bare display, made from the manuals and nothing of the driver's.

They leave out what the manuals leave open: how bars and digits overlap or scroll, where they
leave the cursor, and what becomes of the arguments of a command that a model lacks.
"""

import random
from collections.abc import Callable

from emulator import Display

UNKNOWN_OPCODES = b"\x00\x21\x49\x61\xd0\xfe\xff"
Maker = Callable[[], bytes]


def command(opcode: int, *arguments: int) -> bytes:
    return bytes([0xFE, opcode, *arguments])


class Programs:
    """full is false for a sibling, which has only what all its revisions agree on.

    Without has_bars, no source says which glyphs a bank for bars holds.
    """

    def __init__(self, display: Display, seed: str, full: bool, keys: bool, has_bars: bool) -> None:
        self.display, self.full, self.keys, self.has_bars = display, full, keys, has_bars
        self.chance = random.Random(seed)
        self.figures_shown = False
        self.legacy = "fans" in display.features or display.options.version < 0x50

    def _level(self) -> int:
        return self.chance.choice([0, 1, 10, 128, 254, 255, self.chance.randrange(256)])

    def _one_of(self, opcodes: bytes, *arguments: int) -> bytes:
        return command(self.chance.choice(opcodes), *arguments)

    def _text(self) -> bytes:
        codes = self.chance.choice([range(0x20, 0x7F), range(16), range(0x10, 0xFE), b"\xff \n"])
        return bytes(self.chance.choices(codes, k=self.chance.choice([1, 3, 8, 25])))

    def _position(self) -> bytes:
        columns, rows = self.display.columns, self.display.rows
        return command(0x47, self.chance.choice([self.chance.randint(0, columns + 2), columns]),
                       self.chance.choice([self.chance.randint(0, rows + 1), rows]))

    def _glyph(self) -> bytes:
        return command(0x4E, self.chance.randint(0, 8), *self.chance.choices(range(256), k=8))

    def _bank(self) -> bytes:
        bank = self.chance.randint(0, 4)
        return command(0xC1, bank, *self._glyph()[2:]) + command(0xC0, bank)

    def _drawing(self) -> list[Maker]:
        loads = b"hsv" + b"m" * self.full + b"n" * ("large-digits" in self.display.features)
        makers = [self._text] * 5 + [self._position] * 3 + [self._glyph] * 2 + [
            lambda: self._one_of(b"HLLLMMMX"), lambda: self._one_of(b"CDQR"),
            lambda: self._one_of(b"JKST"), lambda: self._one_of(UNKNOWN_OPCODES)]
        makers += [lambda: self._one_of(loads)] * self.has_bars
        return makers + [lambda: command(0xC0, self.chance.randint(0, 5)), self._bank] * self.full

    def _settings(self) -> list[Maker]:
        has, number = self.display.features.__contains__, self.chance.randint
        makers: list[tuple[bool, Maker]] = [
            (True, lambda: self.chance.choice([command(0x42, 0), command(0x46)])),
            (has("lcd"), lambda: self._one_of(b"\x50\x91", self._level())),
            # Only some old units can be dimmed.
            (has("save-brightness") and not has("vfd"),
             lambda: self._one_of(b"\x98\x99", self._level())),
            (has("vfd"), lambda: self._one_of(b"\x59\x91", number(0, 4))),
            (has("keypad-light"), lambda: command(0x9C, self._level())),
            (has("keypad-light"), lambda: command(0x9B)),
            (has("save-keypad-light"), lambda: command(0x9D, self._level())),
            (has("buzzer"), lambda: self._one_of(b"\x8c\xb6", number(1, 4))),
            (has("led-command"), lambda: command(0x5A, number(0, 3), number(0, 4))),
            (self.full, lambda: self._one_of(b"VW", number(0, 10))),
            (self.full, lambda: self._one_of(b"VW", number(1, 7))),
            (has("fans"), lambda: self.chance.choice([
                self._one_of(b"VW", number(1, 6)), command(0xC0, number(1, 3), self._level()),
                command(0xC1, number(1, 3))])),
            (self.keys, lambda: command(0x55, self._level())),
            (self.keys, lambda: self._one_of(b"AOOE&&&")),
            (True, lambda: self._one_of(b"67" + b"5" * (self.full or self.legacy))),
            (self.legacy, lambda: self.chance.choice([command(0x3A, 1, 70) + command(0x3B),
                                                      command(0x34, 0x43, 0x44)])),
            (has("onewire"), lambda: self.chance.choice([command(0xC8, 2), command(0xC8, 7),
                                                         command(0xC8, 1, 1, 9, 8, 0xFE, 1)]))]
        return [maker for present, maker in makers if present]

    def _figures(self) -> list[bytes]:
        """A label in the first three columns, and figures to the right of it."""
        columns, rows, number = self.display.columns, self.display.rows, self.chance.randint
        across = range(4, columns - 1, 3)
        starts = {row: number(4, columns) for row in range(1, rows + 1)}
        kinds: dict[int, Callable[[int, int], bytes]] = {
            0x68: lambda _, row: command(0x7C, starts[row], row, 0, number(0, 104)),
            0x73: lambda column, _: command(0x3D, column, number(0, 8 * rows + 1)),
            0x76: lambda column, _: command(0x3D, column, number(0, 8 * rows + 1))}
        if self.full:
            kinds[0x6D] = lambda column, row: command(0x6F, row - 1 | 1, column, number(0, 10))
        if "large-digits" in self.display.features:
            kinds[0x6E] = lambda column, _: command(0x23, column, number(0, 10))
        load, place = self.chance.choice(list(kinds.items()))
        steps = [command(0x58), b"lbl", command(load)]
        if load == 0x68 and self.chance.random() < 0.4:
            return [command(0x58), command(load), command(0x7C, starts[1], 1, 1, number(0, 100))]
        for _ in range(number(1, 8)):
            steps += [command(load)] * number(0, 1)
            steps.append(place(self.chance.choice(across), number(1, rows)))
        return steps

    def program(self) -> bytes:
        steps = [command(0x58)] * self.figures_shown
        if self.figures_shown and not self.has_bars:
            steps += [command(0x4E, slot, *[slot] * 8) for slot in range(8)]
        self.figures_shown = self.chance.random() < 0.25
        makers = self._settings() + ([] if self.figures_shown else self._drawing())
        if self.figures_shown:
            steps += [*self._figures(), command(0x48)]
        steps += [self.chance.choice(makers)() for _ in range(self.chance.randint(4, 30))]
        # Without releases or repeats there is no timing in keys, which follow the program.
        if self.keys:
            steps.append(self.chance.choice([command(0x7E, 1), command(0x60)]))
        return b"".join(steps)

    def cut(self, data: bytes) -> list[bytes]:
        places = sorted(self.chance.sample(range(1, len(data)), min(len(data) - 1, 5)))
        return [data[start:end] for start, end in zip([0, *places], [*places, len(data)])]
