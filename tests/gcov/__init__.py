# SPDX-License-Identifier: GPL-2.0
"""Line coverage of the driver, from the counters of guests that ran a build with GCOV_PROFILE=y."""

import json
import os
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from qemu.cache import RigError, tool
from qemu.guest import Guest
from qemu.rig import Rig

COUNTERS = "/sys/kernel/debug/gcov"
DRIVER = "drivers/auxdisplay/matrix-orbital"

Lines = dict[int, bool]     # whether each line that has code was run


def _in_driver(path: str) -> str:
    """A file's name from the driver's folder on, or nothing if it lies elsewhere."""
    return os.path.normpath(path).partition(f"{DRIVER}/")[2]


def _counter_files(guest: Guest, directory: str) -> Iterator[str]:
    for name in guest.listdir(directory):
        if name.endswith(".gcda"):
            yield f"{directory}/{name}"
        elif not name.endswith(".gcno") and name != "reset":
            yield from _counter_files(guest, f"{directory}/{name}")


def collect(rig: Rig, into: Path) -> None:
    """Keep one guest's counters, each beside the compiler's notes, in a folder of their own."""
    if rig.kernel.name != "debug" or not rig.machine.running():
        return
    into.mkdir(parents=True, exist_ok=True)
    folder = Path(tempfile.mkdtemp(prefix="guest-", dir=into))
    for name in _counter_files(rig.guest, COUNTERS):
        built = Path(name.removeprefix(COUNTERS))
        if _in_driver(name) and ".mod" not in built.suffixes:
            # A guest may have loaded several builds, which only the whole path tells apart.
            kept = folder / built.relative_to("/")
            kept.parent.mkdir(parents=True, exist_ok=True)
            kept.write_bytes(rig.guest.read_bytes(name))
            shutil.copy(built.with_suffix(".gcno"), kept.parent)


def merge(collected: Path) -> dict[str, Lines]:
    """The lines of each of the driver's files, over all guests and builds."""
    files: dict[str, Lines] = {}
    for counters in sorted(collected.rglob("*.gcda")):
        # Both start with a magic number, a version and the stamp of the compilation.
        if counters.read_bytes()[8:12] != counters.with_suffix(".gcno").read_bytes()[8:12]:
            raise RigError(f"{counters.stem}.c was compiled again while the tests ran")
        for file in json.loads(tool("gcov", "--json-format", "--stdout", counters))["files"]:
            if inside := _in_driver(file["file"]):
                lines = files.setdefault(inside, {})
                for line in file["lines"]:
                    number = line["line_number"]
                    lines[number] = lines.get(number, False) or line["count"] > 0
    if not files:
        raise RigError(f"there are no counters in {collected}")
    return files
