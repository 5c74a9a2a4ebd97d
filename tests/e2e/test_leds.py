# SPDX-License-Identifier: GPL-2.0
"""The indicators and the keypad light, through /sys/class/leds."""

import pytest

from devices import INTENSITIES, flush, indicator, load_triggers, refuses, show
from qemu.guest import wait_until

DEFAULT_MAP = "yellow red green dark"
OTHER_MAPS = "yellow green red dark", "dark red green yellow"
KEY_LIGHT = "/sys/class/leds/lcd::kbd_backlight"
READ_TYPE = 0x37

both_models = pytest.mark.parametrize("model, link", [
    ("lk204-7t-1u", "serdev"), ("lk204-7t-1u", "i2c"), ("lk162b-7t", "usb"), ("lk162b-7t", "i2c")])


def leds(guest):
    return [name for name in guest.listdir("/sys/class/leds") if name.startswith("lcd")]


def check_every_colour(lcd):
    expected = lcd.display.indicators
    for number in 1, 2, 3:
        for colour in INTENSITIES:
            show(lcd, number, colour)
            flush(lcd)
            expected[number - 1] = colour
            assert lcd.display.indicators == expected


@both_models
def test_indicators_and_keypad_light(attach, guest, model, link):
    lcd = attach(model, link, allow={"half-command"})
    display = lcd.display
    assert leds(guest) == ["lcd::kbd_backlight",
                           *(f"lcd:multicolor:indicator-{n}" for n in (1, 2, 3))]
    for number in 1, 2, 3:
        assert [guest.read(f"{indicator(lcd, number)}/{name}") for name in (
            "multi_index", "multi_intensity", "max_brightness", "brightness")] == \
            ["red green", "0 1", "1", "0"]
    assert guest.read(f"{KEY_LIGHT}/brightness") == guest.read(f"{KEY_LIGHT}/max_brightness") \
        == "255"
    flush(lcd)
    assert not display.seen & {0x56, 0x57, 0x5A, 0x9B, 0x9C}

    # It reads 0 and shines yellow, so a 0 must be sent although it seems no change.
    guest.write(f"{indicator(lcd, 2)}/brightness", 0)
    display.wait_for(lambda: display.indicators == ["yellow", "dark", "yellow"])
    guest.write(f"{indicator(lcd, 2)}/brightness", 1)
    display.wait_for(lambda: display.indicators == ["yellow", "green", "yellow"])
    check_every_colour(lcd)
    for level in 0, 255, 1, 0, 77:
        guest.write(f"{KEY_LIGHT}/brightness", level)
        display.wait_for(lambda: display.settings.keypad_brightness == level)
    assert display.gpo_history == []

    def as_set():
        return display.indicators == ["red", "green", "dark"] \
            and display.settings.keypad_brightness == 77

    show(lcd, 1, "red")
    show(lcd, 2, "green")
    display.wait_for(as_set)
    lcd.unbind()
    assert as_set() and leds(guest) == []


def test_a_refresh_restores_only_what_was_set(rig, guest):
    lcd = rig.wire(properties={"matrix-orbital,no-onewire": 1})
    display = lcd.display
    display.eeprom.gpos[5] = True
    display.eeprom.settings.keypad_brightness = 9
    rig.load_driver()
    lcd.bind()
    lcd.set("refresh_interval_ms", 0)
    show(lcd, 1, "green")
    flush(lcd)
    display.power_cycle()
    display.clear_history()
    lcd.set("refresh_interval_ms", 100)
    display.wait_for(lambda: len(display.commands(READ_TYPE)) >= 3)
    flush(lcd)
    assert display.indicators == ["green", "yellow", "red"]
    assert display.settings.keypad_brightness == 9


@both_models
def test_the_kernels_triggers_work(attach, guest, model, link):
    lcd = attach(model, link)
    display = lcd.display
    load_triggers(lcd)
    paths = [indicator(lcd, number) for number in (1, 2, 3)]
    colours = "red", "green", "yellow"
    for path, colour in zip(paths, colours):
        guest.write(f"{path}/multi_intensity", INTENSITIES[colour])

    def blinks(number):
        seen = [change.colour for change in display.indicator_history if change.number == number]
        return min(seen.count(colours[number]), seen.count("dark"))

    # Only the newest value is sent, so the short beats come first, while the link is free.
    guest.write(f"{paths[1]}/trigger", "heartbeat")
    guest.write(f"{KEY_LIGHT}/trigger", "heartbeat")
    display.wait_for(lambda: blinks(1) >= 2 and display.commands(0x9B) and display.commands(0x9C))
    guest.write(f"{paths[0]}/trigger", "timer")
    guest.write(f"{paths[0]}/delay_on", 50)
    guest.write(f"{paths[0]}/delay_off", 50)
    guest.write(f"{paths[2]}/trigger", "pattern")
    guest.write(f"{paths[2]}/pattern", "1 50 1 0 0 50 0 0")
    display.wait_for(lambda: min(blinks(0), blinks(2)) >= 2)
    guest.write(f"{paths[1]}/trigger", "none")
    wait_until(lambda: flush(lcd) or display.indicators[1] == "dark", "the heartbeat to stop")
    # The others are still running when the display is detached.


@pytest.mark.parametrize("wiring", OTHER_MAPS)
def test_led_map_suits_the_other_wirings(attach, wiring):
    lcd = attach(led_map=wiring)
    assert lcd.get("led_map") == DEFAULT_MAP
    refuses(lcd, "led_map", "red green dark", "red red green dark", f"{wiring} red", "\n",
            "yellow red green darker", "blue red green dark")
    show(lcd, 1, "red")
    show(lcd, 2, "dark")
    flush(lcd)
    untouched = lcd.display.indicators[2]
    assert lcd.display.indicators[:2] != ["red", "dark"]

    lcd.set("led_map", f"{wiring}\n")
    flush(lcd)
    assert lcd.get("led_map") == wiring
    assert lcd.display.indicators == ["red", "dark", untouched]
    check_every_colour(lcd)


def test_indicators_without_a_command_leave_a_separate_header_alone(attach):
    lcd = attach("lk162b-7t", version=0x72, gpo_layout="header-first")
    lcd.set("separate_gpos", 1)
    colours = ["red", "green", "dark"]
    for number, colour in enumerate(colours, 1):
        show(lcd, number, colour)
    flush(lcd)
    lcd.set("saved/settings", 1)
    lcd.drain()
    assert (lcd.display.indicators, lcd.display.gpos) == (colours, {1: False, 2: False})
    lcd.display.power_cycle()
    assert (lcd.display.indicators, lcd.display.gpos) == (colours, {1: False, 2: False})


@pytest.mark.parametrize("model, version", [("lk204-7t-1u", 0x73), ("lk162b-7t", 0x72)])
def test_led_map_as_a_property(attach, model, version):
    """Without FE 5A, the LK162B-7T's indicators are pairs of outputs too."""
    lcd = attach(model, version=version, led_map=OTHER_MAPS[1], gpo_layout="leds-first",
                 properties={"matrix-orbital,led-map": OTHER_MAPS[1]})
    assert lcd.get("led_map") == OTHER_MAPS[1]
    check_every_colour(lcd)


@pytest.mark.long
def test_each_display_has_its_own_leds_if_any(attach, guest):
    plain = [attach(model, "usb") for model in ("lk162-12", "vk162-12", "lk402-25")]
    assert leds(guest) == []
    assert not any(guest.exists(f"{lcd.sysfs}/led_map") for lcd in plain)
    first, second = attach(), attach()
    show(second, 1, "red")
    flush(first)
    flush(second)
    assert (first.display.indicators[0], second.display.indicators[0]) == ("yellow", "red")
