# SPDX-License-Identifier: GPL-2.0
"""Debian's LCDd and lcd4linux in a guest, configured as for a bare display."""

import os
from collections.abc import Iterable

from emulator import Display

from .guest import Guest, Job, wait_until

LCDD_PORT = 13666
LCDD_FILES = ("usr/sbin/LCDd", "usr/lib/*/lcdproc/MtxOrb.so")
# What LCDd sends without asking whether the display has it or allows it
LCDD_LIBERTIES = {"control", "range", "unknown", "unsupported", "state", "half-command"}


def lcdd_conf(tty: str, display: Display, port: int = LCDD_PORT, driver: str = "") -> str:
    """driver is more lines for the section of the display."""
    return f"""
[server]
DriverPath=/usr/lib/x86_64-linux-gnu/lcdproc/
Driver=MtxOrb
Bind=127.0.0.1
Port={port}
User=root
ServerScreen=blank
Hello="ready"
Heartbeat=off
[MtxOrb]
Device={tty}
Size={display.columns}x{display.rows}
Type={"vkd" if "vfd" in display.features else "lkd"}
Speed={display.settings.baud:.0f}
KeyMap_B=Up
KeyMap_H=Down
KeyMap_E=Enter
KeyMap_G=Escape
{driver}
[menu]
MenuKey=Escape
EnterKey=Enter
UpKey=Up
DownKey=Down
"""


def start_lcdd(guest: Guest, tty: str, display: Display, port: int = LCDD_PORT,
               driver: str = "") -> Job:
    """Return once it has greeted."""
    guest.install(["lcdproc"], LCDD_FILES)
    guest.put(f"/tmp/LCDd-{port}.conf", lcdd_conf(tty, display, port, driver))
    daemon = guest.start(f"exec /usr/sbin/LCDd -f -c /tmp/LCDd-{port}.conf")
    display.wait_for_text("ready")
    return daemon


class LcddClient:
    """A client of LCDd that has one screen, called s, in the foreground."""

    def __init__(self, guest: Guest, port: int = LCDD_PORT) -> None:
        guest.run(f"rm -f /tmp/lcdd-{port}; mkfifo /tmp/lcdd-{port}")
        self.job = guest.start(f"exec nc 127.0.0.1 {port} </tmp/lcdd-{port}")
        self._pipe = guest.open(f"/tmp/lcdd-{port}", os.O_WRONLY)
        self.send("hello", "screen_add s", "screen_set s -priority foreground")

    def send(self, *commands: str) -> None:
        self._pipe.write("".join(f"{command}\n" for command in commands))

    def show(self, name: str, kind: str, settings: str) -> None:
        self.send(f"widget_add s {name} {kind}", f"widget_set s {name} {settings}")

    def wait_for(self, message: str) -> None:
        wait_until(lambda: message.encode() in self.job.output(),
                   lambda: f"{message!r} in {self.job.output()!r}")


def start_lcd4linux(guest: Guest, tty: str, widgets: dict[str, str], layout: Iterable[str],
                    settings: str = "", model: str = "LK204-25") -> Job:
    """Each widget is given by its lines. The model is one of lcd4linux's, and sets the size."""
    guest.install(["lcd4linux"], ["usr/sbin/lcd4linux"])
    guest.put("/tmp/lcd4linux.conf", "\n".join([
        "Display glass {", "Driver 'MatrixOrbital'", f"Model '{model}'", f"Port '{tty}'",
        "Speed 19200", settings, "}",
        *(f"Widget {name} {{\n{lines}\n}}" for name, lines in widgets.items()),
        "Layout all {", *layout, "}", "Display 'glass'", "Layout 'all'", ""]), 0o600)
    return guest.start("rm -rf /var/lock; mkdir -p /var/lock && "
                       "exec /usr/sbin/lcd4linux -F -q -f /tmp/lcd4linux.conf")
