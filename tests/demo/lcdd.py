# SPDX-License-Identifier: GPL-2.0
"""Debian's LCDd on the port, with a screen of text and a bar."""

from qemu.lcd import Lcd
from qemu.programs import LcddClient, start_lcdd

from . import script


def start(lcd: Lcd) -> list[str]:
    """Return shell commands that use the display beside it."""
    start_lcdd(lcd.guest, lcd.ttymo, lcd.display)
    title = f"LCDd on {lcd.ttymo}"[:lcd.display.columns]
    client = LcddClient(lcd.guest)
    client.show("bar", "hbar", "1 2 37")
    client.show("title", "string", f"1 1 {{{title}}}")
    lcd.display.wait_for(lambda: lcd.display.text()[0].startswith(title))
    return [f"cat {lcd.node}; echo", *script.beside_the_screen(lcd)]
