# SPDX-License-Identifier: GPL-2.0
"""A picture of a display, dot by dot."""

from html import escape

from .display import Display
from .font import pixels
from .models import SEVEN_KEYS
from .terminal import Colour, character, palette

PITCH = 4
CELL_WIDTH, CELL_HEIGHT = 6 * PITCH, 9 * PITCH
BEZEL, MARGIN = 18, 14
LAMP_WIDTH, KEYPAD_WIDTH = 30, 150
LAMPS = {"dark": "#3a3d42", "red": "#ff4136", "green": "#3ddc55", "yellow": "#ffc21a"}


def _hex(colour: Colour) -> str:
    return "#" + bytes(colour).hex()


def _dots(display: Display, left: int, top: int) -> tuple[str, str]:
    """Paths of the dots that are off and of those that are on."""
    paths = ["", ""]
    for row, cells in enumerate(display.cells()):
        for column, cell in enumerate(cells):
            bitmap = list(pixels(cell))
            if display.cursor == (column, row):
                bitmap[7] |= 0x1F * display.settings.underline
                bitmap = [0x1F] * 8 if display.settings.block else bitmap
            for y, bits in enumerate(bitmap[:7 if "vfd" in display.features else 8]):
                line = top + row * CELL_HEIGHT + y * PITCH + PITCH // 2
                start = left + column * CELL_WIDTH
                paths[0] += f"M{start} {line}h{5 * PITCH}"
                paths[1] += "".join(f"M{start + x * PITCH} {line}h{PITCH}" for x in range(5)
                                    if bits >> 4 - x & 1 and display.text_visible)
    return paths[0], paths[1]


def _keypad(x: int, y: int) -> str:
    style = 'fill="#454951" stroke="#5d626c"'
    arrows = "".join(
        f'<path d="M-13 -22h26l-13 -20z" stroke-linejoin="round" {style} '
        f'transform="translate({x} {y}) rotate({angle})"/>' for angle in (0, 90, 180, 270))
    return arrows + "".join(f'<circle cx="{x + dx}" cy="{y + dy}" r="{radius}" {style}/>'
                            for dx, dy, radius in ((0, 0, 14), (-48, -33, 9), (-48, 33, 9)))


def render(display: Display) -> str:
    """The glass, indicators and keys as an SVG document."""
    with display.lock:
        ink, paper = palette(display)
        lamps = display.indicators
        left = BEZEL + (LAMP_WIDTH if lamps else 0)
        off, on = _dots(display, left + MARGIN, BEZEL + MARGIN)
        title = " / ".join("".join(map(character, row)).strip() for row in display.cells())
    glass_width = display.columns * CELL_WIDTH - PITCH + 2 * MARGIN
    glass_height = display.rows * CELL_HEIGHT - PITCH + 2 * MARGIN
    has_keys = display.model.keys == SEVEN_KEYS
    width = left + glass_width + (KEYPAD_WIDTH if has_keys else BEZEL)
    height = glass_height + 2 * BEZEL
    # Each dash of a path is one dot.
    dashes = f'stroke="{_hex(ink)}" stroke-width="3.5" stroke-dasharray="3.5 0.5"'
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" role="img">',
        f"<title>{escape(title)}</title>",
        f'<rect width="{width}" height="{height}" rx="12" fill="#1d1f23"/>',
        f'<rect x="{left}" y="{BEZEL}" width="{glass_width}" height="{glass_height}" rx="5" '
        f'fill="{_hex(paper)}" stroke="#000" stroke-width="3"/>',
        f'<path {dashes} opacity="0.09" d="{off}"/>',
        f'<path {dashes} d="{on}"/>',
        *(f'<circle cx="{left // 2}" cy="{height * (number + 1) // 4}" r="7" '
          f'fill="{LAMPS[lamp]}" stroke="#000"/>' for number, lamp in enumerate(lamps)),
        _keypad(width - KEYPAD_WIDTH // 2 + 6, height // 2) if has_keys else "",
        "</svg>\n"])
