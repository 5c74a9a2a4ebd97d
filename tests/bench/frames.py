# SPDX-License-Identifier: GPL-2.0
"""Bytes and delay for each frame of each workload, through each peer."""

import os
import random
import time
from collections.abc import Mapping, Sequence
from itertools import zip_longest
from pathlib import Path
from statistics import mean, median
from typing import NamedTuple

from qemu.guest import File

from .floor import floor
from .peers import PEERS, Peer
from .stage import BYTE_S, DRAWING, MODEL, Row, Stage, size

WORKLOADS = {path.stem: path.read_text().splitlines()
             for path in sorted((Path(__file__).parent / "workloads").glob("*.txt"))}
TICK_S = 0.125      # LCDd draws at this period, and frames must not keep step with it


class Cost(NamedTuple):
    bytes: float
    delay: float        # from before write() to the arrival of the last character
    over_wire: float    # the same, less the time that the bytes up to there need
    flickers: int       # changes to cells that are the same in both frames
    renewed: int        # those in the new row of a log, which flickers leaves out


def start_client(stage: Stage, arguments: str) -> File:
    """Return the client's input, which takes a frame a line."""
    stage.guest.run("rm -f /tmp/frames; mkfifo /tmp/frames")
    stage.guest.start(f"exec {stage.client} {arguments} < /tmp/frames")
    return stage.guest.open("/tmp/frames", os.O_WRONLY)


def show(stage: Stage, peer: Peer, client: File, old: str, new: str) -> Cost | None:
    display = peer.lcd.display
    display.clear_history()
    stage.marks.clear()
    client.write(f"{new}\n")
    display.wait_for(lambda: stage.marks and "".join(display.text()) == new)
    time.sleep(random.uniform(0.05, 0.05 + TICK_S))
    drawn = log = list(display.log)
    if peer.daemon and not peer.lcd.name:
        # Leave out what a bare display gets even when idle, which includes placing the cursor.
        drawn = [entry for entry, after in zip_longest(log, log[1:]) if entry.opcode is None
                 or (entry.opcode in DRAWING and after and after.opcode is None)]
    if not drawn:
        return None
    total, delay = sum(map(size, drawn)), drawn[-1].arrived - stage.marks[0]
    columns = display.columns
    cells = [change.row * columns + change.column for change in display.cell_history]
    needless = [cell for cell in cells if old[cell] == new[cell]]
    moved_up = old != new and old[columns:] == new[:-columns]
    renewed = sum(moved_up and cell >= len(new) - columns for cell in needless)
    return Cost(total, delay, delay - total * BYTE_S, len(needless) - renewed, renewed)


def measure(stage: Stage, peer_name: str, workloads: Mapping[str, Sequence[str]] = WORKLOADS,
            model: str = MODEL) -> dict[str, Cost]:
    costs = {}
    with stage.scene():
        peer = PEERS[peer_name](stage, model)
        client = start_client(stage, f"frames {peer.client_args} {peer.lcd.display.columns}")
        for name, frames in workloads.items():
            show(stage, peer, client, frames[0], frames[0])
            shown = [cost for old, new in zip(frames, frames[1:])
                     if (cost := show(stage, peer, client, old, new))]
            costs[name] = Cost(sum(cost.bytes for cost in shown) / (len(frames) - 1),
                               median(cost.delay for cost in shown),
                               median(cost.over_wire for cost in shown),
                               sum(cost.flickers for cost in shown),
                               sum(cost.renewed for cost in shown))
    return costs


def table(costs: dict[str, dict[str, Cost]]) -> list[list[str]]:
    rows = [["Workload", "Floor", *costs]]
    for name, frames in WORKLOADS.items():
        rows.append([name, f"{floor(frames):.1f}",
                     *(f"{peer[name].bytes:.1f} B, {peer[name].delay * 1e3:.1f} ms"
                       for peer in costs.values())])
    rows.append(["mean", f"{mean(map(floor, WORKLOADS.values())):.1f}",
                 *(f"{mean(cost.bytes for cost in peer.values()):.1f} B, "
                   f"{mean(cost.delay for cost in peer.values()) * 1e3:.1f} ms"
                   for peer in costs.values())])
    return rows


def targets(driver: dict[str, Cost]) -> list[Row]:
    ratio = max(cost.bytes / floor(WORKLOADS[name]) for name, cost in driver.items())
    over = max(cost.over_wire for cost in driver.values())
    flickers = sum(cost.flickers for cost in driver.values())
    renewed = driver["log"].renewed / 2 / (len(WORKLOADS["log"]) - 1)
    return [
        Row("bytes a frame, worst workload", "1.03 x floor", f"{ratio:.2f} x", ratio <= 1.03),
        Row("write() to the glass, worst median", "wire + 3 ms", f"wire + {over * 1e3:.1f} ms",
            over <= 0.003),
        Row("unchanged characters that flickered", "0",
            f"{flickers} (a log's new row: {renewed:.1f} a line)", not flickers)]


def port_targets(costs: dict[str, dict[str, Cost]]) -> list[Row]:
    least = mean(map(floor, WORKLOADS.values()))
    sent = {peer: mean(cost.bytes for cost in costs[peer].values()) for peer in costs}
    bare = f" (bare: {sent['LCDd']:.1f})" if "LCDd" in sent else ""
    return [Row("LCDd through the port: bytes a frame, mean", f"the floor, {least:.1f}",
                f"{sent['LCDd+port']:.1f}{bare}", round(sent["LCDd+port"], 1) <= round(least, 1))]
