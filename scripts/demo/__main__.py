# SPDX-License-Identifier: GPL-2.0
"""Boot a stock Debian kernel with the driver and an emulated display."""

import argparse
import sys
import tempfile
from pathlib import Path

from emulator import DS18B20, MODELS, Display
from qemu.cache import RigError, note
from qemu.lcd import Lcd
from qemu.rig import Rig

from . import script, shell

LINKS = {"uart": "serdev", "serdev": "serdev", "usb": "usb", "tty": "tty", "i2c": "i2c"}


def attach(rig: Rig, model: str, link: str) -> Lcd:
    display = Display(model, variant="usb" if link == "usb" else "standard")
    if "onewire" in display.features:
        display.onewire.add(DS18B20(1, 21.5))
        display.onewire.add(DS18B20(2, -4.25))
    # A USB VK162-12 shares its type byte with another model.
    lcd = rig.attach(display, LINKS[link], module_params={"model": model})
    if "header-mode" in display.features:
        lcd.set("header_mode", "keypad")
    return lcd


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m demo", description=__doc__)
    parser.add_argument("--model", choices=MODELS, default="lk204-7t-1u")
    parser.add_argument("--link", choices=LINKS, default="uart")
    arguments = parser.parse_args()

    try:
        with tempfile.TemporaryDirectory(prefix="matrix-orbital-") as scratch:
            console = Path(scratch, "shell")
            note("starting the guest")
            with Rig(options=shell.qemu_options(console)) as rig:
                lcd = attach(rig, arguments.model, arguments.link)
                if sys.stdin.isatty() and sys.stdout.isatty():
                    shell.interact(lcd, console)
                else:
                    script.play(lcd)
                    lcd.display.check()
    except (RigError, OSError) as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)


main()
