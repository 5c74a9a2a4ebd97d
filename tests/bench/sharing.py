# SPDX-License-Identifier: GPL-2.0
"""What screens of one's own cost: covering, being covered, keys and memory."""

import shlex
import time
from statistics import mean, median

from qemu.cache import RigError

from . import costs, frames, keys
from .floor import floors
from .peers import PEERS
from .stage import MODEL, Row, Stage

ALERT = "BACKUP FAILED".ljust(20) + "/dev/sdb".ljust(60)
BENEATH = [frame for workload in frames.WORKLOADS.values() for frame in workload[::10]]
COVERED_S = 10
DISPLAY_BYTES = 14464   # what a display took before it had more than one screen


def _alert_costs(stage: Stage, peer_name: str, sequence: list[str]) -> list[frames.Cost | None]:
    with stage.scene():
        peer = PEERS[peer_name](stage, MODEL)
        client = frames.start_client(stage, f"alerts {peer.client_args}")
        return [frames.show(stage, peer, client, old, new)
                for old, new in zip(sequence[:1] + sequence, sequence)]


def alerts(stage: Stage) -> list[Row]:
    sequence = [frame for beneath in BENEATH for frame in (beneath, ALERT, beneath)]
    measured = [_alert_costs(stage, peer, sequence) for peer in ("driver", "LCDd")]
    rows = []
    for first, name in enumerate(("an alert covers the screen", "it is uncovered again")):
        least = mean(floors(sequence)[first::3])
        ours, lcdd = ([cost for cost in each[first + 1::3] if cost] for each in measured)
        sent, lcdd_sent = (mean(cost.bytes for cost in each) for each in (ours, lcdd))
        delay, lcdd_delay = (median(cost.delay for cost in each) * 1e3 for each in (ours, lcdd))
        rows.append(Row(name, f"the floor, {least:.1f} B",
                        f"{sent:.1f} B, {delay:.0f} ms (LCDd: {lcdd_sent:.1f}, {lcdd_delay:.0f})",
                        round(sent, 1) <= round(least, 1)))
    return rows


def covered(stage: Stage) -> list[Row]:
    with stage.scene():
        lcd = stage.quiet_lcd()
        top = lcd.open()
        top.write("\033[LO9;on top")
        top.fsync()
        title = "\033[LT\033[H" + "a title that moves " * 2 + "\n"
        writers = [stage.guest.start(f"set -e; exec > {path}; while usleep 50000; "
                                     f"do printf %s {shlex.quote(text)}$((n += 1)); done")
                   for path, text in [(lcd.node, "\033[LO5;" + title), (lcd.node, title),
                                      (lcd.ttymo, "")]]
        time.sleep(10)  # the timer for the first refresh is still set, though that is off
        with stage.tracing(*costs.WAKEUP_EVENTS) as events:
            sent = costs.idle_bytes(lcd, COVERED_S) * COVERED_S
        # The port decodes in a worker, which is part of the write and not of the screen.
        woken = costs.wakeups([event for event in events if "mo_channel_work" not in event.text])
        if not all(job.running() for job in writers):
            raise RigError("a covered writer has ended")
    return [Row("three covered writers and two tickers, for 10 s", "0 B, no wake-up",
                f"{sent:.0f} and {woken}", not sent and not woken)]


def own_keys(stage: Stage) -> list[Row]:
    delays: dict[str, list[float]] = {"evdev": [], "node": []}
    for source in [*delays] * 2:
        with stage.scene():
            delays[source].append(keys.delay_with_service(stage, from_node=source == "node"))
    evdev, node = mean(delays["evdev"]), mean(delays["node"])
    return [Row("key byte to a screen's read(), median", "1.05 x evdev",
                f"{node * 1e3:.2f} ms (evdev: {evdev * 1e3:.2f})", node <= 1.05 * evdev)]


def own_memory(stage: Stage) -> list[Row]:
    with stage.scene():
        with stage.tracing("kmem:kmalloc") as attaching:
            lcd = stage.rig.attach()
        with lcd.open() as node, stage.tracing("kmem:kmalloc") as taking:
            node.write("\033[LO5;\033[LEtext")
            node.fsync()
    display, screen = sum(costs.allocations(attaching)), sum(costs.allocations(taking))
    return [Row("memory for a display; for a screen of one's own", f"{DISPLAY_BYTES} B; 8 KiB",
                f"{display} B; {screen / 1024:.1f} KiB",
                0 < display <= DISPLAY_BYTES and 0 < screen <= 8192)]
