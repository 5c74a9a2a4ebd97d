# SPDX-License-Identifier: GPL-2.0
"""The readings of when a scroll comes, and of what it leaves in the last row."""

import pytest

from emulator import MODELS, Options

from .rig import TEXT, Rig

TOP, BOTTOM = TEXT[:16].decode(), TEXT[16:32].decode()
TO_THE_LAST_CELL = ["FE 47 10 02", "FE 47 0F 02 FE 4D", "FE 48 FE 4C"]


@pytest.mark.parametrize("keeps", [False, True])
@pytest.mark.parametrize("arrival, late, count", [
    (False, False, 32), (False, True, 33), (True, False, 31), (True, True, 31)])
def test_which_character_scrolls_and_what_is_left(arrival, late, count, keeps):
    d = Rig("lk162-12", scroll_on_arrival=arrival, scroll_late=late, scroll_keeps_last_row=keeps)
    d.send(TEXT[:count - 1])
    assert d.lines()[0] == TOP
    d.send(TEXT[count - 1:count], b"!")
    moved, new = BOTTOM[:count - 16], TEXT[32:count].decode() + "!"
    assert d.lines() == [moved, new + (moved[len(new):] if keeps else "")]
    assert (d.glass.scrolls, d.kinds()) == (1, [])


@pytest.mark.parametrize("name", [*MODELS, "lk202-25", "vfd2041", "ok202-25", "mos", "adafruit"])
def test_auto_scroll_starts_on_with_current_firmware(name):
    assert Rig(name).settings.scroll


@pytest.mark.parametrize("stored", [False, True])
@pytest.mark.parametrize("name, version", [
    ("lk162-12", 0x73), ("lk162-12", 0x21), ("lk202-24-usb", 0x73), ("adafruit", 0x73)])
def test_auto_scroll_starts_as_it_was_stored(name, version, stored):
    d = Rig(name, version=version, stored_scroll=stored)
    assert d.settings.scroll == stored
    d.power_cycle()
    assert (d.settings.scroll, d.eeprom_writes) == (stored, 0)


def test_only_the_last_of_four_rows_is_kept():
    d = Rig(scroll_keeps_last_row=True)
    d.send(TEXT[:80])
    assert b"".join(d.codes()) == TEXT[20:80] + TEXT[60:80]


@pytest.mark.parametrize("name, options, scrolls", [
    ("lk162-12", {}, 0), ("lk162-12", {"version": 0x21}, 1), ("lk162b-7t", {"version": 0x21}, 0),
    ("lk162-12", {"version": 0x21, "scroll_late": True}, 1),
    ("lk162-12", {"version": 0x21, "scroll_on_arrival": False}, 0)])
def test_old_firmware_scrolls_on_arrival_unless_told_otherwise(name, options, scrolls):
    d = Rig(name, stored_scroll=True, **options)
    d.send(TEXT[:31])
    assert d.glass.scrolls == scrolls


@pytest.mark.parametrize("late, cursor", [(False, (0, 0)), (True, (16, 1))])
def test_arrival_does_nothing_with_auto_scroll_off(late, cursor):
    d = Rig("lk162-12", scroll_on_arrival=True, scroll_late=late)
    d.send("FE 52 FE 47 10 02 FE 48", TEXT[:32])
    assert (d.lines(), d.cursor) == ([TOP, BOTTOM], cursor)


@pytest.mark.parametrize("move", TO_THE_LAST_CELL)
def test_a_command_can_bring_the_cursor_to_the_last_cell(move):
    d = Rig("lk162-12", scroll_on_arrival=True)
    d.send(TEXT[:20], move)
    assert (d.lines(), d.cursor) == ([BOTTOM[:4], ""], (0, 1))


@pytest.mark.parametrize("late", [False, True])
@pytest.mark.parametrize("move, text_only", [
    *((move, True) for move in TO_THE_LAST_CELL), ("FE 52 FE 47 10 02 FE 51", False)])
def test_a_cursor_that_rests_on_the_last_cell_scrolls_with_its_character(move, text_only, late):
    d = Rig("lk162-12", scroll_on_arrival=True, arrival_by_text_only=text_only, scroll_late=late)
    d.send(move)
    assert (d.glass.scrolls, d.cursor) == (0, (15, 1))
    d.send(b"!")
    assert d.lines() == [" " * 15 + "!", ""]


def test_a_locked_screen_does_not_scroll_on_arrival():
    d = Rig("lk162-12", scroll_on_arrival=True)
    d.send(b"kept", "FE CA F5 A0 80 FE 47 10 02")
    assert d.lines() == ["kept", ""]


@pytest.mark.parametrize("arrive", ["FE 47 10 02", "FE 47 0F 02 41"])
def test_a_scroll_on_arrival_takes_its_time(arrive):
    d = Rig("lk162-12", scroll_on_arrival=True, scroll_time=0.05)
    d.send(arrive, b"!")
    assert d.log[-1].time - d.log[-2].time == pytest.approx(0.05, abs=0.001)


@pytest.mark.parametrize("arrival", [None, False, True])
def test_every_yes_or_no_option_can_be_reversed_at_once(arrival):
    contrary = {name: not value for name, value in vars(Options()).items()
                if isinstance(value, bool)}
    d = Rig("lk162-12", scroll_on_arrival=arrival, **contrary)
    d.send(TEXT[:33])
    assert (d.glass.scrolls, d.kinds()) == (1, [])
