# SPDX-License-Identifier: GPL-2.0
"""The two character ROMs, as strings indexed by code.

Codes 0 to 15 are the glyph slots, twice. UNKNOWN marks codes without a known character.
"""

UNKNOWN = "\ufffd"

_GLYPHS = "".join(map(chr, range(8))) * 2
_ASCII = "".join(map(chr, range(0x20, 0x7F)))
_KATAKANA = "".join(map(chr, range(0xFF61, 0xFF9F)))

ROMS = {
    # ST7066-0B
    "european": (
        _GLYPHS + "±≡⎲⎳⎛⎝⎞⎠⎰⎱≈∫₌˷²³" + _ASCII + "⌂"
        "ÇüéâäàåçêëèïîìÄÅ"
        "ÉæÆôöòûùÿÖÜñÑªº¿"
        "áíóú¢£¥\ufffdƒ¡ÃãÕõØø"
        "˙¨°`´½¼×÷≤≥«»≠√⁻"
        "⌠⌡∞◸↲↑↓→←┌┐└┘●®©"
        "™†§¶ΓΔΘΛΞΠΣΥΦΨΩα"
        "βγδεζηθικλµνξπρσ"
        "τυχψω▼▶◀𝐑↤𝐅⇥☐━🅂🄿"
    ),
    # HD44780 A00
    "japanese": (
        _GLYPHS + UNKNOWN * 16 + _ASCII.replace("\\", "¥").replace("~", "→") + "←"
        + UNKNOWN * 33 + _KATAKANA + "°"
        + "αäβεµσρ?√??¤¢Ⱡñö??θ∞ΩüΣπ??千万円÷ █".replace("?", UNKNOWN)
    ),
}
