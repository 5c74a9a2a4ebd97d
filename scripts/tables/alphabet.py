# SPDX-License-Identifier: GPL-2.0
"""Works out how each character of Unicode is shown."""

import re
from typing import NamedTuple

from . import repertoire, rules
from .ucd import Database

SPELLING_MAX = 4
KATAKANA_FROM_HIRAGANA = 0x60
LETTER_NAME = re.compile(r"(LATIN|GREEK|CYRILLIC) (?:(CAPITAL|SMALL) )?(.*?)( WITH .*| SYMBOL)?")


class Char(NamedTuple):
    """As struct mo_char."""

    char: str
    picture: str
    other_case: str
    codes: list[int]
    stand_ins: list[int]
    ascii: str
    misleading: bool


class Alphabet:
    """known is what a cell can hold as it is. Any other character is spelled with those."""

    def __init__(self, data: Database) -> None:
        self.data = data
        self.drawn = {*repertoire.font(), *repertoire.BLOCKS}
        self.known = {*"".join(repertoire.ROMS.values()), *self.drawn, *rules.TWINS}
        self.known.remove(repertoire.UNSURE)
        self.zero_width = {char for char, entry in data.entries.items()
                           if entry.category in ("Mn", "Me", "Cf") and char not in rules.SPELLINGS}
        self.zero_width |= {chr(code) for first, last in rules.ZERO_WIDTH
                            for code in range(first, last + 1)}
        self.compositions = {entry.parts: char for char, entry in data.entries.items()
                             if char in self.known and not entry.tag and len(entry.parts) == 2}
        self._narrow = {entry.parts: char for char, entry in data.entries.items()
                        if char in self.known and entry.tag == "<narrow>"}

    def _spell_all(self, text: str) -> str | None:
        """As the driver writes a text: an accent joins the letter before it, or is dropped."""
        result = ""
        for char in text:
            if composed := self.compositions.get(result[-1:] + char):
                result = result[:-1] + composed
            elif char not in self.zero_width:
                if not (spelling := self.spell(char)):
                    return None
                result += spelling
        return result

    def _base_by_name(self, char: str) -> str | None:
        """KA WITH HOOK and BASHKIR KA are both a KA. Failing that, a name gives its initial."""
        entry = self.data.entries[char]
        if not entry.category.startswith("L") or not (match := LETTER_NAME.fullmatch(entry.name)):
            return None
        script, words = match[1], match[3].split()
        case = match[2] or ("CAPITAL" if "CAPITAL" in words else "SMALL")
        for size in range(len(words), 0, -1):
            for start in range(len(words) - size, -1, -1):
                name = f"{script} {case} LETTER {' '.join(words[start:start + size])}"
                if self.data.by_name.get(name, char) != char:
                    return self.data.by_name[name]
        initial = words[-1] if script == "LATIN" and len(words[-1]) == 2 else words[-1][0]
        return initial if case == "CAPITAL" else initial.lower()

    def _written_as(self, char: str) -> str | None:
        entry = self.data.entries[char]
        for table in rules.SPELLINGS, rules.ASCII, self._narrow:
            if char in table:
                return table[char]
        if entry.parts and not entry.tag:
            # Without its stroke, "not less than" would say the opposite.
            return None if "\u0338" in entry.parts else self.data.decompose(char)
        if entry.name.startswith("HIRAGANA LETTER") and char <= "ゖ":
            return chr(ord(char) + KATAKANA_FROM_HIRAGANA)
        # These two must not run into a number before them.
        if entry.tag == "<fraction>":
            return " " + entry.parts
        if entry.tag == "<super>" and entry.category == "No":
            return "^" + entry.parts
        # The middle dot of a Catalan L is an accent like any other.
        return (None if entry.parts.endswith("·") else entry.parts) or self._base_by_name(char)

    def spell(self, char: str) -> str | None:
        if char in self.known:
            return char
        text = self._written_as(char) if char in self.data.entries else None
        return self._spell_all(text) if text else None

    def spellings(self) -> dict[str, str]:
        found = {char: self.spell(char) for char in self.data.entries
                 if char not in self.known and char not in self.zero_width
                 and not any(first <= ord(char) <= last for first, last in rules.LEFT_OUT)}
        return {char: text for char, text in found.items()
                if text and len(text) <= (SPELLING_MAX if char <= "\uffff" else 1)}

    @staticmethod
    def _code(char: str, rom: str) -> int:
        return next((rom.index(c) for c in (char, rules.TWINS.get(char, char)) if c in rom), 0)

    def _picture(self, char: str) -> str:
        return next((c for c in (char, rules.TWINS.get(char)) if c and c in self.drawn), "")

    def _foreign(self, char: str) -> bool:
        """A Latin letter falls back on its base, which needs no stand-in."""
        return self.data.entries[char].name.startswith(("CYRILLIC", "GREEK"))

    def _stand_in(self, char: str, rom: str) -> int:
        forms = char
        if self._foreign(char):
            forms += self.data.decompose(char)[0]
            forms += "".join(form.upper()[0] for form in forms)
        tries = "".join(form + rules.STAND_INS.get(form, "") for form in forms)
        tries += char.lower() if self._foreign(char) else ""
        return next(filter(None, (self._code(c, rom) for c in tries)), 0)

    def _ascii(self, char: str) -> str:
        for form in char, self.data.decompose(char)[0], rules.TWINS.get(char, char):
            if text := rules.ASCII.get(form) or rules.TRANSLITERATION.get(form):
                return text
            if form in repertoire.ASCII:
                return form
            if (base := self.data.decompose(form)[0]) != form:
                return self._ascii(base)
        return "?"

    def chars(self) -> list[Char]:
        """All that are known, but for the ASCII that both ROMs have."""
        roms = repertoire.ROMS.values()
        result = []
        for char in sorted(self.known):
            if char.isascii() and all(rom[ord(char)] == char for rom in roms):
                continue
            other = self.data.entries[char].other_case if char in self.data.entries else ""
            result.append(Char(
                char, self._picture(char),
                self._picture(other) if other and self._foreign(char) else "",
                [self._code(char, rom) for rom in roms],
                [self._stand_in(char, rom) if char in self.data.entries else 0 for rom in roms],
                self._ascii(char), char.lower() in rules.MISLEADING))
        return result
