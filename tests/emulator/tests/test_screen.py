# SPDX-License-Identifier: GPL-2.0
"""Text, glyphs, bars and digits."""

import pytest

from emulator import Drawing, ROMS
from emulator.font import pixels

from .rig import TEXT, Rig

DEGREE = (8, 20, 8, 3, 4, 4, 3, 0)      # the manuals' example


def lit(cells):
    return sum(row.bit_count() for cell in cells for row in pixels(cell))


def test_position_is_column_then_row_from_one():
    d = Rig()
    d.send("FE 47 03 02", b"hi", "FE 48", b"x")
    assert d.lines() == ["x", "  hi", "", ""]
    assert d.cursor == (1, 0)
    d.check()


@pytest.mark.parametrize("clear", ["FE 58", "0C"])
@pytest.mark.parametrize("homes, expected", [(True, "x"), (False, "   x")])
def test_clear(clear, homes, expected):
    d = Rig(clear_homes=homes)
    d.send(b"abc", clear, b"x")
    assert d.lines()[0] == expected
    d.check()


def test_last_cell_scrolls_unless_turned_off():
    d = Rig("lk162-12")
    d.send(TEXT[:32])
    assert d.lines() == [TEXT[16:32].decode(), ""]
    d.send("FE 52 FE 58", TEXT[:32], b"!")
    assert d.lines() == ["!" + TEXT[1:16].decode(), TEXT[16:32].decode()]


def test_a_late_scroll_comes_with_the_next_character():
    d = Rig("lk162-12", scroll_late=True)
    d.send("FE 4A", TEXT[:32])
    assert d.lines() == [TEXT[:16].decode(), TEXT[16:32].decode()]
    assert d.glass.scrolls == 0 and d.appearance().cursor is None
    d.send(b"!")
    assert d.lines() == [TEXT[16:32].decode(), "!"]
    assert d.glass.scrolls == 1 and d.cursor == (1, 1)


@pytest.mark.parametrize("between, place", [("FE 52", 0), ("FE 47 03 01", 2), ("FE 4C", 31)])
def test_a_late_scroll_can_be_called_off(between, place):
    d = Rig("lk162-12", scroll_late=True)
    d.send(TEXT[:32], between, b"!")
    assert "".join(d.text()).encode() == TEXT[:place] + b"!" + TEXT[place + 1:32]


@pytest.mark.parametrize("seconds, kinds", [(0, set()), (0.005, {"overflow"})])
def test_the_buffer_fills_while_the_rows_move(seconds, kinds):
    d = Rig("lk162-12", scroll_time=seconds)
    d.send(TEXT[:480])
    assert set(d.kinds()) == kinds


def test_without_wrap_rows_go_1_3_2_4():
    d = Rig()
    d.send("FE 44", b"1" * 20, b"2" * 20, b"3" * 20, b"4")
    assert [row[0] for row in d.lines()] == ["1", "3", "2", "4"]
    d = Rig("lk162-12")
    d.send("FE 44", b"1" * 16, b"2" * 16, b"3")
    assert d.lines() == ["1" * 16, "3"]


def test_cursor_moves_wrap_round_the_screen():
    d = Rig()
    d.send("FE 4C")
    assert d.cursor == (19, 3)
    d.send("FE 4D FE 4D")
    assert d.cursor == (1, 0)
    d.send("FE 47 15 01")
    assert d.cursor == (0, 1)
    d.check()


@pytest.mark.parametrize("byte", ["08", "09", "0A", "0B", "0D"])
def test_control_bytes_have_their_own_kind(byte):
    d = Rig()
    d.send(byte)
    assert d.kinds() == ["control"]


@pytest.mark.parametrize("charset, characters, codes", [
    ("european", "°\\~→←↑↓äöüÄÖÜµΩ£¥×÷½¼±²³?",
     "B2 5C 7E C7 C8 C5 C6 84 94 81 8E 99 9A EA DE A5 A6 B7 B8 B5 B6 10 1E 1F 3F"),
    ("japanese", "°¥→←äöüµΩ█ｱ÷?", "DF 5C 7E 7F E1 EF F5 E4 F4 FF B1 FD 3F"),
])
def test_roms(charset, characters, codes):
    d = Rig("lk402-25", charset=charset)
    d.send(codes)
    assert d.lines()[0] == characters
    assert len(ROMS[charset]) == 256


def test_european_rom_follows_code_page_437():
    assert ROMS["european"][0x80:0x9B] == bytes(range(0x80, 0x9B)).decode("cp437")


def test_a_cell_follows_its_glyph_and_only_changes_are_history():
    d = Rig()
    d.send("03", b"a", "FE 4E 03", bytes(DEGREE), "FE 48 03", b"a", "FE 4E 03", bytes(DEGREE))
    assert d.cells()[0][:2] == [DEGREE, "a"]
    assert d.codes()[0][:2] == b"\x03a"
    assert [(c.column, c.shown) for c in d.cell_history] == [(0, (0,) * 8), (1, "a"), (0, DEGREE)]


def test_vfd_has_seven_rows_and_the_japanese_rom():
    d = Rig("vk162-12")
    d.send("FE 4E 00", b"\x1f" * 8, "00 DF")
    assert d.cells()[0][:2] == [(31,) * 7 + (0,), "°"]


@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.parametrize("command, load", [
    ("FE 4E 02", ""), ("FE 93 01 FE 4E 02", "FE C0 00"), ("FE C1 00 02", "FE C0 00"),
    ("FE C2 02", "FE C0 00")])
def test_the_top_bits_of_a_glyphs_rows_are_a_violation(command, load, strict):
    d = Rig("lk402-25", strict_glyph_rows=strict)
    d.send(command, bytes(row | 0xE0 for row in DEGREE), load)
    assert (d.glyphs[2], d.kinds()) == ((0,) * 8 if strict else DEGREE, ["range"])


@pytest.mark.parametrize("name, version", [
    ("lk162-12", 0x21), ("lk202-24-usb", 0x73), ("adafruit", 0x73), ("sketch-18", 0x73)])
def test_where_the_top_bits_of_a_glyphs_rows_are_allowed(name, version):
    d = Rig(name, version=version, strict_glyph_rows=True)
    d.send("FE 4E 02", bytes(row | 0xE0 for row in DEGREE))
    assert (d.glyphs[2], d.kinds()) == (DEGREE, [])


def test_banks():
    d = Rig()
    d.send("FE C1 03 02", bytes(DEGREE))
    assert d.glyphs[2] != DEGREE
    d.send("FE C0 03")
    assert d.glyphs[2] == DEGREE
    d.send("FE 6D")
    assert d.glyphs[2] != DEGREE
    d.send("FE C2 05", bytes(DEGREE))
    d.power_cycle()
    assert d.glyphs[5] == DEGREE
    d.check()


@pytest.mark.parametrize("direction, column, kind, tip", [(0, 1, "right", 0x18),
                                                          (1, 20, "left", 0x03)])
def test_horizontal_bar(direction, column, kind, tip):
    d = Rig()
    d.send("FE 68")
    for length in (100, 51, 0, 4, 12):
        d.send("FE 7C", bytes([column, 2, direction, length]))
        assert lit(d.cells()[1]) == 8 * length
    assert d.cells()[1][17 if direction else 2] == (tip,) * 8
    assert d.drawings() == [Drawing(kind, column - 1, 1, 12)]
    d.send("FE 76")
    assert d.drawings() == []
    d.check()


def test_a_shorter_bar_may_leave_the_old_one():
    d = Rig(bar_blanks_rest=False)
    d.send("FE 68 FE 7C 01 01 00 14 FE 7C 01 01 00 05")
    assert lit(d.cells()[0]) == 8 * 20


@pytest.mark.parametrize("start, width", [("FE 76", 5), ("FE 73", 2)])
def test_vertical_bar_rises_from_the_bottom(start, width):
    d = Rig()
    d.send(start, "FE 3D 02 20 FE 3D 02 0B")
    assert [lit([row[1]]) for row in d.cells()] == [0, 0, 3 * width, 8 * width]
    d.check()


@pytest.mark.parametrize("width", [1, 3])
@pytest.mark.parametrize("command, rows", [("FE 6D FE 6F 02 05", (1, 2)),
                                           ("FE 6E FE 23 05", (0, 1, 2, 3))])
def test_digits(width, command, rows):
    pictures = set()
    for digit in range(10):
        d = Rig(digit_width=width)
        d.send(command, bytes([digit]))
        assert {(c.column, c.row) for c in d.cell_history} == {
            (4 + across, row) for across in range(width) for row in rows}
        assert [each[1:] for each in d.drawings()] == [(4, rows[0], digit)]
        pictures.add(str(d.cells()))
        d.check()
    assert len(pictures) == 10


@pytest.mark.parametrize("command", ["FE 7C 01 01 00 05", "FE 68 FE 3D 01 05", "FE 6F 01 01 05",
                                     "FE 6D FE 23 01 05"])
def test_drawing_needs_its_bank(command):
    d = Rig()
    d.send(command)
    assert d.kinds() == ["state"]
    assert d.lines() == [""] * 4
