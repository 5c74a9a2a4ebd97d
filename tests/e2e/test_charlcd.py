# SPDX-License-Identifier: GPL-2.0
"""The language of the kernel's charlcd, judged on the glass of a 20x4 display."""

import pytest

L = "\x1b[L"
FULL = "0123456789abcdefghij"
ARROW = (0x04, 0x0E, 0x15, 0x04, 0x04, 0x04, 0x04, 0x00)
BOX = (0x1F, 0x11, 0x11, 0x11, 0x11, 0x11, 0x11, 0x1F)

PROGRAMS = {
    "lines": ("one\ntwo\nthree", ["one", "two", "three"]),
    "backspace erases": ("abc\b\bX", ["aX"]),
    "backspace stops at the left edge": ("a\n\b\bb", ["a", "b"]),
    "form feed": ("one\ntwo\fnew", ["new"]),
    "newline blanks the rest of the row": ("abcdef\x1b[Hxy\nz", ["xy", "z"]),
    "return": ("abcdef\rXY", ["XYcdef"]),
    "tab is one blank": ("abcd\ra\tX", ["a Xd"]),
    "a long line is cut": (FULL + "KLM\nnext", [FULL, "next"]),
    "a full row and a newline": (FULL + "\nnext", [FULL, "next"]),
    "the first row follows the last": ("1\n2\n3\n4\n5", ["5", "2", "3", "4"]),
    "the last cell does not scroll": (f"top{L}x19y3;Z", ["top", "", "", " " * 19 + "Z"]),
    "clear": ("one\ntwo\x1b[2Jnew", ["new"]),
    "home": ("one\ntwo\x1b[HX", ["Xne", "two"]),
    "go to": (f"{L}x3y2;a{L}y1x0;b", ["", "b", "   a"]),
    "go to a column or a row alone": (f"{L}x5;a{L}y2;b", ["     a", "", "      b"]),
    "text beyond the right edge": (f"a{L}x20y1;lost{L}x1y0;b", ["ab"]),
    "text below the bottom": (f"a{L}x0y4;lost{L}x1y0;b", ["ab"]),
    "cursor left and right": (f"abcd{L}l{L}l{L}lX{L}rY", ["aXcY"]),
    "cursor left at the edge": (f"{L}lX", ["X"]),
    "kill to the end of the row": (f"abcdef\nghi{L}x2y0;{L}kX", ["abX", "ghi"]),
    "shift left": (f"abc\n de{L}L", ["bc", "de"]),
    "shift right": (f"abc\nde{L}R", [" abc", " de"]),
    "shift there and back": (f"abc{L}L{L}R", ["abc"]),
    "initialise": (f"one\ntwo{L}Inew", ["new"]),
    "font and line count do nothing": (f"a{L}Fb{L}fc{L}Nd{L}ne", ["abcde"]),
    "an unknown escape is dropped whole": (f"a{L}Qbc\x1b[5nde", ["abcde"]),
    "an escape ends the one before": (f"ab{L}x1\x1b[HX", ["Xb"]),
    "a newline ends an escape": (f"ab{L}x1\ncd", ["ab", "cd"]),
}


def glyph(slot, rows):
    return f"{L}G{slot}{bytes(rows).hex()};"


@pytest.mark.parametrize("program, rows", PROGRAMS.values(), ids=PROGRAMS)
def test_program(lcd, program, rows):
    lcd.write(program)
    assert lcd.display.text() == lcd.screen() == lcd.padded(*rows)


def test_programs_give_the_same_screens_a_byte_at_a_time(lcd):
    with lcd.open() as node:
        for name, (program, rows) in PROGRAMS.items():
            for character in f"{L}I{program}":
                node.write(character)
            node.fsync()
            lcd.drain()
            assert lcd.display.text() == lcd.padded(*rows), name


def test_display_off_hides_the_text_and_keeps_it(lcd):
    display = lcd.display
    lcd.write(f"kept{L}d and more")
    assert not display.text_visible or display.text() == lcd.padded()
    lcd.write(f"{L}D")
    assert display.text_visible and display.text() == lcd.padded("kept and more")


@pytest.mark.parametrize("on, off, setting", [("C", "c", "underline"), ("B", "b", "block")])
def test_a_cursor_shows_where_the_next_character_goes(lcd, on, off, setting):
    lcd.write(f"one\ntwo{L}x1y0;{L}{on}")
    assert getattr(lcd.display.settings, setting) and lcd.display.cursor == (1, 0)
    lcd.write(f"{L}x9y3;far{L}x4y2;")
    assert lcd.display.cursor == (4, 2)
    lcd.write(f"{L}{off}")
    assert not lcd.display.settings.underline and not lcd.display.settings.block


@pytest.mark.parametrize("model", ["lk204-7t-1u", "lk162b-7t", "vk162-12"])
def test_backlight_off_and_on(attach, model):
    lcd = attach(model)
    display, bright = lcd.display, lcd.display.backlight
    lcd.write(f"text{L}-")
    assert display.backlight == 0
    lcd.write(f"{L}+")
    assert display.backlight == bright and display.text_visible


def test_a_flash_lights_a_dark_display_for_a_while(lcd):
    lcd.write(f"{L}-")
    assert lcd.display.backlight == 0
    lcd.write(f"{L}*")
    assert lcd.display.backlight == 255
    lcd.display.wait_for(lambda: lcd.display.backlight == 0)


def test_all_eight_glyphs(attach, link):
    lcd = attach(link=link)
    glyphs = [tuple((slot * 3 + row) % 32 for row in range(8)) for slot in range(8)]
    lcd.write("".join(glyph(slot, rows) + chr(slot) for slot, rows in enumerate(glyphs)))
    assert lcd.display.cells()[0][:9] == [*glyphs, " "]


def test_redefining_a_glyph_changes_the_cells_that_show_it(lcd):
    lcd.write(glyph(3, ARROW) + "\3x\3")
    assert lcd.display.cells()[0][:3] == [ARROW, "x", ARROW]
    lcd.write(glyph(3, BOX))
    assert lcd.display.cells()[0][:3] == [BOX, "x", BOX]


def test_a_glyph_outlives_a_clear(lcd):
    lcd.write(glyph(0, ARROW))
    lcd.write("\f\0")
    assert lcd.display.cells()[0][0] == ARROW


def test_a_glyph_has_five_columns(lcd):
    lcd.write(glyph(1, [0xFE] * 8) + "\1")
    assert lcd.display.cells()[0][0] == (0x1E,) * 8


@pytest.mark.parametrize("mode", ["text", "raw"])
def test_byte_fe_is_a_blank_and_no_command(attach, link, mode):
    lcd = attach(link=link)
    lcd.set("mode", mode)
    lcd.write(glyph(7, BOX))
    lcd.write(b"a\xfeXb\xfe\xfeW\x07")
    assert lcd.display.codes()[0] == b"a Xb  W\x07".ljust(20)
    assert lcd.display.gpo_history == []


@pytest.mark.parametrize("mode", ["text", "raw"])
def test_no_byte_acts_as_a_command(lcd, mode):
    drawing = {None, 0x47, 0x48, 0x4C, 0x4D, 0x4E, 0x58}
    lcd.set("mode", mode)
    lcd.set("refresh_interval_ms", 0)
    lcd.write("\f")
    lcd.display.clear_history()
    codes = [code for code in range(256) if code not in b"\b\f\n\r\x1b"]
    for start in range(0, len(codes), 10):
        lcd.write(b"\r" + b"".join(bytes([0xFE, code]) for code in codes[start:start + 10]))
    assert len(lcd.display.log) > 200
    assert {entry.opcode for entry in lcd.display.log} <= drawing
