# SPDX-License-Identifier: GPL-2.0
"""A curses program for a guest. Each line of its input is a list of calls on the screen.

After each list it refreshes, and writes curses's idea of the rows and the cursor to descriptor 3.
"""

import curses
import os
import sys

screen = curses.initscr()
curses.curs_set(1)
for line in sys.stdin:
    for name, *arguments in eval(line):
        try:
            getattr(screen, name)(*arguments)
        except curses.error:
            pass    # such as for text that ends in the last cell, which is drawn all the same
    screen.refresh()
    y, x = screen.getyx()
    rows = [screen.instr(row, 0).decode() for row in range(curses.LINES)]
    screen.move(y, x)
    os.write(3, f"{(rows, (x, y))!r}\n".encode())
