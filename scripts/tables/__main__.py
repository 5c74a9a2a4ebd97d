# SPDX-License-Identifier: GPL-2.0
"""Write the files that are made from Unicode's data and the driver's font."""

from pathlib import Path

from . import repertoire, sheet, source
from .alphabet import Alphabet
from .ucd import Database


def files() -> dict[Path, str]:
    return {repertoire.SCREEN / "tables.c": source.render(Alphabet(Database())),
            repertoire.CHECKOUT / "Documentation/glyphs.svg": sheet.render()}


if __name__ == "__main__":
    for path, text in files().items():
        path.write_text(text, encoding="utf-8")
