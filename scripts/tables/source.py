# SPDX-License-Identifier: GPL-2.0
"""The tables as C."""

from collections.abc import Iterable, Iterator

from . import repertoire
from .alphabet import Alphabet, Char

HEAD = """// SPDX-License-Identifier: GPL-2.0
/*
 * Made by "make tables" from scripts/tables/, font.c and the data of Unicode {}.
 * Do not edit. charset.h says what the columns are.
 */
#include <linux/kernel.h>

#include "charset.h"
"""


def _hex(char: str) -> str:
    return f"{ord(char):#06x}" if char else "0"


def _braces(*fields: str) -> str:
    return f"{{ {', '.join(fields)} }}"


def _lines(items: Iterable[str], per_line: int, indent: str = "\t") -> str:
    rest = list(items)
    return "".join(f"{indent}{', '.join(rest[start:start + per_line])},\n"
                   for start in range(0, len(rest), per_line))


def _table(kind: str, name: str, body: str) -> str:
    return (f"\nconst struct {kind} {name}[] = {{\n{body}}};\n\n"
            f"const size_t {name}_count = ARRAY_SIZE({name});\n")


def _char_row(c: Char) -> str:
    codes, stand_ins = (_braces(*(f"{code:#04x}" for code in codes))
                        for codes in (c.codes, c.stand_ins))
    row = _braces(_hex(c.char), _hex(c.picture), _hex(c.other_case), codes, stand_ins,
                  "'\\''" if c.ascii == "'" else f"'{c.ascii}'", str(c.misleading).lower())
    return f"\t{row},\t/* {c.char} */\n" if c.char.isprintable() else f"\t{row},\n"


def _runs(pairs: Iterable[tuple[int, int]], step: int) -> Iterator[str]:
    """Join neighbours whose values are step apart."""
    runs: list[list[int]] = []
    for code, value in sorted(pairs):
        first, count, start = runs[-1] if runs else (0, 0, 0)
        if (code, value) == (first + count, start + step * count):
            runs[-1][1] += 1
        else:
            runs.append([code, 1, value])
    for first, count, start in runs:
        yield _braces(f"{first:#06x}", str(count), *[f"{start:#06x}"] * step)


def render(alphabet: Alphabet) -> str:
    spellings = sorted(alphabet.spellings().items())
    roms = "".join(f"\t[{name}] = {{\n" + _lines((f"{ord(c):#06x}" for c in rom), 8, "\t\t")
                   + "\t},\n" for name, rom in repertoire.ROMS.items())
    windows = (bytes([code]).decode("cp1252", "ignore") or chr(code) for code in range(0x80, 0xA0))
    return "".join([
        HEAD.format(alphabet.data.version),
        f"\nconst u16 mo_roms[MO_ROMS][256] = {{\n{roms}}};\n",
        f"\nconst u16 mo_windows_1252[32] = {{\n{_lines(map(_hex, windows), 8)}}};\n",
        _table("mo_char", "mo_chars", "".join(map(_char_row, alphabet.chars()))),
        _table("mo_composition", "mo_compositions", _lines(
            (_braces(*map(_hex, parts + char))
             for parts, char in sorted(alphabet.compositions.items())), 3)),
        _table("mo_run", "mo_zero_widths", _lines(
            _runs(((ord(char), 0) for char in alphabet.zero_width), 0), 4)),
        _table("mo_run", "mo_substitutes", _lines(
            _runs(((ord(char), ord(text)) for char, text in spellings if len(text) == 1), 1), 3)),
        _table("mo_spelling", "mo_spellings", _lines(
            (_braces(_hex(char), _braces(*map(_hex, text)))
             for char, text in spellings if len(text) > 1), 1))])
