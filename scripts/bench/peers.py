# SPDX-License-Identifier: GPL-2.0
"""The programs compared. Each starts on a new display, and says how the client reaches it."""

from collections.abc import Callable
from typing import NamedTuple

from qemu.guest import Job
from qemu.lcd import Lcd
from qemu.links import Ldisc
from qemu.programs import start_lcd4linux, start_lcdd

from .stage import Stage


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
    return Peer(lcd, "lcdd -", start_lcdd(stage.guest, tty, lcd.display))


def _lcdd_on(lcd: Lcd) -> Peer:
    return Peer(lcd, "lcdd -", start_lcdd(lcd.guest, lcd.ttymo, lcd.display))


def lcdd_on_port(stage: Stage) -> Peer:
    return _lcdd_on(stage.rig.attach())


def quiet_lcdd_on_port(stage: Stage) -> Peer:
    return _lcdd_on(stage.quiet_lcd())


def lcd4linux(stage: Stage) -> Peer:
    lcd, tty = _bare(stage)
    stage.guest.put("/tmp/frame", "ready\n \n \n \n")
    rows = range(1, 5)
    daemon = start_lcd4linux(
        stage.guest, tty,
        {f"r{row}": f"class 'Text'\nexpression file::readline('/tmp/frame', {row})\n"
                    "width 20\nupdate 100" for row in rows},
        [f"Row{row} {{\nCol1 'r{row}'\n}}" for row in rows])
    lcd.display.wait_for_text("ready")
    return Peer(lcd, "file /tmp/frame", daemon)


def plain_tty(stage: Stage) -> Peer:
    lcd, tty = _bare(stage)
    stage.guest.run(rf"stty -F {tty} 19200 raw -echo clocal && printf '\376R' > {tty}")
    return Peer(lcd, f"tty {tty}")


PEERS: dict[str, Callable[[Stage], Peer]] = {
    "driver": driver, "LCDd+port": quiet_lcdd_on_port, "LCDd": lcdd, "lcd4linux": lcd4linux,
    "tty": plain_tty}
