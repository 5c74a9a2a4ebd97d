# SPDX-License-Identifier: GPL-2.0
"""The fewest bytes in which one sweep over the changed cells can draw each frame."""

from collections.abc import Sequence

HOME = BACK = CLEAR = 2
SET_POSITION = 4


def _move(start: int, end: int, cells: int) -> int:
    return min((end - start) % cells, SET_POSITION, HOME + end, BACK * ((start - end) % cells))


def _sweep(old: str, new: str, cursor: int) -> tuple[int, int]:
    """The cost of the cheapest sweep, and where it leaves the cursor."""
    cells = len(new)
    changed = [cell for cell in range(cells) if old[cell] != new[cell]]
    sweeps = []
    for first in range(len(changed)):
        cost, at = 0, cursor
        for cell in changed[first:] + changed[:first]:
            cost, at = cost + _move(at, cell, cells) + 1, (cell + 1) % cells
        sweeps.append((cost, at))
    return min(sweeps, key=lambda sweep: sweep[0], default=(0, cursor))


def floor(frames: Sequence[str]) -> float:
    """The mean over all frames but the first, which sets the scene."""
    blank = " " * len(frames[0])
    total, (_, cursor) = 0, _sweep(blank, frames[0], 0)
    for old, new in zip(frames, frames[1:]):
        ways = [_sweep(old, new, cursor)]
        # A clear would make whatever survives the frame flicker.
        if not any(was == now != " " for was, now in zip(old, new)):
            cost, end = _sweep(blank, new, 0)
            ways.append((CLEAR + cost, end))
        cost, cursor = min(ways, key=lambda way: way[0])
        total += cost
    return total / (len(frames) - 1)
