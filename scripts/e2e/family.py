# SPDX-License-Identifier: GPL-2.0
"""The family's other models, played by an LK402-25 cut down to what each is known to have."""

from typing import Any

from emulator import MODELS, Display

# The type bytes, the columns and the rows
SIBLINGS = {"lk202-25": ((0x08, 0x55), 20, 2), "vk202-25": ((0x0E, 0x56), 20, 2),
            "lk204-25": ((0x09, 0x57), 20, 4), "vk204-25": ((0x0F, 0x58), 20, 4),
            "vk402-25": ((0x4C,), 40, 2), "lk402-12": ((0x33,), 40, 2),
            "vk402-12": ((0x49,), 40, 2)}
NAMES = (*MODELS, *SIBLINGS)


def emulate(name: str, lacks: str = "", **options: Any) -> Display:
    """Any model that the driver knows."""
    if name in MODELS:
        return Display(name, remove_features=lacks, **options)
    types, columns, rows = SIBLINGS[name]
    vfd = name.startswith("vk")
    options.setdefault("type_byte", types[0])
    return Display("lk402-25", columns=columns, rows=rows,
                   add_features="vfd " * vfd + "wrap" * (columns == 20),
                   remove_features=f"onewire {lacks} " + "lcd" * vfd, **options)
