# SPDX-License-Identifier: GPL-2.0
"""The example program, scripts/example/menu.c."""

from devices import bind_with
from emulator import DS18B20

SOURCE = "scripts/example/menu.c"


def test_the_menu_shows_a_temperature_and_sets_an_led(rig, guest):
    lcd = rig.wire()
    display, sensor = lcd.display, DS18B20(0x1234, 21.5)
    bind_with(rig, lcd, [sensor])
    menu = guest.start(guest.program(SOURCE))
    lcd.expect("→ Temp 21.5°C", "  LED  off", "  Quit")
    display.wait_for(lambda: display.indicators[0] == "dark")

    sensor.celsius = -3
    display.tap("centre")
    lcd.expect("→ Temp -3.0°C", "  LED  off", "  Quit")
    display.tap("down")
    for colour in "green", "yellow", "red":
        display.tap("centre")
        lcd.expect("  Temp -3.0°C", f"→ LED  {colour}", "  Quit")
        display.wait_for(lambda: display.indicators[0] == colour)

    display.onewire.remove(sensor)
    display.tap("up")
    display.tap("centre")
    lcd.expect("→ Temp no sensor", "  LED  red", "  Quit")
    display.tap("up")
    display.tap("centre")
    assert menu.wait().status == 0
    lcd.expect()


def test_without_a_display_it_says_so(guest):
    result = guest.run(guest.program(SOURCE), check=False)
    assert (result.status, result.stderr) == (1, b"menu: /dev/lcd: No such file or directory\n")
