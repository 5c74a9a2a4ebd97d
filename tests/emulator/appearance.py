# SPDX-License-Identifier: GPL-2.0
"""What can be noticed of a display from outside, and which of the host's bytes changed it."""

from typing import Callable, NamedTuple

from .records import Entry, Shown


class Cursor(NamedTuple):
    column: int
    row: int
    style: str          # underline, block or both


class Appearance(NamedTuple):
    """A field that has the name of something on Display has its form too."""

    cells: list[list[Shown]]
    cursor: Cursor | None       # None unless one shows
    backlight: int
    contrast: int
    colour: tuple[int, ...]
    keypad_light: int
    indicators: list[str]
    gpos: dict[int, bool]
    fans: dict[int, int]


class AppearanceChange(NamedTuple):
    time: float
    cause: Entry
    appearance: Appearance


class AppearanceWatch:
    """Stands between the input buffer and the parser."""

    def __init__(self, look: Callable[[], Appearance], sink: Callable[[int], None],
                 log: list[Entry]) -> None:
        self._look, self._sink, self._log = look, sink, log
        self.history: list[AppearanceChange] = []

    def feed(self, byte: int) -> None:
        # It looks afresh each time, so that no byte is blamed for a timer or a power cycle.
        before = self._look()
        self._sink(byte)
        after = self._look()
        if after != before:
            self.history.append(AppearanceChange(self._log[-1].time, self._log[-1], after))
