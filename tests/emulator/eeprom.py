# SPDX-License-Identifier: GPL-2.0
"""Settings, and the memory that keeps them over a power cycle."""

from collections import Counter
from dataclasses import dataclass

from .glass import BANKS, EMPTY_BANK
from .records import Bitmap

LOCK_ADDRESS = 0x08
LOCK_SETTINGS = 0x10
LOCK_COMMANDS = 0x40
LOCK_DISPLAY = 0x80


@dataclass
class Settings:
    """The values in force, or those loaded at power-up. The defaults are the factory's."""

    baud: float = 19200
    i2c_address: int = 0x28         # 7 bits
    serial_replies: bool = True     # FE A0
    scroll: bool = True
    wrap: bool = True
    underline: bool = False
    block: bool = False
    backlight_on: bool = True
    brightness: int = 255
    vfd_brightness: int = 0         # 0 is 100 %, 3 is 25 %, unless vfd_zero_dimmest
    contrast: int = 128
    colour: tuple[int, ...] = (255, 255, 255)
    keypad_brightness: int = 255    # FE 9B makes it 0
    auto_backlight: int = 0
    auto_transmit: bool = True
    key_mode: str = "typematic"     # or "hold", or "off" after FE 60
    debounce: int = 8
    key_beep: int = 0
    key_down: bytes = bytes(range(0x41, 0x5A))
    key_up: bytes = bytes(range(0x61, 0x7A))
    header_mode: str = "gpo"        # or "keypad"
    remember: bool = False
    lock: int = 0
    size: tuple[int, int] = (16, 2)     # columns and rows, as Adafruit's backpack believes them


class Eeprom:
    """A test may set the contents and then call Display.power_cycle()."""

    def __init__(self, settings: Settings, startup_screen: bytes) -> None:
        self.settings = settings
        self.startup_screen = startup_screen
        self.banks: list[list[Bitmap]] = [list(EMPTY_BANK)] + [
            list(BANKS[name]) for name in ("horizontal", "wide", "medium", "large")]
        self.gpos: dict[int, bool] = {}
        self.light_minutes = 0      # the argument of FE 42, whose timer starts at power-up
        self.customer_data = bytes(16)
        self.serial_number: bytes | None = None     # instead of that; written once
        self.writes: Counter[str] = Counter()       # times written, by item
        self.bytes_written = 0

    def count_write(self, item: str, size: int) -> None:
        self.writes[item] += 1
        self.bytes_written += size
