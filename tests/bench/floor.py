# SPDX-License-Identifier: GPL-2.0
"""The fewest bytes that can draw each frame: one sweep, perhaps after a clear or some scrolls."""

from collections.abc import Iterator, Sequence

HOME = BACK = CLEAR = SCROLL_ON = SCROLL_OFF = 2
SET_POSITION = 4


def _move(start: int, end: int, cells: int) -> int:
    return min((end - start) % cells, SET_POSITION, HOME + end, BACK * ((start - end) % cells))


def _visit(order: Sequence[int], cursor: int, cells: int) -> tuple[int, int]:
    """The cost of writing these cells, and where that leaves the cursor."""
    cost = 0
    for cell in order:
        cost, cursor = cost + _move(cursor, cell, cells) + 1, (cell + 1) % cells
    return cost, cursor


def _sweep(old: str, new: str, cursor: int) -> tuple[int, int]:
    """As _visit(), for the cheapest sweep over the changed cells."""
    changed = [cell for cell in range(len(new)) if old[cell] != new[cell]]
    sweeps = [_visit(changed[first:] + changed[:first], cursor, len(new))
              for first in range(len(changed))]
    return min(sweeps, key=lambda sweep: sweep[0], default=(0, cursor))


def _scroll(old: str, new: str, cursor: int, columns: int, rows: int) -> tuple[int, int]:
    """As _sweep(), after so many scrolls. Each takes the last cell and the character after it."""
    cells = len(new)
    bottom, total = cells - columns, SCROLL_OFF
    for start in range(bottom - rows * columns, bottom, columns):
        row = new[start:start + columns]
        due = [bottom + x for x in range(columns - 1) if old[bottom + x] != row[x]]
        total += SCROLL_ON + _visit([*due, cells - 1], cursor, cells)[0] + 1
        old = old[columns:bottom] + row + new[start + columns].ljust(columns)
        cursor = bottom + 1
    cost, cursor = _sweep(old, new, cursor)
    return total + cost, cursor


def _ways(old: str, new: str, cursor: int, columns: int) -> Iterator[tuple[int, int]]:
    yield _sweep(old, new, cursor)
    # A clear would make whatever survives the frame flicker.
    if not any(was == now != " " for was, now in zip(old, new)):
        cost, end = _sweep(" " * len(new), new, 0)
        yield CLEAR + cost, end
    # So would a scroll that only erases, or takes a character to any place but its new one.
    bottom = len(new) - columns
    for rows in range(1, len(new) // columns):
        moves = [(cell, place) for place, cell in enumerate(range(rows * columns, len(new)))
                 if cell < bottom or old[cell] != " "]
        if all(old[cell] == new[place] for cell, place in moves) and \
                any(old[cell] not in (" ", old[place]) for cell, place in moves):
            yield _scroll(old, new, cursor, columns, rows)


def floors(frames: Sequence[str], columns: int = 20) -> list[int]:
    """The bytes for each frame but the first, which sets the scene."""
    costs, (_, cursor) = [], _sweep(" " * len(frames[0]), frames[0], 0)
    for old, new in zip(frames, frames[1:]):
        cost, cursor = min(_ways(old, new, cursor, columns), key=lambda way: way[0])
        costs.append(cost)
    return costs


def floor(frames: Sequence[str], columns: int = 20) -> float:
    return sum(floors(frames, columns)) / (len(frames) - 1)
