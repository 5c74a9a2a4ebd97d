# SPDX-License-Identifier: GPL-2.0
"""The programs compared. Each starts on a new display, and says how the client reaches it."""

from collections.abc import Callable
from typing import NamedTuple

from qemu.guest import Job
from qemu.lcd import Lcd
from qemu.links import Ldisc

from .stage import Stage

LCDD_CONF = """
[server]
DriverPath=/usr/lib/x86_64-linux-gnu/lcdproc/
Driver=MtxOrb
Bind=127.0.0.1
User=root
ServerScreen=blank
Hello="ready"
Heartbeat=off
[MtxOrb]
Device={tty}
Size=20x4
Type=lkd
Speed=19200
KeyMap_B=Up
"""
LCD4LINUX_CONF = """
Display glass {{
    Driver 'MatrixOrbital'
    Model 'LK204-25'
    Port '{tty}'
    Speed 19200
}}
{widgets}
Layout all {{
{rows}
}}
Display 'glass'
Layout 'all'
"""
LCD4LINUX_WIDGET = """Widget r{row} {{
    class 'Text'
    expression file::readline('/tmp/frame', {row})
    width 20
    update 100
}}
"""


class Peer(NamedTuple):
    lcd: Lcd
    client_args: str
    daemon: Job | None = None


def _bare(stage: Stage) -> tuple[Lcd, str]:
    # The peers are not held to the manuals.
    lcd = stage.rig.wire(link="tty", allow={"control", "range", "unknown", "half-command"})
    assert isinstance(lcd.link, Ldisc)
    return lcd, lcd.link.tty


def driver(stage: Stage) -> Peer:
    lcd = stage.quiet_lcd()
    return Peer(lcd, f"node {lcd.node}")


def lcdd(stage: Stage) -> Peer:
    lcd, tty = _bare(stage)
    stage.guest.install(["lcdproc"], ["usr/sbin/LCDd", "usr/lib/*/lcdproc/MtxOrb.so"])
    stage.guest.put("/tmp/LCDd.conf", LCDD_CONF.format(tty=tty))
    daemon = stage.guest.start("ip link set lo up && exec /usr/sbin/LCDd -f -c /tmp/LCDd.conf")
    lcd.display.wait_for_text("ready")
    return Peer(lcd, "lcdd -", daemon)


def lcd4linux(stage: Stage) -> Peer:
    lcd, tty = _bare(stage)
    stage.guest.install(["lcd4linux"], ["usr/sbin/lcd4linux"])
    stage.guest.put("/tmp/frame", "ready\n \n \n \n")
    stage.guest.put("/tmp/lcd4linux.conf", LCD4LINUX_CONF.format(
        tty=tty, widgets="".join(LCD4LINUX_WIDGET.format(row=row) for row in range(1, 5)),
        rows="".join(f"Row{row} {{\nCol1 'r{row}'\n}}\n" for row in range(1, 5))), 0o600)
    daemon = stage.guest.start("rm -rf /var/lock; mkdir -p /var/lock && "
                               "exec /usr/sbin/lcd4linux -F -q -f /tmp/lcd4linux.conf")
    lcd.display.wait_for_text("ready")
    return Peer(lcd, "file /tmp/frame", daemon)


def plain_tty(stage: Stage) -> Peer:
    lcd, tty = _bare(stage)
    stage.guest.run(rf"stty -F {tty} 19200 raw -echo clocal && printf '\376R' > {tty}")
    return Peer(lcd, f"tty {tty}")


PEERS: dict[str, Callable[[Stage], Peer]] = {
    "driver": driver, "LCDd": lcdd, "lcd4linux": lcd4linux, "tty": plain_tty}
