# SPDX-License-Identifier: GPL-2.0
"""The Unicode Character Database, as Debian's unicode-data installs it."""

import re
from pathlib import Path
from typing import NamedTuple

FOLDER = Path("/usr/share/unicode")


class Entry(NamedTuple):
    name: str
    category: str
    tag: str            # such as <wide>; empty if the parts are canonical
    parts: str
    other_case: str


def _text(numbers: list[str]) -> str:
    return "".join(chr(int(number, 16)) for number in numbers)


class Database:
    def __init__(self) -> None:
        self.version = re.findall(r"Blocks-([\d.]+)\.txt", (FOLDER / "Blocks.txt").read_text())[0]
        self.entries: dict[str, Entry] = {}
        for line in (FOLDER / "UnicodeData.txt").read_text().splitlines():
            fields = line.split(";")
            parts = fields[5].split()
            tag = parts.pop(0) if fields[5].startswith("<") else ""
            self.entries[_text(fields[:1])] = Entry(fields[1], fields[2], tag, _text(parts),
                                                    _text((fields[12] or fields[13]).split()))
        self.by_name = {entry.name: char for char, entry in self.entries.items()}

    def decompose(self, char: str) -> str:
        """A letter and its accents, one by one."""
        entry = self.entries.get(char)
        if not entry or entry.tag or not entry.parts:
            return char
        return "".join(map(self.decompose, entry.parts))
