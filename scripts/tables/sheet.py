# SPDX-License-Identifier: GPL-2.0
"""A picture of all the glyphs in font.c, each above the character that it stands for."""

from html import escape

from . import repertoire

COLUMNS = 22
DOT = 4
WIDTH, HEIGHT, MARGIN = 8 * DOT, 14 * DOT, 3 * DOT


def _glyph(index: int, char: str, rows: list[int]) -> str:
    left, top = MARGIN + index % COLUMNS * WIDTH, MARGIN + index // COLUMNS * HEIGHT
    dots = "".join(f"M{x} {y}h1v1h-1z" for y, row in enumerate(rows) for x in range(5)
                   if row & 0x10 >> x)
    return (f'<g transform="translate({left} {top}) scale({DOT})"><use href="#cell"/>'
            f'<path d="{dots}"/><text x="2.5" y="11">{escape(char)}</text></g>\n')


def render() -> str:
    font = repertoire.font()
    width, height = COLUMNS * WIDTH + MARGIN, -(-len(font) // COLUMNS) * HEIGHT + MARGIN
    return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}">\n'
            '<style>text{font:3.2px sans-serif;text-anchor:middle;fill:#555}</style>\n'
            '<defs><rect id="cell" x="-.5" y="-.5" width="6" height="8" fill="#bd5"/></defs>\n'
            f'<rect width="{width}" height="{height}" fill="#fff"/>\n'
            + "".join(_glyph(index, *item) for index, item in enumerate(font.items()))
            + "</svg>\n")
