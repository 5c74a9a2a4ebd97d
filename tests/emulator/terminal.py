# SPDX-License-Identifier: GPL-2.0
"""A live picture of a display at the top of a terminal.

    with View(display) as view:     # other output scrolls below the picture
        view.key(typed)             # turns a keystroke into a key press

frame(display) gives the same picture as lines, for a pipe or a log.
"""

import re
import shutil
import sys
import threading
from typing import TextIO

from .display import Display
from .models import SEVEN_KEYS
from .records import Shown

FRAME_PERIOD = 0.04
TAP_TIME = 0.08

KEYSTROKES = {"\x1b[A": "B", "\x1b[B": "H", "\x1b[C": "C", "\x1b[D": "D", "\r": "E", "\n": "E",
              "\x1b[H": "A", "\x1b[1~": "A", "\x1b[F": "G", "\x1b[4~": "G"}
_LAMPS = {"dark": "90", "red": "91", "green": "92", "yellow": "93"}
_LEFT_BARS = {0x10: "▎", 0x18: "▍", 0x1C: "▋", 0x1E: "▊", 0x01: "▕", 0x03: "▐", 0x07: "▐"}
# The rows and the columns that each braille dot stands for, in the order of its bits
_DOTS = ((0, 0x1C), (2, 0x1C), (4, 0x1C), (0, 0x07), (2, 0x07), (4, 0x07), (6, 0x1C), (6, 0x07))

Colour = tuple[int, ...]


def character(shown: Shown) -> str:
    """One terminal character for a cell: a block for a bar, and braille for other glyphs."""
    if isinstance(shown, str):
        return shown
    height = shown.count(0x1F)
    if shown == (0,) * (8 - height) + (0x1F,) * height:
        return " ▁▂▃▄▅▆▇█"[height]
    if len(set(shown[:7])) == 1 and shown[0] in _LEFT_BARS:
        return _LEFT_BARS[shown[0]]
    dots = [(shown[row] & mask).bit_count() + (shown[row + 1] & mask).bit_count() >= 2
            for row, mask in _DOTS]
    return chr(0x2800 + sum(dot << bit for bit, dot in enumerate(dots)))


def palette(display: Display) -> tuple[Colour, Colour]:
    """The colours of the dots and of the glass behind them."""
    if "vfd" in display.features:
        glow = 0.4 + 0.15 * display.backlight
        return tuple(round(part * glow) for part in (110, 255, 225)), (10, 18, 20)
    light = 0.35 + 0.65 * display.backlight / 255
    if "oled" in display.features:
        return tuple(round(part * light) for part in (255, 225, 70)), (12, 12, 10)
    colour = display.settings.colour
    if colour == (255, 255, 255):
        colour = (168, 204, 60)
    return (22, 34, 12), tuple(round(part * light) for part in colour)


def frame(display: Display, colour: bool = False) -> list[str]:
    """Always rows + 4 lines."""
    def paint(text: str, codes: str) -> str:
        return f"\x1b[{codes}m{text}\x1b[0m" if colour else text

    with display.lock:
        settings = display.settings
        ink, paper = (";".join(map(str, parts)) for parts in palette(display))
        glass = f"38;2;{ink};48;2;{paper}"
        cursor = glass + ";4" * settings.underline + ";7" * settings.block
        lines = [f"┌{display.model.name.upper():─^{display.columns}.{display.columns}}┐"]
        for row, cells in enumerate(display.cells()):
            text = "".join(character(cell) if display.text_visible else " " for cell in cells)
            at = display.cursor[0] if display.cursor[1] == row else len(text)
            lines.append(f"│{paint(text[:at], glass)}{paint(text[at:at + 1], cursor)}"
                         f"{paint(text[at + 1:], glass)}│")
        lines.append(f"└{'─' * display.columns}┘")
        for row, lamp in enumerate(display.indicators[:len(lines)], 1 if display.rows > 2 else 0):
            lines[row] += " " + (paint("●", _LAMPS[lamp]) if colour else lamp)
        status = [f"light {display.backlight}"]
        if "lcd" in display.features:
            status.append(f"contrast {settings.contrast}")
        if "keypad-light" in display.features:
            status.append(f"keypad {settings.keypad_brightness}")
        status.append("GPO " + " ".join(paint(f"{number}:{int(on)}", "1" if on else "2")
                                        for number, on in display.gpos.items()))
        if display.beeps:
            status.append(f"beeps {len(display.beeps)}")
        last = display.violations[-1] if display.violations else None
        return [*lines, "  ".join(status), paint(
            f"violations {len(display.violations)}, last: {last.message}", "91") if last else ""]


def keystrokes(typed: str) -> list[str]:
    return re.findall(r"\x1b\[[0-9;]*[@-~]|.", typed.replace("\x1bO", "\x1b["), re.DOTALL)


def key_help(display: Display) -> str:
    if display.model.keys == SEVEN_KEYS:
        return "arrows, Enter, Home (top left), End (bottom left)"
    return " ".join(display.model.keys.lower()) or "none"


class View:
    """Redraws from a thread of its own. Whoever else writes to the terminal holds `lock`."""

    def __init__(self, display: Display, out: TextIO = sys.stdout) -> None:
        self.display = display
        self.height = display.rows + 4
        self.lock = threading.Lock()
        self._out = out
        self._lines: list[str] = []
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._follow, daemon=True)

    def __enter__(self) -> "View":
        self.reset()
        self._thread.start()
        return self

    def __exit__(self, *exception: object) -> None:
        with self.display.changing():
            self._stop.set()
        self._thread.join()
        self.write("\x1b7\x1b[r\x1b8")

    def write(self, text: str) -> None:
        with self.lock:
            self._out.write(text)
            self._out.flush()

    def reset(self) -> None:
        """Clear the terminal and keep its top for the picture, as after a change of size."""
        top = self.height + 1
        self.write(f"\x1b[2J\x1b[{top};{shutil.get_terminal_size().lines}r\x1b[{top};1H")
        self.draw(force=True)

    def draw(self, force: bool = False) -> None:
        lines = frame(self.display, colour=True)
        if force or lines != self._lines:
            self._lines = lines
            self.write("\x1b7\x1b[?7l" + "".join(
                f"\x1b[{row};1H{line}\x1b[K" for row, line in enumerate(lines, 1))
                + "\x1b[?7h\x1b8")

    def key(self, typed: str) -> bool:
        """Tap the keys that these keystrokes stand for. Returns whether there were any."""
        keys = self.display.model.keys
        arrows = KEYSTROKES if keys == SEVEN_KEYS else {}
        found = [key for key in (arrows.get(stroke, stroke.upper()) for stroke in keystrokes(typed))
                 if key in list(keys)]
        for key in found:
            self._tap(key)
        return bool(found)

    def _tap(self, key: str) -> None:
        display = self.display
        with display.lock:
            display.release(key)
            display.press(key)
            display.clock.call_at(display.clock.now() + TAP_TIME, lambda: display.release(key))

    def _follow(self) -> None:
        while not self._stop.is_set():
            drawn = self.display.revision
            self.draw()
            self._stop.wait(FRAME_PERIOD)
            self.display.wait_for(lambda: self._stop.is_set() or self.display.revision != drawn,
                                  threading.TIMEOUT_MAX)
        self.draw()
