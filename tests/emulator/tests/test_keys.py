# SPDX-License-Identifier: GPL-2.0
"""The keypad and the buzzer."""

import pytest

from .rig import Rig


def test_seven_keys():
    d = Rig()
    for name in "top-left up right left centre bottom-left down".split():
        d.tap(name)
    assert d.wait() == b"ABCDEGH"
    with pytest.raises(ValueError):
        d.press("F")


@pytest.mark.parametrize("mode, expected", [("FE 7E 00", b"PPPP"), ("FE 7E 01", b"Pp"),
                                            ("FE 60", b"P"), ("FE 4F", b"")])
def test_held_for_a_second_and_a_half(mode, expected):
    d = Rig("lk402-25")
    d.send(mode)
    d.press("P")
    held = d.wait(1.5)
    d.release("P")
    assert held + d.wait(5) == expected


def test_buffer_holds_ten_and_marks_more():
    d = Rig("lk402-25")
    d.send("FE 4F")
    for key in "ABCDEFGHIJK":
        d.tap(key)
    assert (d.key_room, d.keypad.lost) == (0, 1)
    assert d.send("FE 26" * 11) == bytes(code | 0x80 for code in b"ABCDEFGHI") + b"J\0"
    d.tap("A")
    assert d.send("FE 45 FE 26") == b"\0"
    d.check()
    d.send("FE 41 FE 26")
    assert d.kinds() == ["poll"]


@pytest.mark.parametrize("flushes, expected", [(False, b""), (True, b"B")])
def test_auto_transmit_and_a_waiting_key(flushes, expected):
    d = Rig(auto_transmit_flushes=flushes)
    d.send("FE 4F")
    d.tap("up")
    assert d.send("FE 41") == expected


def test_key_codes():
    d = Rig()
    d.send("FE D5 FF 31" + " FF" * 7, "32" + " FF" * 8)
    d.power_cycle()
    d.send("FE 7E 01")
    d.tap("A")
    d.tap("B")
    assert d.wait() == b"A21b"


@pytest.mark.parametrize("name", ["lk402-25", "lk202-25", "vk202-25", "lk204-25", "vk204-25"])
def test_a_table_of_25_key_codes_acts_at_once_and_is_saved(name):
    d = Rig(name)
    d.send("FE D5", b"1" + b"\xff" * 23 + b"2", b"3" + b"\xff" * 23 + b"4")
    for _ in range(2):
        d.send("FE 7E 01")
        for key in "ABY":
            d.tap(key)
        assert d.wait() == b"13Bb24"
        d.power_cycle()
    d.check()


def test_a_display_can_start_with_other_key_codes():
    d = Rig("lk204-25", stored_key_down="1\xe9", stored_key_up="!")
    d.send("FE 7E 01")
    for key in "ABC":
        d.tap(key)
    assert (d.wait(), d.eeprom_writes) == (b"1!\xe9bCc", 0)


@pytest.mark.parametrize("codes", ["1" * 26, "\u0100"])
def test_stored_key_codes_must_fit_the_table(codes):
    with pytest.raises(ValueError, match="key codes"):
        Rig(stored_key_up=codes)


def test_162_12_header_is_keypad_or_outputs():
    d = Rig("lk162-12")
    d.tap("R")
    assert d.send("FE 25 00 FE 57 01") == b""
    assert d.kinds() == ["state"]
    d.tap("R")
    assert d.wait() == b"R"


def test_beeps():
    d = Rig("lk162b-7t")
    d.send("FE 8C 03 FE B6 02")
    d.press("up")
    assert [beep.seconds for beep in d.beeps] == [0.3]
    d.release("up")
    assert [beep.seconds for beep in d.beeps] == [0.3, 0.05]


@pytest.mark.parametrize("at", [0, 7, 16])
def test_key_inside_a_reply(at):
    d = Rig()
    d.during_reply(at, lambda: d.tap("up"), opcode=0x35)
    assert d.send("FE 36 FE 35 FE 35") == b"\x73" + bytes(at) + b"B" + bytes(32 - at)


def test_162_12_key_table_has_a_length_only_if_one_is_given():
    d = Rig("lk162-12", key_table=25)
    d.send("FE 25 00 FE D5 31" + " FF" * 49)
    d.tap("A")
    assert (d.wait(), d.kinds()) == (b"1", [])


def test_fe_9d_may_leave_the_keypad_light_alone():
    d = Rig(fe9d_is_auto_backlight=True)
    d.send("FE 9D 01")
    assert (d.settings.keypad_brightness, d.settings.auto_backlight) == (255, 1)
