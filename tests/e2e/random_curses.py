# SPDX-License-Identifier: GPL-2.0
"""Random calls for curses_player.py."""

import random
from collections.abc import Callable

Call = tuple[str | int, ...]
# Both ROMs have all of these.
LETTERS = "abcdefghijklmnopqrstuvwxyz0123456789 äöü°"


def program(seed: str, columns: int, rows: int, refreshes: int) -> list[list[Call]]:
    """Mostly small edits of a full screen, for which curses moves text instead of writing it."""
    chance = random.Random(seed)

    def text(most: int) -> str:
        return "".join(chance.choices(LETTERS, k=chance.randint(1, most)))

    def place() -> tuple[int, int]:
        return chance.randrange(rows), chance.choice([0, columns - 1, *range(columns)])

    def fill() -> list[Call]:
        lengths = chance.choices([columns, columns - 4], k=rows)
        return [("insstr", row, 0, "".join(chance.choices(LETTERS, k=length)).ljust(columns))
                for row, length in enumerate(lengths)]

    def scroll() -> list[Call]:
        top, bottom = sorted(chance.sample(range(rows), 2))
        return [("setscrreg", top, bottom), ("scrollok", 1), ("scroll", chance.choice([-1, 1, 2])),
                ("scrollok", 0), ("setscrreg", 0, rows - 1)]

    def at_a_place(*names: str) -> list[Call]:
        return [("move", *place()), (chance.choice(names),)]

    makers: dict[Callable[[], list[Call]], int] = {
        fill: 5, scroll: 4,
        lambda: [("addstr", *place(), text(chance.choice([1, 4, columns + 5])))]: 8,
        lambda: [("addstr", chance.randrange(rows), columns - 1, text(1))]: 3,
        lambda: [("addstr", *place(), text(3) + chance.choice("\n\t\b\r") + text(3))]: 2,
        lambda: [("hline", *place(), chance.choice(" ="), chance.randint(1, columns))]: 3,
        lambda: [("insstr", *place(), text(3))]: 4,
        lambda: [("delch", *place())] * chance.randint(1, 3): 4,
        lambda: at_a_place("insertln", "deleteln"): 4,
        lambda: at_a_place("clrtoeol", "clrtobot"): 2,
        lambda: [(chance.choice(["erase", "clear", "standout", "standend"]),)]: 1,
        lambda: [("idlok", chance.randrange(4) > 0)]: 2,
    }
    first: list[Call] = [("idlok", 1), *fill()]
    return [first] + [
        [call for make in chance.choices(list(makers), list(makers.values()),
                                         k=chance.choice([1, 1, 2, 4])) for call in make()]
        for _ in range(refreshes - 1)]
