# SPDX-License-Identifier: GPL-2.0
"""Things to try on a display, and the demo that tries them when there is no terminal."""

from emulator import terminal
from qemu.guest import wait_until
from qemu.lcd import Lcd


def beside_the_screen(lcd: Lcd) -> list[str]:
    """Shell commands for the other parts that this model has."""
    display = lcd.display
    commands = [f"echo {2 if 'vfd' in display.features else 128} > "
                "/sys/class/backlight/lcd/brightness"]
    if display.indicators:
        commands.append("echo 1 > /sys/class/leds/lcd:multicolor:indicator-1/brightness")
    if "header-mode" not in display.features:
        commands.append(f"gpioset -t 0 GPO{min(display.gpos)}=1")
    if display.onewire.devices:
        commands.append("cat /sys/bus/w1/devices/28-*/temperature")
    return commands


def suggestions(lcd: Lcd) -> list[str]:
    return ["echo hello > /dev/lcd", *beside_the_screen(lcd)]


def play(lcd: Lcd, commands: list[str]) -> None:
    for device in lcd.display.onewire.devices:
        path = f"/sys/bus/w1/devices/{device.name}/temperature"
        wait_until(lambda: lcd.guest.exists(path), path, timeout=120)
    for command in commands:
        print(f"$ {command}\n{lcd.guest.run(command).text}", end="")
    lcd.write("")
    print(*terminal.frame(lcd.display), sep="\n")
