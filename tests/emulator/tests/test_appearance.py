# SPDX-License-Identifier: GPL-2.0
"""What can be noticed from outside, and its history."""

import pytest

from .rig import Rig


@pytest.mark.parametrize("command, field", [
    ("41", "cells"), ("FE 4A", "cursor"), ("FE 99 10", "backlight"), ("FE 46", "backlight"),
    ("FE 50 10", "contrast"), ("FE 82 01 02 03", "colour"), ("FE 9B", "keypad_light"),
    ("FE 57 01", "indicators"), ("FE 57 07", "gpos")])
def test_each_change_is_recorded_with_its_cause(command, field):
    d = Rig()
    d.watch_appearance()
    before = d.appearance()
    d.send(command)
    after = d.appearance()
    assert [name for name in after._fields if getattr(before, name) != getattr(after, name)] \
        == [field]
    assert d.appearance_history == [(d.log[0].time, d.log[0], after)]


def test_a_cursor_counts_only_while_it_shows():
    d = Rig("vk162-12")
    for command, cursor in [("FE 47 03 02", None), ("FE 4A", (2, 1, "underline")),
                            ("FE 53", (2, 1, "both")), ("FE 4B", (2, 1, "block")), ("FE 46", None),
                            ("FE 42 00 FE 44 FE 48" + " 20" * 16, None)]:
        d.send(command)
        assert d.appearance().cursor == cursor


def test_a_flash_is_recorded_once_watched():
    d = Rig(brightness_lights=True)
    d.send("FE 46")
    assert d.appearance_history == []
    d.watch_appearance()
    d.watch_appearance()
    d.send("FE 48 20 FE 50 80 FE 99 FF FE 46")
    assert [(cause.opcode, seen.backlight) for _, cause, seen in d.appearance_history] \
        == [(0x99, 255), (0x46, 0)]
    d.clear_history()
    assert d.appearance_history == []


def test_no_byte_is_blamed_for_a_timer_or_a_power_cycle():
    d = Rig("lk402-25")
    d.watch_appearance()
    d.power_cycle()
    d.send("FE 42 01", wait=61)
    d.send("FE 48")
    assert (d.appearance().backlight, d.appearance_history) == (0, [])


def test_a_colour_shows_at_once_and_outlasts_the_brightness_and_the_power():
    d = Rig()
    d.send("FE 82 01 02 03 FE 99 10")
    assert (d.appearance().colour, d.backlight) == ((1, 2, 3), 0x10)
    d.power_cycle()
    assert (d.appearance().colour, d.eeprom.writes) == ((1, 2, 3), {"colour": 1})
