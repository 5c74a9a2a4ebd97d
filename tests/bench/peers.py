# SPDX-License-Identifier: GPL-2.0
"""The programs compared. Each starts on a new display, and says how the client reaches it."""

from collections.abc import Callable
from typing import NamedTuple

from qemu.guest import Job
from qemu.lcd import Lcd
from qemu.links import Ldisc
from qemu.programs import start_lcd4linux, start_lcdd

from .stage import MODEL, Stage


class Peer(NamedTuple):
    lcd: Lcd
    client_args: str
    daemon: Job | None = None


def _bare(stage: Stage, model: str) -> tuple[Lcd, str]:
    # The peers are not held to the manuals.
    lcd = stage.rig.wire(model, "tty",
                         allow={"control", "range", "unknown", "unsupported", "half-command"})
    assert isinstance(lcd.link, Ldisc)
    return lcd, lcd.link.tty


def driver(stage: Stage, model: str = MODEL) -> Peer:
    lcd = stage.quiet_lcd(model=model)
    return Peer(lcd, f"node {lcd.node}")


def lcdd(stage: Stage, model: str = MODEL) -> Peer:
    lcd, tty = _bare(stage, model)
    return Peer(lcd, "lcdd -", start_lcdd(stage.guest, tty, lcd.display))


def _lcdd_on(lcd: Lcd) -> Peer:
    return Peer(lcd, "lcdd -", start_lcdd(lcd.guest, lcd.ttymo, lcd.display))


def lcdd_on_port(stage: Stage, model: str = MODEL) -> Peer:
    return _lcdd_on(stage.rig.attach(model))


def quiet_lcdd_on_port(stage: Stage, model: str = MODEL) -> Peer:
    return _lcdd_on(stage.quiet_lcd(model=model))


def lcd4linux(stage: Stage, model: str = MODEL) -> Peer:
    lcd, tty = _bare(stage, model)
    stage.guest.put("/tmp/frame", "ready\n \n \n \n")
    columns, rows = lcd.display.columns, range(1, lcd.display.rows + 1)
    daemon = start_lcd4linux(
        stage.guest, tty,
        {f"r{row}": f"class 'Text'\nexpression file::readline('/tmp/frame', {row})\n"
                    f"width {columns}\nupdate 100" for row in rows},
        [f"Row{row} {{\nCol1 'r{row}'\n}}" for row in rows],
        model={20: "LK204-25", 40: "LK402-12"}[columns])
    lcd.display.wait_for_text("ready")
    return Peer(lcd, "file /tmp/frame", daemon)


def plain_tty(stage: Stage, model: str = MODEL) -> Peer:
    lcd, tty = _bare(stage, model)
    stage.guest.run(rf"stty -F {tty} 19200 raw -echo clocal && printf '\376R' > {tty}")
    return Peer(lcd, f"tty {tty}")


PEERS: dict[str, Callable[[Stage, str], Peer]] = {
    "driver": driver, "LCDd+port": quiet_lcdd_on_port, "LCDd": lcdd, "lcd4linux": lcd4linux,
    "tty": plain_tty}
