# SPDX-License-Identifier: GPL-2.0
"""The bytes that a new line of a log costs, for each way in which a program can send it."""

import os
import random
import string
from typing import NamedTuple

from . import frames
from .floor import floor
from .peers import PEERS
from .stage import Row, Stage

LINES = 20
ALLOWANCE = 11      # bytes besides the line


class Log(NamedTuple):
    model: str
    columns: int
    rows: int
    length: int

    def lines(self) -> list[str]:
        """The first few fill the screen, and are not measured."""
        chance = random.Random(self.length)
        return ["".join(chance.choices(string.ascii_letters, k=self.length))
                for _ in range(self.rows + LINES)]

    def frames(self) -> list[str]:
        rows = [line.ljust(self.columns) for line in self.lines()]
        return ["".join(rows[top:top + self.rows]) for top in range(LINES + 1)]

    def __str__(self) -> str:
        return f"{self.length} characters, {self.columns}x{self.rows}"


class Stream(NamedTuple):
    """A program that writes each line once, and leaves the scrolling to the driver."""

    on_port: bool
    start: str
    line: str


LOGS = (Log("lk204-7t-1u", 20, 4, 15), Log("lk402-25", 40, 2, 28))
STREAMS = {r"``\e[LS``": Stream(False, "\033[LS", "{}\n"),
           "port, newline first": Stream(True, "", "\r\n{}"),
           "port, newline last": Stream(True, "", "{}\r\n")}
# The one way that leaves the last row empty, and the driver's others.
EMPTY_ROW = "port, newline last"
FULL_SCREEN = {*STREAMS, "driver", "LCDd+port"} - {EMPTY_ROW}


def _stream(stage: Stage, log: Log, stream: Stream) -> float:
    with stage.scene():
        lcd = stage.quiet_lcd(model=log.model)
        file = stage.guest.open(lcd.ttymo if stream.on_port else lcd.node,
                                os.O_WRONLY | os.O_NOCTTY)
        if stream.on_port:
            stage.guest.run(f"stty -F {lcd.ttymo} raw -echo")
        file.write(stream.start)
        for number, line in enumerate(log.lines()):
            if number == log.rows:
                lcd.display.clear_history()
            file.write(stream.line.format(line))
            lcd.display.wait_for(lambda: line.ljust(log.columns) in lcd.display.text())
            lcd.write("")
        return len(lcd.display.received) / LINES


def measure(stage: Stage) -> dict[str, list[float]]:
    """For each way, the mean of each log."""
    costs = {name: [_stream(stage, log, stream) for log in LOGS]
             for name, stream in STREAMS.items()}
    for peer in PEERS:
        costs[peer] = [frames.measure(stage, peer, {"log": log.frames()}, log.model)["log"].bytes
                       for log in LOGS]
    return costs


def table(costs: dict[str, list[float]]) -> list[list[str]]:
    return [["Sent by", *map(str, LOGS)],
            ["floor", *(f"{floor(log.frames(), log.columns):.1f} B" for log in LOGS)],
            *([way, *(f"{cost:.1f} B" for cost in by_log)] for way, by_log in costs.items())]


def targets(costs: dict[str, list[float]]) -> list[Row]:
    extras = {f"a log's line of {log}, worst way":
              max(costs[way][number] for way in FULL_SCREEN) - log.length
              for number, log in enumerate(LOGS)}
    extras["the same above an empty last row, worse size"] = \
        max(cost - log.length for cost, log in zip(costs[EMPTY_ROW], LOGS))
    return [Row(name, f"the line + {ALLOWANCE} B", f"the line + {extra:.1f} B", extra <= ALLOWANCE)
            for name, extra in extras.items()]
