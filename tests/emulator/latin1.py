# SPDX-License-Identifier: GPL-2.0
"""How the sketches turn Latin-1 into codes of the Japanese ROM."""


def _map(letters: dict[str, int | str]) -> dict[int, int]:
    return {ord(letter): code if isinstance(code, int) else ord(code)
            for group, code in letters.items() for letter in group}


# All descend from one table, which has the slip of turning Ñ into C.
COMMON = _map({
    "ä": 0xE1, "ñ": 0xEE, "ö": 0xEF, "ü": 0xF5, "£": 0xED, "µ": 0xE4, "÷": 0xFD,
    "ÀÁÂÃÄÅ": "A", "ÈÉÊË": "E", "ÌÍÎÏ": "I", "Ñ": "C", "ÒÓÔÕÖØ": "O", "ÙÚÛÜ": "U", "Ý": "Y",
    "àáâãå": "a", "ç": "c", "èéêë": "e", "ìíîï": "i", "òóôõø": "o", "ùúû": "u"})
WITH_BARS = COMMON | _map({"°": 0xDF, "Ä": 0xE1, "Ö": 0xEF, "Ü": 0xF5,
                           "\1": 0xFF, "\2": 0, "\3": 1, "\4\5\6\7\10": " "})
WITH_SHARP_S = COMMON | _map({"°": 0xDF, "¬": 0xB0, "ß": "o"})
