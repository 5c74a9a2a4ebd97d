# SPDX-License-Identifier: GPL-2.0
"""The layers, and what breaks them."""

import graphlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fnmatch import fnmatch
from typing import NamedTuple

from .edges import Edge


class Design(NamedTuple):
    """Each string is a list of glob patterns."""

    layers: Sequence[str]       # from the top
    users: Mapping[str, str]    # who alone may use a file; the first match counts


# The port's files are a layer each, so none uses the data or the functions of a later one.
PORT = [f"port/{name}.[ch]"
        for name in "decode bare keys hints port tty-private ttymo wired".split()]

DRIVER = Design(
    ["module.c", "ldisc/*", *reversed(PORT), "w1/*", "transports/*", "devices/*", "display/*",
     "link/*", "screen/*", "protocol/*", "compat.h"],
    {"w1/*": "module.c w1/*",
     # The tty core and w1 keep their private data in these headers of the kernel's.
     "<linux/tty*.h> <linux/serial_core.h>": "ldisc/* port/*",
     "<linux/w1.h>": "w1/*",
     "display/private.h": "display/*",
     "link/type.h": "*",
     "link/*": "display/* link/*"})

EMULATOR = Design(
    [" ".join(f"{module}.py" for module in layer.split()) for layer in (
        "__main__ __init__",
        "ptyport usbredir i2cbus svg terminal",
        "display",
        "parser commands table firmware dialect vendor clone adafruit sketches",
        "i2c onewire fans keypad transmitter receiver flow",
        "ds18b20 ds2438 w1switches w1eeproms w1time",
        "state timers journal faults eeprom glass outputs appearance w1device hd44780",
        "clock options models records font rom w1bits relatives latin1")],
    {})


def _matches(name: str, patterns: str) -> bool:
    return any(fnmatch(name, pattern) for pattern in patterns.split())


def _circle(edges: Sequence[Edge]) -> list[Edge]:
    """One circle, if there is any."""
    by_ends = {(edge.user, edge.used): edge for edge in edges}
    sorter: graphlib.TopologicalSorter[str] = graphlib.TopologicalSorter()
    for user, used in by_ends:
        sorter.add(used, user)
    try:
        sorter.prepare()
    except graphlib.CycleError as error:
        names = error.args[1]
        return [by_ends[ends] for ends in zip(names, names[1:])]
    return []


def _words(edge: Edge) -> str:
    return f"{edge.user} {edge.how} {edge.used}"


def faults(design: Design, files: Iterable[str], edges: Sequence[Edge]) -> Iterator[str]:
    """A circle between folders has an edge that goes up, and is reported as that."""
    depth = {}
    for name in files:
        found = [n for n, layer in enumerate(design.layers) if _matches(name, layer)]
        if found:
            depth[name] = found[0]
        else:
            yield f"{name} is in no layer"

    for edge in edges:
        users = next((users for used, users in design.users.items() if _matches(edge.used, used)),
                     "*")
        if depth.get(edge.user, 0) > depth.get(edge.used, len(design.layers)):
            yield f"{_words(edge)}, which is in a higher layer"
        elif not _matches(edge.user, users):
            yield f"{_words(edge)}, which is only for {users}"

    if circle := _circle(edges):
        yield "a circle: " + "; ".join(map(_words, circle))
