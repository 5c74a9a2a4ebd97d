# SPDX-License-Identifier: GPL-2.0
"""The time from a key to the program that reads it."""

import random
import time
from statistics import median

from qemu.lcd import Lcd

from . import peers
from .stage import Row, Stage

PRESSES = 60


def _delay(stage: Stage, lcd: Lcd, source: str, from_byte: bool) -> float:
    stage.guest.start(f"exec {stage.client} keys {source}")
    stage.wait_for_marks(1)
    delays = []
    for _ in range(PRESSES):
        time.sleep(random.uniform(0.06, 0.1))
        stage.marks.clear()
        pressed = time.monotonic()
        lcd.display.press("up")
        stage.wait_for_marks(1)
        delays.append(stage.marks[0] - (lcd.display.sent[-1].time if from_byte else pressed))
        lcd.display.release("up")
    return median(delays)


def keys(stage: Stage) -> list[Row]:
    delays = {}
    for link in ("serdev", "i2c"):
        with stage.scene():
            lcd = stage.quiet_lcd(link)
            delays[link] = _delay(stage, lcd, lcd.event_node(), from_byte=link == "serdev")
    with stage.scene():
        # A 16550 holds a lone byte for four bytes' time, unless it is told otherwise.
        lcd = stage.rig.attach(link="tty")
        stage.guest.write(f"{lcd.link.sysfs}/rx_trig_bytes", 1)
        prompt = _delay(stage, lcd, lcd.event_node(), from_byte=True)
    with stage.scene():
        lcdd = _delay(stage, peers.lcdd(stage).lcd, "lcdd", from_byte=True)
    return [
        Row("key byte to the reader, serial, median", "2 ms",
            f"{delays['serdev'] * 1e3:.1f} ms (LCDd: {lcdd * 1e3:.0f})", delays["serdev"] < 0.002),
        Row("the same, with the UART's rx_trig_bytes at 1", "2 ms", f"{prompt * 1e3:.1f} ms",
            prompt < 0.002),
        Row("key press to the reader, I2C, median", "25 ms", f"{delays['i2c'] * 1e3:.0f} ms",
            delays["i2c"] < 0.025)]
