# SPDX-License-Identifier: GPL-2.0
"""The buzzer: SND_BELL, its length, and the beep of a key."""

import struct

import pytest

from devices import Evtest, flush, refuses

EV_SND, SND_BELL = 0x12, 1
READ_TYPE = 0x37


def ring(lcd, value=1):
    lcd.guest.write(lcd.event_node(), struct.pack("16xHHi", EV_SND, SND_BELL, value))
    flush(lcd)


def lengths(lcd):
    return [beep.seconds for beep in lcd.display.beeps]


def test_a_bell_is_one_beep_of_beep_ms(attach, link):
    lcd = attach("lk162b-7t", link)
    assert lcd.get("beep_ms") == "100"
    refuses(lcd, "beep_ms", 0, 99, 25501, -100, "long")
    ring(lcd)
    ring(lcd)
    ring(lcd, 0)
    for written, read in (720, "700"), (25500, "25500"):
        lcd.set("beep_ms", written)
        assert lcd.get("beep_ms") == read
        ring(lcd)
    assert lengths(lcd) == [0.1, 0.1, 0.7, 25.5]

    lcd.display.clear_history()
    lcd.set("refresh_interval_ms", 100)
    lcd.display.wait_for(lambda: len(lcd.display.commands(READ_TYPE)) >= 3)
    assert lengths(lcd) == []


def test_keys_beep_as_key_beep_says(attach):
    lcd = attach("lk162b-7t")
    assert lcd.get("key_beep") == "none"
    refuses(lcd, "key_beep", "always", 1, "press release")
    for mode, expected in ("press", [1, 1]), ("release", [0, 1]), ("both", [1, 2]), \
                          ("none", [0, 0]):
        lcd.set("key_beep", f"{mode}\n")
        flush(lcd)
        assert lcd.get("key_beep") == mode
        lcd.display.clear_history()
        heard = []
        for move in lcd.display.press, lcd.display.release:
            move("up")
            heard.append(len(lcd.display.beeps))
        assert heard == expected

    lcd.set("key_beep", "both")
    lcd.set("reset", 1)
    lcd.drain()
    assert lcd.display.boots == 2 and lcd.display.settings.key_beep == 3


@pytest.mark.kernel("6.12")
def test_the_consoles_bell_rings_it(attach, guest):
    lcd = attach("lk162b-7t")
    guest.write("/dev/tty1", "\a")
    assert lcd.display.wait_for(lambda: lengths(lcd)) == [0.1]


@pytest.mark.parametrize("model, version, fitted", [
    ("lk162b-7t", 0x72, True), ("lk162b-7t", 0x71, False), ("lk204-7t-1u", 0x73, False)])
def test_only_the_right_model_and_firmware_have_it(attach, guest, model, version, fitted):
    lcd = attach(model, version=version)
    ring(lcd)
    assert lengths(lcd) == [0.1] * fitted
    assert Evtest(lcd).offers("SND") == ({SND_BELL} if fitted else set())
    for attribute in "beep_ms", "key_beep":
        assert guest.exists(f"{lcd.sysfs}/{attribute}") == fitted
