# SPDX-License-Identifier: GPL-2.0
"""The hobbyists' Arduino sketches."""

import pytest

from .rig import TEXT, Rig, assert_has_exactly

SAFE = "47:2 48:0 58:0 4A:0 4B:0 4C:0 4D:0 53:0 54:0 "
# Speed, bytes eaten after an unknown opcode, the answer to FE 37, and further commands
TABLE = {
    "sketch-17": (19200, 1, b"", "23:0 24:0 37:0 3B:0 41:0 42:0 43:0 44:0 46:0 4E:7 51:0 52:0 56:0 "
                                 "57:0 60:0 68:0 6D:0 73:0 76:0 98:0 99:0"),
    "sketch-18": (9600, 1, b"", "4E:9"),
    "sketch-19": (9600, 0, b"", "42:0 46:0"),
    "sketch-20": (19200, 0, b"\7", "26:0 36:0 37:0 3B:0 41:1 42:1 43:0 44:0 46:0 4E:9 4F:0 50:1 "
                                   "51:0 52:0 56:0 57:1 60:0 91:1 98:1 99:1 A0:1"),
    "sketch-21": (19200, 1, b"\5", "37:0 41:1 4E:9 50:1"),
}
DEFINE = "FE 4E 01" + " 11" * 8


@pytest.mark.parametrize("name", TABLE)
def test_a_sketch(name):
    baud, eaten, answer, commands = TABLE[name]
    d = Rig(name)
    assert (d.settings.baud, d.columns, d.rows, d.send("FE 37")) == (baud, 20, 4, answer)
    assert_has_exactly(SAFE + commands, name, eaten)


@pytest.mark.parametrize("name", TABLE)
def test_the_safe_commands_and_characters(name):
    d = Rig(name)
    d.send(b"gone", "FE 58 FE 4A FE 4B FE 53 FE 54 FE 4D FE 4C FE 47 03 04", b"\\}\xff",
           "FE 48", b"a")
    assert (d.lines(), d.appearance().cursor, d.eeprom_writes) == (["a", "", "", "  ¥}█"], None, 0)
    d.check()


def test_an_eaten_prefix_makes_text_of_the_next_command():
    d = Rig("sketch-18")
    d.send("FE 52 FE 58")
    assert (d.lines()[0], d.kinds()) == ("X", ["unsupported"])


@pytest.mark.parametrize("name, opcode", [
    *(("sketch-17", opcode) for opcode in ("42", "56", "57", "98", "99")), ("sketch-19", "42"),
    ("sketch-20", "56")])
def test_an_argument_that_is_not_taken_prints(name, opcode):
    d = Rig(name)
    d.send("FE", opcode, b"!")
    assert (d.lines()[0], d.kinds()) == ("!", ["unsupported"])


@pytest.mark.parametrize("name", ["sketch-20", "sketch-21"])
def test_auto_transmit_answers_and_contrast_wears(name):
    d = Rig(name)
    assert d.send("FE 41 FE 58") == b"255"
    d.send("FE 50 80 FE 50 80")
    assert (d.lines()[0], d.kinds(), d.eeprom_writes) == ("X", ["unsupported"], 2)


@pytest.mark.parametrize("name", ["sketch-17", "sketch-19"])
def test_a_glyph_is_printed_instead_of_defined(name):
    d = Rig(name)
    before = d.glyphs
    d.send(DEFINE)
    assert (d.codes()[0].count(0x11), d.glyphs, d.kinds()) == (8, before, ["unsupported"])


@pytest.mark.parametrize("name", ["sketch-18", "sketch-20", "sketch-21"])
def test_a_glyph_loses_the_cursor(name):
    d = Rig(name)
    d.send(DEFINE, b"A")
    assert (d.lines()[0], d.glyphs[2][0], d.kinds()) == ("", 1, ["state"])
    d.send("FE 47 01 01 01")
    assert (d.cells()[0][0], d.kinds()) == ((0x11,) * 8, [])


@pytest.mark.parametrize("columns, rows, starts", [
    (20, 4, [0, 40, 20, 60]), (16, 2, [0, 40]), (16, 4, [0, 40, 16, 56]), (40, 2, [0, 40])])
def test_text_runs_in_the_controllers_order_and_never_scrolls(columns, rows, starts):
    d = Rig("sketch-18", columns=columns, rows=rows)
    d.send(TEXT[:80], b"!")
    assert d.codes() == [(b"!" + TEXT[1:])[start:start + columns] for start in starts]


def test_a_panel_with_two_controllers():
    d = Rig("sketch-20", columns=40)
    d.send("FE 47 28 03", b"ab")
    assert d.lines() == ["", "", " " * 39 + "a", "b"]
    d.send("FE 47 01 05")
    assert d.kinds() == ["range"]


@pytest.mark.parametrize("name, codes", [
    ("sketch-17", "ED E4 41 E1 B0 DF 01 02 08"), ("sketch-18", "A3 B5 C4 E4 B0 DF 01 02 08"),
    ("sketch-19", "ED E4 E1 E1 DF DF FF 00 20"), ("sketch-20", "ED E4 41 E1 DF 6F 01 20 20"),
    ("sketch-21", "ED E4 41 E1 DF 6F 01 02 08")])
def test_remapping(name, codes):
    d = Rig(name)
    d.send("£µÄä°ß\1\2\10".encode("latin-1"))
    assert d.codes()[0][:9] == bytes.fromhex(codes)


def test_a_panel_on_i2c_sets_the_pace():
    d = Rig("sketch-19")
    d.send(TEXT[:101])
    assert (d.log[-1].time - d.log[0].time, d.kinds()) == (pytest.approx(0.13), [])


@pytest.mark.parametrize("name, options, kinds", [
    ("sketch-19", {}, {"overflow"}), ("sketch-19", {"character_time": 0}, set()),
    ("sketch-18", {}, set()), ("sketch-18", {"character_time": 0.0013}, {"overflow"})])
def test_unbroken_text_overflows_a_slow_panel(name, options, kinds):
    d = Rig(name, **options)
    d.send(TEXT[:400])
    assert set(d.kinds()) == kinds


def test_a_slow_panel_keeps_up_with_700_characters_a_second():
    d = Rig("sketch-19")
    for _ in range(30):
        d.send(TEXT[:35], wait=0.05)
    assert (len(d.log), d.kinds()) == (1050, [])


def test_hiding_the_block_hides_the_underline_too():
    d = Rig("sketch-18")
    d.send("FE 4A")
    assert d.appearance().cursor.style == "underline"
    d.send("FE 54")
    assert d.appearance().cursor is None


def test_buttons_and_backlight():
    d = Rig("sketch-19")
    d.tap("1")
    d.tap(";")
    assert (d.send("FE 46"), d.backlight) == (b"\x31\x3b", 0)
    d.send("FE 42")
    assert d.backlight == 255


@pytest.mark.parametrize("options, seconds", [({}, 1), ({"reset_time": 3}, 3)])
def test_opening_the_port_resets_the_board(options, seconds):
    d = Rig("sketch-21", **options)
    d.send(b"before", "FE 47")
    d.reset_by_dtr()
    d.wait(seconds - 0.01)
    d.send(b"lost", wait=0.01)
    assert (d.lines(), d.kinds()) == ([""] * 4, ["reset"] * 4)
    d.send(b"kept")
    assert d.lines() == ["kept", "", "", ""]


@pytest.mark.parametrize("name", ["lk204-25", "adafruit"])
def test_other_displays_ignore_dtr(name):
    d = Rig(name)
    d.send(b"a")
    d.reset_by_dtr()
    d.send(b"b")
    assert d.lines()[0] == "ab"
