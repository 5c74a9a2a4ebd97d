# SPDX-License-Identifier: GPL-2.0
"""The display's own timer for its light, under each reading. test_power.py has the panic."""

import pytest

from checks import L, freeze_and_thaw, refresh
from devices import flush, refuses

LIGHT_ON = 0x42
KEY_LIGHT = "/sys/class/leds/lcd::kbd_backlight/brightness"

each_reading = pytest.mark.parametrize("delays", [False, True], ids=["on-for", "on-after"])


def timer(lcd):
    flush(lcd)
    return lcd.display.light_timer_minutes


def test_the_range_and_the_default(attach, guest):
    lcd = attach()
    refuses(lcd, "hang_timeout_min", 91, -1, "1.5", "five")
    lcd.set("hang_timeout_min", 0)
    refresh(lcd)
    assert not lcd.display.commands(LIGHT_ON)
    lcd.set("hang_timeout_min", 90)
    assert (lcd.get("hang_timeout_min"), timer(lcd)) == ("90", 90)
    lcd.set("hang_timeout_min", 0)
    assert timer(lcd) == 0

    backpack = attach("adafruit", named=True)
    assert not guest.exists(f"{backpack.sysfs}/hang_timeout_min")


@each_reading
def test_each_refresh_renews_it_unseen(attach, link, delays):
    lcd = attach("lk402-25", link, minutes_delay_on=delays)
    lcd.set("hang_timeout_min", 7)
    flush(lcd)
    lcd.display.watch_appearance()
    lcd.display.clear_history()
    refresh(lcd, 3)
    assert lcd.display.commands(LIGHT_ON).count(b"\x07") >= 3 and timer(lcd) == 7
    assert lcd.display.appearance_history == []


@pytest.mark.early
@pytest.mark.long
def test_it_is_renewed_without_a_refresh(attach):
    lcd = attach("lk402-25")
    lcd.set("refresh_interval_ms", 0)
    lcd.set("hang_timeout_min", 1)
    flush(lcd)
    lcd.display.clear_history()
    lcd.display.wait_for(lambda: lcd.display.commands(LIGHT_ON) or not lcd.display.backlight)
    assert lcd.display.backlight and timer(lcd) == 1


@each_reading
def test_it_runs_only_while_the_light_is_on(attach, delays):
    lcd = attach("lk402-25", minutes_delay_on=delays, light_off_cancels_timer=False)
    lcd.set("hang_timeout_min", 5)
    assert timer(lcd) == 5
    lcd.write(f"{L}-")
    lcd.display.watch_appearance()
    lcd.display.clear_history()
    lcd.set("hang_timeout_min", 6)
    refresh(lcd)
    assert (lcd.display.backlight, timer(lcd), lcd.display.appearance_history) == (0, 0, [])
    lcd.write(f"{L}+")
    assert (lcd.display.backlight, timer(lcd)) == (255, 6)


@each_reading
def test_setting_it_lights_a_display_that_a_hang_has_left_dark(attach, delays):
    lcd = attach("lk402-25", minutes_delay_on=delays)
    lcd.display.settings.backlight_on = False
    lcd.set("hang_timeout_min", 5)
    assert (timer(lcd), lcd.display.backlight) == (5, 255)


def test_a_suspend_and_a_detach_are_no_hang(attach, guest, link):
    lcd = attach("lk402-25", link)
    lcd.set("refresh_interval_ms", 0)
    lcd.set("hang_timeout_min", 5)
    flush(lcd)
    lcd.display.clear_history()
    freeze_and_thaw(guest)
    # One cancels the timer before the suspend, and one restores the light after it.
    assert timer(lcd) == 5 and lcd.display.commands(LIGHT_ON).count(b"\0") == 2
    lcd.unbind()
    assert (lcd.display.light_timer_minutes, lcd.display.backlight) == (0, 255)


def test_it_is_never_stored(attach):
    lcd = attach()
    lcd.set("hang_timeout_min", 5)
    lcd.set("saved/settings", 1)
    assert timer(lcd) == 5 and lcd.display.eeprom.light_minutes == 0


def test_it_leaves_the_keypad_dark(attach, guest):
    lcd = attach(light_on_lights_keypad=True)
    lcd.set("refresh_interval_ms", 0)
    guest.write(KEY_LIGHT, 0)
    for step in (lambda: lcd.set("hang_timeout_min", 5), lambda: lcd.set("hang_timeout_min", 6),
                 lambda: lcd.write(f"{L}-"), lambda: lcd.write(f"{L}+")):
        step()
        flush(lcd)
        assert not lcd.display.appearance().keypad_light
    lcd.unbind()
    assert not lcd.display.appearance().keypad_light
