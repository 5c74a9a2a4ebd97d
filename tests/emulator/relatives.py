# SPDX-License-Identifier: GPL-2.0
"""The vendor's models whose manuals we lack, and the clones. What is unknown counts as absent."""

from dataclasses import replace
from typing import Any

from .models import IN_EVERY_MANUAL, KEYS_3X4, KEYS_5X5, Model

_KINDS = {"lk": "lcd", "lc": "lcd", "mo": "lcd", "vk": "vfd", "vf": "vfd", "ok": "oled",
          "pk": "oled"}
_BASIC = "remember reply-protocol brightness save-brightness"
_LIKE_THE_MANUALS = " ".join(IN_EVERY_MANUAL - {"outputs"})
_KEYS_24 = KEYS_5X5[:24]


def _vendor(name: str, types: str, columns: int, rows: int, keys: str, has: str, outputs: int = 6,
            **more: Any) -> Model:
    """types are the plain, USB and RS-422 type bytes. outputs counts only with that feature."""
    kind = _KINDS[name[:2]]
    features = frozenset(f"{kind} {_BASIC} {has} {'keypad' if keys else ''}".split())
    type_bytes = dict(zip(("standard", "usb", "422"), bytes.fromhex(types)))
    return Model(name, type_bytes, columns, rows, keys, range(1, outputs + 1), features,
                 off_blanks_text=kind != "lcd", **more)


def _with_25_keys(name: str, types: str, rows: int, has: str = "", **more: Any) -> Model:
    return _vendor(name, types, 20, rows, KEYS_5X5,
                   f"{_LIKE_THE_MANUALS} wrap outputs onewire {has}", key_table=25,
                   had_old_firmware=True, **more)


def _with_fans(name: str, type_byte: str, rows: int) -> Model:
    """These exist only with USB, so both variants are the same."""
    return _vendor(name, type_byte * 2, 20, rows, _KEYS_24,
                   "wrap outputs onewire fans customer-data", always_legacy=True)


def _without_keys(name: str, type_byte: str) -> Model:
    return _vendor(name, type_byte, int(name[3:5]), int(name[5]), "",
                   "wrap outputs unnumbered-output", outputs=1, had_old_firmware=True)


def _clone(name: str, dialect: str, baud: int, type_byte: int = 0) -> Model:
    return Model(name, {"standard": type_byte, "usb": type_byte}, 20, 4, "", range(0),
                 frozenset({"lcd"}), buffer_size=64, dialect=dialect, baud=baud, reset_time=1.0)


_OLED = "wrap outputs startup-screen"

RELATIVES = {model.name: model for model in (
    _with_25_keys("lk202-25", "08 55", 2, old_remembers=True),
    _with_25_keys("vk202-25", "0E 56", 2, old_remembers=True),
    _with_25_keys("lk204-25", "09 57 59", 4, "large-digits"),
    _with_25_keys("vk204-25", "0F 58 5A", 4, "large-digits", old_remembers=True),
    _vendor("lk402-12", "33", 40, 2, KEYS_3X4, _LIKE_THE_MANUALS),
    _vendor("vk402-12", "49", 40, 2, KEYS_3X4, _LIKE_THE_MANUALS),
    _vendor("vk402-25", "4C", 40, 2, KEYS_5X5, _LIKE_THE_MANUALS, key_table=25),
    _vendor("ok162-12", "10 2D", 16, 2, KEYS_3X4, _OLED, outputs=7),
    _vendor("ok202-25", "11 2E", 20, 2, KEYS_5X5, f"{_OLED} onewire", startup_size=80),
    _vendor("ok204-25", "12 2F 30", 20, 4, KEYS_5X5, f"{_OLED} onewire"),
    _vendor("lk404-25", "73 74 75", 40, 4, KEYS_5X5, ""),
    # No source gives the codes of these two models' keys, so they are played without any.
    _vendor("lk404-55", "0A", 40, 4, "", ""),
    _vendor("lk404-at", "31", 40, 4, "", ""),
    _vendor("lk162-4t", "3C 3E", 16, 2, "ABCD", "wrap"),
    _with_fans("lk202-24-usb", "36", 2),
    _with_fans("vk202-24-usb", "37", 2),
    _with_fans("pk202-24-usb", "42", 2),
    _with_fans("lk204-24-usb", "38", 4),
    _with_fans("vk204-24-usb", "39", 4),
    *(_without_keys(name, type_byte) for name, type_byte in {
        "lcd0821": "01", "lcd2021": "02", "lcd1641": "04", "lcd2041": "05", "lcd4021": "06",
        "lcd4041": "07", "vfd2021": "0B", "vfd2041": "0C", "vfd4021": "0D"}.items()),
    _vendor("mos", "4F", 16, 2, "", "wrap"),
    _vendor("moi", "50", 16, 2, "", "wrap"),
    _vendor("mou", "51 51", 16, 2, "", "wrap"),
    replace(_clone("adafruit", "adafruit", 9600), columns=16, rows=2, header=range(1, 5),
            features=frozenset({"lcd", "outputs"})),
    _clone("sketch-17", "sketch", 19200),
    _clone("sketch-18", "sketch", 9600),
    replace(_clone("sketch-19", "sketch", 9600), keys="123456789:;", character_time=0.0013),
    _clone("sketch-20", "sketch", 19200, 0x07),
    _clone("sketch-21", "sketch", 19200, 0x05),
)}
