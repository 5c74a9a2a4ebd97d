# SPDX-License-Identifier: GPL-2.0
"""What LCDd gains and loses through the port, beside LCDd on a bare display."""

import contextlib
import random
import time
from collections.abc import Iterator
from statistics import median

from qemu.lcd import Lcd
from qemu.programs import LcddClient
from qemu.trace import TRACING, Event

from . import peers
from .costs import IDLE_S, idle_bytes
from .stage import Row, Stage

REFRESH_S = 10
SCROLL_OFF = 0x52   # sent once in each refresh
FRAMES = 100
CUTS = 5
FIRST_BYTE = "e:bench/write syscalls.sys_enter_write fd=$fd:u32 first=+u0($buf):u8"


def _show_text_and_bar(stage: Stage, lcd: Lcd) -> None:
    client = LcddClient(stage.guest)
    client.show("t", "string", "1 1 {Disk 37 % full}")
    client.show("b", "hbar", "1 2 37")
    lcd.display.wait_for(lambda: lcd.display.text()[0].startswith("Disk")
                         and lcd.display.codes()[1][7] < 8)
    time.sleep(3)   # out of step with the ten-second timers


def port_idle(stage: Stage) -> list[Row]:
    sent = []
    for start in peers.lcdd_on_port, peers.lcdd:
        with stage.scene():
            lcd = start(stage).lcd
            _show_text_and_bar(stage, lcd)
            sent.append(idle_bytes(lcd, IDLE_S))
    return [Row("LCDd through the port: idle with text and a bar", "21 B/s",
                f"{sent[0]:.1f} B/s (bare: {sent[1]:.0f})", sent[0] <= 21)]


@contextlib.contextmanager
def _writes_traced(stage: Stage) -> Iterator[list[Event]]:
    stage.guest.write(f"{TRACING}/dynamic_events", FIRST_BYTE)
    with stage.tracing("bench:write", "matrix_orbital:mo_command") as events:
        yield events
    stage.guest.run(f"echo > {TRACING}/dynamic_events")


def _waits(events: list[Event], pid: int, fd: str) -> Iterator[float]:
    """From each frame's first write() of text to the driver's first command."""
    written = None
    for event in events:
        if event.name == "mo_command" and written:
            yield event.time - written
            written = None
        elif (event.name == "write" and event.pid == str(pid) and f"fd={fd} " in event.text
              and not event.text.endswith("first=254")):
            written = written or event.time


def port_delay(stage: Stage) -> list[Row]:
    with stage.scene():
        lcd, _, daemon = peers.quiet_lcdd_on_port(stage)
        assert daemon
        files = f"/proc/{daemon.pid}/fd"
        fd, = (fd for fd in stage.guest.listdir(files)
               if stage.guest.readlink(f"{files}/{fd}") == lcd.ttymo)
        client = LcddClient(stage.guest)
        for row in range(1, 5):
            client.show(f"r{row}", "string", f"1 {row} -")
        lcd.display.wait_for_text(*"----")
        with _writes_traced(stage) as events:
            for frame in range(FRAMES):
                text = "ab"[frame % 2] * 20
                client.send(*(f"widget_set s r{row} 1 {row} {text}" for row in range(1, 5)))
                lcd.display.wait_for_text(*[text] * 4)
    delay = median(_waits(events, daemon.pid, fd))
    return [Row("LCDd through the port: added delay, median", "3 ms", f"{delay * 1e3:.1f} ms",
                delay <= 0.003)]


def _cut_power(lcd: Lcd) -> tuple[float, int] | None:
    """The time and the refreshes until the display looks as before; None if two pass in vain."""
    display = lcd.display
    time.sleep(random.uniform(1, REFRESH_S))
    before, cut = display.appearance(), time.monotonic()
    display.power_cycle()
    display.clear_history()
    while display.appearance() != before:
        if time.monotonic() - cut > 2 * REFRESH_S:
            return None
        time.sleep(0.01)
    return time.monotonic() - cut, len(display.commands(SCROLL_OFF))


def port_power_cut(stage: Stage) -> list[Row]:
    healed = []
    for start, cuts in (peers.lcdd_on_port, CUTS), (peers.lcdd, 1):
        with stage.scene():
            lcd = start(stage).lcd
            lcd.allow.add("poll")
            _show_text_and_bar(stage, lcd)
            healed.append([_cut_power(lcd) for _ in range(cuts)])

    def worst(cuts: list[tuple[float, int] | None]) -> str:
        times = [cut[0] for cut in cuts if cut]
        return f"right in {max(times):.1f} s" if all(cuts) else "stays wrong"

    return [Row(f"LCDd through the port: a power cut, worst of {CUTS}", "one refresh",
                f"{worst(healed[0])} (bare: {worst(healed[1])})",
                all(cut and cut[1] <= 1 for cut in healed[0]))]
