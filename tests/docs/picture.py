# SPDX-License-Identifier: GPL-2.0
"""Write to /dev/lcd in a guest, and print the emulated display as SVG."""

from emulator import svg
from qemu.rig import Rig

SCREEN = "\fhello\nRack 2  21.5°C  ↑42d\nLoad ▁▂▃▅▇█▆▃▂▁▂▄▃▂▁\n→ Network    Power"
INDICATORS = ("0 1", "1 1", "0 0")

with Rig() as rig:
    lcd = rig.attach("lk204-7t-1u")
    for number, intensity in enumerate(INDICATORS, 1):
        led = f"/sys/class/leds/{lcd.name}:multicolor:indicator-{number}"
        rig.guest.write(f"{led}/multi_intensity", intensity)
        rig.guest.write(f"{led}/brightness", 1)
    lcd.write(SCREEN)
    print(svg.render(lcd.display), end="")
