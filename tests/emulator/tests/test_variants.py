# SPDX-License-Identifier: GPL-2.0
"""Units whose light, start-up screen or Remember differs from the manuals'."""

import random

import pytest

from .rig import TEXT, Rig


@pytest.mark.parametrize("model, command, light", [
    ("lk402-25", "FE 99 40", 0x40), ("lk402-25", "FE 98 40", 0x40), ("lk402-25", "FE 91 40", 0),
    ("vk162-12", "FE 59 01", 3), ("vk162-12", "FE 91 01", 3), ("vk162-12", "FE 59 04", 0)])
def test_brightness_lights(model, command, light):
    for options, wanted in ({}, 0), ({"brightness_lights": True}, light):
        d = Rig(model, **options)
        d.send("FE 46", command)
        assert d.backlight == wanted


@pytest.mark.parametrize("before, level", [
    ("FE 9B", 255), ("FE 9C 30 FE 9B FE 9B", 0x30), ("FE 9D 30 FE 9B", 0x30),
    ("FE 9C 00 FE 9B", 255), ("FE 9B FE 9C 00", 0)])
def test_light_on_lights_keypad(before, level):
    for options, wanted in ({}, 0), ({"light_on_lights_keypad": True}, level):
        d = Rig(**options)
        d.send(before, "FE 42 00")
        assert d.settings.keypad_brightness == wanted


def test_a_keypad_that_starts_dark_lights_with_a_delayed_backlight():
    d = Rig(light_on_lights_keypad=True)
    d.send("FE 9C 30 FE 93 01 FE 9B")
    d.power_cycle()
    d.send("FE 42 01", wait=59)
    assert d.settings.keypad_brightness == 0
    d.wait(2)
    assert d.settings.keypad_brightness == 255


@pytest.mark.parametrize("dimmest, quarters", [(False, [4, 3, 2, 1]), (True, [1, 2, 3, 4])])
def test_vfd_levels(dimmest, quarters):
    d = Rig("vk162-12", vfd_zero_dimmest=dimmest)
    assert d.backlight == 4
    for level, wanted in enumerate(quarters):
        d.send("FE 59", bytes([level]))
        assert d.backlight == wanted


def paced(d, link, data, gap):
    if link == "i2c":
        d.write_i2c(data, gap)
    else:
        for byte in data:
            d.send(bytes([byte]), wait=gap)


@pytest.mark.parametrize("link", ["serial", "i2c"])
@pytest.mark.parametrize("gap, spoiled", [(0.033, []), (0.032, [5])])
def test_a_hasty_startup_byte_is_garbage(link, gap, spoiled):
    d = Rig(startup_byte_time=0.033)
    paced(d, link, b"\xfe\x40", 0.001)
    paced(d, link, TEXT[:4], 0.033)
    paced(d, link, TEXT[4:5], gap)
    paced(d, link, TEXT[5:80], 0.033)
    assert [n for n in range(80) if d.eeprom.startup_screen[n] != TEXT[n]] == spoiled
    assert d.kinds() == ["eeprom"] * len(spoiled)


def test_a_paced_startup_screen_ends_in_one_byte_time():
    d = Rig(startup_byte_time=0.02)
    paced(d, "serial", b"\xfe\x40" + TEXT[:79], 0.02)
    d.send(b"!x")
    assert d.log[1].time - d.log[0].time == pytest.approx(0.01, abs=0.001)
    assert (d.eeprom.bytes_written, d.kinds()) == (80, [])


def test_a_locked_startup_screen_needs_no_time():
    d = Rig(startup_byte_time=0.02)
    d.send("FE CA F5 A0 10 FE 40", TEXT[:80])
    d.check()


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("gap, kinds", [(0.02, set()), (0.012, {"eeprom"})])
def test_stalls_neither_blame_a_paced_startup_screen_nor_hide_a_fast_one(seed, gap, kinds):
    dice = random.Random(seed)
    d = Rig(startup_byte_time=0.02)
    data, count = b"\xfe\x40" + TEXT[:80], 0
    while count < len(data):
        looked = d.clock.now()
        d.clock.advance(dice.choice([0.025, 0.15, 0.3]))
        due = int(d.clock.now() / gap) + 1
        d.receive(data[count:due], earliest=looked)
        count = due
    d.wait(1)
    assert set(d.kinds()) == kinds
    assert (d.eeprom.startup_screen == TEXT[:80]) == (not kinds)


def test_a_sibling_without_remember_prints_the_argument():
    d = Rig(remove_features="remember")
    d.send("FE 93 01")
    assert (d.kinds(), d.codes()[0][:2], d.settings.remember) == (["unsupported"], b"\1 ", False)


def test_left_with_remember_on():
    d = Rig()
    d.eeprom.settings.remember = True
    d.power_cycle()
    d.send("FE 50 10")
    d.send("FE 93 00 FE 50 20")
    assert d.eeprom.writes == {"contrast": 1}
    d.power_cycle()
    assert (d.settings.remember, d.settings.contrast) == (True, 0x10)
