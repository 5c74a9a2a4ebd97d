# SPDX-License-Identifier: GPL-2.0
"""What a display can show: the characters of its ROM, and those that the driver draws."""

import re
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
SCREEN = CHECKOUT / "drivers/auxdisplay/matrix-orbital/screen"

ASCII = "".join(map(chr, range(0x20, 0x7F)))
BLOCKS = "".join(map(chr, range(0x2580, 0x25A0)))   # font.c computes these
UNSURE = "\0"


def _rom(runs: dict[int, str]) -> str:
    """In a run, _ stands for a code without a sure source."""
    codes = list((UNSURE * 0x20 + ASCII).ljust(256, UNSURE))
    for first, run in runs.items():
        codes[first:first + len(run)] = run.replace("_", UNSURE)
    return "".join(codes)


# By the names in enum mo_charset. The first is the ST7066-0B set, the second the HD44780 A00.
ROMS = {
    "MO_EUROPEAN": _rom({
        0x10: "±≡________≈∫__²³", 0x7F: "⌂",
        0x80: "ÇüéâäàåçêëèïîìÄÅ", 0x90: "ÉæÆôöòûùÿÖÜñÑªº¿", 0xA0: "áíóú¢£¥_ƒ¡ÃãÕõØø",
        0xB0: "˙¨°_´½¼×÷≤≥«»≠√⁻", 0xC0: "⌠⌡∞◸↲↑↓→←┌┐└┘●®©", 0xD0: "™†§¶ΓΔΘΛΞΠΣΥΦΨΩα",
        0xE0: "βγδε_ηθικλµνξπρσ", 0xF0: "τυχψω▼▶◀_↤_⇥☐━__"}),
    "MO_JAPANESE": _rom({
        0x5C: "¥", 0x7E: "→←", 0xA1: "".join(map(chr, range(0xFF61, 0xFF9F))),
        0xDF: "°",  # a kana's mark, which everybody uses for degrees
        0xE0: "αäβεµσρ_√___¢_ñö", 0xF0: "__θ∞ΩüΣπ__千万円÷_█"}),
}


def font() -> dict[str, list[int]]:
    """The pictures in font.c, each as its rows."""
    found = re.findall(r"^\t\{ 0x(\w{4}), \{ (.*?) \} \},", (SCREEN / "font.c").read_text(), re.M)
    return {chr(int(char, 16)): [int(row, 16) for row in rows.split(",")] for char, rows in found}
