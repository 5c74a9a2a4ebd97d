# SPDX-License-Identifier: GPL-2.0
"""What a display records. Times are those of its clock: time.monotonic() on a real one."""

from typing import NamedTuple

Bitmap = tuple[int, ...]    # eight rows from the top; bit 4 is the left pixel
Shown = str | Bitmap        # a character of the ROM, or a glyph

KINDS = {
    "unknown": "a command that no manual has",
    "unsupported": "a command that this model, firmware or link lacks",
    "range": "an argument out of range",
    "control": "one of the bytes 08 to 0B and 0D as text",
    "state": "a bar or digit without its bank, an output on a keypad's header, or a lost cursor",
    "poll": "FE 26 while auto-transmit is on",
    "overflow": "a byte lost because the input buffer was full",
    "eeprom": "a save, or a byte of FE 40, that arrived while the last one was being written",
    "speed": "a byte sent at another speed than the display's",
    "settle": "a byte sent too soon after a change of speed",
    "reset": "a byte sent during a software reset, or while a sketch starts",
    "i2c-gap": "I2C bytes, transfers or reads too close together, or a clock above 100 kHz",
    "reply-overflow": "more than 16 bytes waiting to be read over I2C",
}


class Violation(NamedTuple):
    time: float
    kind: str
    message: str

    def __str__(self) -> str:
        return f"{self.time:.4f} {self.kind}: {self.message}"


class Refused(Exception):
    """Raised by a command that the manuals do not allow. It has no effect."""

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(message)
        self.kind = kind


class Entry(NamedTuple):
    """A command, or with an opcode of None one byte of text."""

    time: float         # when it took effect
    arrived: float      # when its last byte came off the wire
    opcode: int | None
    data: bytes         # the arguments, or the byte of text


class Sent(NamedTuple):
    time: float         # when it was really handed to the host
    byte: int
    is_key: bool


class CellChange(NamedTuple):
    time: float
    column: int
    row: int
    shown: Shown


class Drawing(NamedTuple):
    kind: str           # right, left, wide, narrow, medium or large
    column: int
    row: int
    value: int          # pixels, or the digit


class GpoChange(NamedTuple):
    time: float
    number: int
    on: bool


class IndicatorChange(NamedTuple):
    time: float
    number: int         # 0 is the top
    colour: str


class Beep(NamedTuple):
    time: float
    seconds: float


def need(what: str, value: int, low: int, high: int) -> int:
    if not low <= value <= high:
        raise Refused("range", f"{what} is {value}, not {low} to {high}")
    return value
