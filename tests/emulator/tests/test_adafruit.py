# SPDX-License-Identifier: GPL-2.0
"""Adafruit's USB + Serial backpack."""

import pytest

from emulator.ptyport import set_speed

from .rig import TEXT, Rig, assert_has_exactly

GLYPH = " 01 02 03 04 05 06 07 08"


@pytest.fixture
def d():
    return Rig("adafruit")


def test_its_commands():
    assert_has_exactly("39:1 40:32 42:1 43:0 44:0 46:0 47:2 48:0 4A:0 4B:0 4C:0 4D:0 4E:9 50:1 "
                       "51:0 52:0 53:0 54:0 56:1 57:1 58:0 91:1 98:1 99:1 C0:1 C1:10 C3:2 D0:3 "
                       "D1:2 D2:0", "adafruit")


def test_it_answers_nothing_and_prints_what_it_does_not_know(d):
    assert d.send("FE 37 FE 36 FE A0 00 FE 7E 01 FE D2") == b""
    assert (d.codes()[0][:3], d.kinds()) == (b"\0\1 ", ["unsupported"] * 4)
    assert d.write_i2c(b"x") == ["nak"]


@pytest.mark.parametrize("command, writes", [
    ("FE 51", 2), ("FE 52", 2), ("FE 50 10", 1), ("FE 91 10", 1), ("FE 98 10", 1), ("FE 99 10", 1),
    ("FE 99 FF", 0), ("FE D0 01 02 03", 1), ("FE D1 14 04", 1), ("FE D1 10 02", 0), ("FE 39 33", 1),
    ("FE 39 67", 0), ("FE 39 0C", 0), ("FE 40" + " 41" * 32, 2), ("FE C1 00 00" + GLYPH, 2),
    ("FE C3 01 01", 2), ("FE C3 05 01", 0), ("FE 46 FE 42 00 FE 57 01 FE 4E 00" + GLYPH, 0)])
def test_eeprom_writes_when_sent_twice(d, command, writes):
    d.send(command, command)
    assert d.eeprom_writes == writes
    d.check()


def test_the_last_cell_scrolls_at_once_even_without_wrap(d):
    d.send("FE 44", TEXT[:32])
    assert (d.codes(), d.cursor) == ([TEXT[16:32], b" " * 16], (0, 1))


def test_scroll_off_is_kept_and_homes(d):
    d.send("FE 52")
    d.power_cycle()
    for each in d, Rig("adafruit", stored_scroll=False):
        each.send(TEXT[:32], b"!")
        assert each.codes() == [b"!" + TEXT[1:16], TEXT[16:32]]


@pytest.mark.parametrize("sent, lines", [
    (b"abc\x08\x08x", ["ax", ""]), (b"a\nb", ["ab", ""]), (b"abc\xfeH1\rx", ["1", "x"]),
    (b"a\x0cb", ["a\4b", ""]), (b"a\rb\rc", ["b", "c"]), (b"\xfeG\x12\x01x", ["", " x"]),
    (b"\xfeG\x01\x03x", ["x", ""]), (b"\xfeL\xfeM\xfeMx", [" x", ""]), (b"\xdf", ["°", ""])])
def test_text(d, sent, lines):
    d.send(sent)
    assert d.lines() == lines
    d.check()


@pytest.mark.parametrize("off", ["FE 4B", "FE 54"])
def test_either_command_hides_both_cursors(d, off):
    d.send("FE 4A FE 53")
    assert d.appearance().cursor.style == "both"
    d.send(off)
    assert d.appearance().cursor is None


@pytest.mark.parametrize("command, light", [("FE 98 40", 0x40), ("FE 99 40", 0x40), ("FE 50 40", 0),
                                            ("FE D0 01 02 03", 255), ("FE 42 01", 255)])
def test_what_undoes_backlight_off(d, command, light):
    d.send("FE 46", command, wait=100)
    assert (d.backlight, d.text_visible) == (light, True)


def test_light_and_outputs_over_a_power_cycle(d):
    d.send("FE D0 01 02 03 FE 99 40 FE 46 FE 57 04 FE 57 05 FE 57 01 FE 56 01 FE C3 02 01")
    assert d.gpos == {1: False, 2: False, 3: False, 4: True}
    d.power_cycle()
    assert (d.appearance().colour, d.backlight) == ((1, 2, 3), 0x40)
    assert d.gpos == {1: False, 2: True, 3: False, 4: False}


def test_glyphs_keep_the_cursor_and_a_startup_screen_spoils_the_banks(d):
    d.send(b"a", "FE 4E 01" + GLYPH, b"\1", "FE C1 00 01" + GLYPH)
    assert d.cells()[0][:2] == ["a", (1, 2, 3, 4, 5, 6, 7, 8)]
    d.send("FE 40", b"\x5f" * 32, "FE C0 00")
    assert d.glyphs[1] == (1, 2, 3, 4, 0x1F, 0x1F, 7, 8)


def test_a_size_that_is_too_large(d):
    d.send("FE D1 15 04 FE D1 14 05")
    assert d.kinds() == ["range"] * 2
    with pytest.raises(ValueError):
        Rig("adafruit", columns=40)


def test_a_stored_size_below_the_panels_needs_a_restart_for_more_rows():
    d = Rig("adafruit", columns=20, rows=4, stored_columns=16, stored_rows=2)
    d.send(TEXT[:17])
    assert d.lines() == ["abcdefghijklmnop", "q", "", ""]
    d.send("FE D1 14 04 FE 58", TEXT[:20], "FE 47 01 04", b"x")
    assert d.lines() == ["abcdefghijklmnopqrst", "x", "", ""]
    d.power_cycle()
    d.send("FE 47 01 04", b"x")
    assert d.lines() == ["", "", "", "x"]


def test_a_stored_size_above_the_panels_hides_text():
    d = Rig("adafruit", stored_columns=20, stored_rows=4)
    d.send(TEXT[:21])
    assert d.lines() == ["abcdefghijklmnop", "u"]


@pytest.mark.parametrize("ttl, taken", [(False, 100), (True, 64)])
def test_power_up(ttl, taken):
    d = Rig("adafruit", ttl_input=ttl)
    d.power_cycle()
    assert d.send(TEXT[:100], wait=1.24).startswith(b"9600 baud 16x2 ")
    assert not d.log and d.lines() != ["", ""]
    d.wait(1)
    assert (len(d.log), d.kinds()) == (taken, ["overflow"] * (100 - taken))


def test_the_serial_input_tells_its_speed():
    assert Rig("adafruit", ttl_input=True).send("FE 39 33 FE D2") == b"19200"


@pytest.mark.parametrize("ttl, kinds", [(False, []), (True, ["speed"])])
def test_only_usb_takes_any_speed(served, ttl, kinds):
    display, port, line = served("adafruit", ttl_input=ttl)
    with display.lock:
        set_speed(line.fileno(), 57600)
        port.flush()
    line.write(b"x")
    display.wait_for(lambda: display.log)
    assert [each.kind for each in display.violations] == kinds
