# SPDX-License-Identifier: GPL-2.0
"""What a model can have, and what the five with manuals do have."""

from dataclasses import dataclass

SEVEN_KEYS = "ABCDEGH"
KEY_NAMES = {"top-left": "A", "up": "B", "right": "C", "left": "D", "centre": "E",
             "bottom-left": "G", "down": "H"}

FIRST_CURRENT_VERSION = 0x50
KEYS_3X4, KEYS_5X5 = "AFKPBGLQCHMR", "ABCDEFGHIJKLMNOPQRSTUVWXY"

# What all the manuals have, but a relative may lack
IN_EVERY_MANUAL = frozenset({
    "remember", "reply-protocol", "brightness", "save-brightness", "keypad", "key-codes", "outputs",
    "startup-outputs", "startup-screen", "banks", "medium-digits", "locks", "customer-data",
    "any-speed",
})
FEATURES = IN_EVERY_MANUAL | {
    "lcd", "vfd", "oled", "wrap", "large-digits", "colour", "keypad-light", "save-keypad-light",
    "buzzer", "reset", "led-command", "onewire", "header-mode", "fans", "unnumbered-output",
}
_NOT_IN_OLD_FIRMWARE = frozenset({
    "remember", "reply-protocol", "save-brightness", "key-codes", "startup-outputs", "banks",
    "medium-digits", "large-digits", "locks", "any-speed", "onewire", "header-mode",
})


@dataclass(frozen=True)
class Model:
    name: str
    type_bytes: dict[str, int]      # by variant
    columns: int
    rows: int
    keys: str                       # by their factory press codes
    header: range                   # GPO numbers on the header
    features: frozenset[str]
    key_table: int = 0              # keys in FE D5; 0 if that is not known
    first_led_gpo: int = 0          # 0 without indicators
    buffer_size: int = 80
    repeat_delay: float = 1.0
    remembers_gpos: bool = False
    remembers_glyphs: bool = True
    remembers_repeat_off: bool = True
    has_76800: bool = False
    off_blanks_text: bool = False
    position_wraps: bool = False    # FE 47 past the end of a row is allowed
    minutes_delay_on: bool = False  # FE 42 counts minutes until on, not until off
    startup_size: int = 0           # bytes in FE 40; 0 for one a cell
    had_old_firmware: bool = False
    always_legacy: bool = False     # its only manual is a legacy one, whatever the version
    old_remembers: bool = False     # a manual of its old firmware lists FE 93
    dialect: str = "vendor"         # or "adafruit" or "sketch"
    baud: int = 19200
    reset_time: float = 0.1
    character_time: float = 0.0     # that a sketch needs to put a character on its panel

    @property
    def first_key(self) -> int:
        """The factory's press code of the first key in a table of key codes."""
        return ord(min(self.keys, default="A"))

    def is_old(self, version: int) -> bool:
        return self.had_old_firmware and version < FIRST_CURRENT_VERSION

    def is_legacy(self, version: int) -> bool:
        return self.always_legacy or self.is_old(version)

    def features_at(self, version: int) -> frozenset[str]:
        if not self.is_old(version):
            return self.features
        # Old VFDs have FE 59, but some old LCDs lack FE 99.
        doubtful = set() if "vfd" in self.features else {"brightness"}
        known = {"customer-data", "remember"} if self.old_remembers else {"customer-data"}
        return self.features - _NOT_IN_OLD_FIRMWARE - doubtful | known


def _has(names: str) -> frozenset[str]:
    return IN_EVERY_MANUAL.union(names.split())


MODELS = {model.name: model for model in (
    Model("lk162b-7t", {"standard": 0x32, "usb": 0x3F}, 16, 2, SEVEN_KEYS, range(1, 3),
          _has("lcd wrap keypad-light buzzer reset led-command"),
          key_table=9, first_led_gpo=3, has_76800=True),
    Model("lk162-12", {"standard": 0x34, "usb": 0x40}, 16, 2, KEYS_3X4, range(1, 8),
          _has("lcd wrap onewire header-mode"), has_76800=True, had_old_firmware=True,
          old_remembers=True),
    Model("vk162-12", {"standard": 0x3B, "usb": 0x41}, 16, 2, KEYS_3X4, range(1, 8),
          _has("vfd wrap onewire header-mode"), has_76800=True, off_blanks_text=True,
          had_old_firmware=True),
    Model("lk204-7t-1u", {"standard": 0x2B, "usb": 0x2C}, 20, 4, SEVEN_KEYS, range(7, 10),
          _has("lcd wrap large-digits colour keypad-light save-keypad-light onewire"),
          key_table=9, first_led_gpo=1, buffer_size=128, repeat_delay=0.5, remembers_gpos=True,
          remembers_glyphs=False, remembers_repeat_off=False, off_blanks_text=True,
          position_wraps=True, minutes_delay_on=True),
    Model("lk402-25", {"standard": 0x4B, "usb": 0x76, "422": 0x77}, 40, 2,
          KEYS_5X5, range(1, 7), _has("lcd onewire"), key_table=25),
)}
