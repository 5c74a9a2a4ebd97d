# SPDX-License-Identifier: GPL-2.0
"""Print the driver's line coverage, and fail if it is too low."""

import argparse
import itertools
import sys
from pathlib import Path

from qemu.cache import CHECKOUT, RigError

from . import DRIVER, Lines, merge


def missed(lines: Lines) -> str:
    """The lines that never ran, as ranges."""
    runs = [list(run) for ran, run in itertools.groupby(sorted(lines), lines.get) if not ran]
    return " ".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs)


def row(name: str, ran: int, count: int) -> str:
    return f"{name:30} {ran:5} of {count:5} {100 * ran / count:6.1f} %"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m gcov", description=__doc__)
    parser.add_argument("folder", type=Path, help="what pytest's --gcov has filled")
    parser.add_argument("--minimum", type=float, default=90, help="in per cent; default 90")
    arguments = parser.parse_args()
    try:
        files = merge(arguments.folder)
    except RigError as error:
        sys.exit(str(error))

    for name, lines in sorted(files.items()):
        if lines:
            print(f"{row(name, sum(lines.values()), len(lines))}  {missed(lines)}".rstrip())
    for path in sorted((CHECKOUT / DRIVER).rglob("*.c")):
        name = str(path.relative_to(CHECKOUT / DRIVER))
        if name not in files and ".mod" not in path.suffixes:
            print(f"{name:30} has no counters: it is only data, or no guest loaded it")
    every = [ran for lines in files.values() for ran in lines.values()]
    print(row("total", sum(every), len(every)))
    if 100 * sum(every) < arguments.minimum * len(every):
        sys.exit(f"line coverage is below {arguments.minimum:g} %")


main()
