# SPDX-License-Identifier: GPL-2.0
"""The models that share the most with the manuals, for tests that go through every command."""

from typing import Any

from emulator import MODELS, Display

# Each with what it has by inference only, which the driver leaves alone.
SIBLINGS = {"lk202-25": "onewire", "vk202-25": "onewire",
            "lk204-25": "onewire large-digits", "vk204-25": "large-digits",
            "vk402-25": "", "lk402-12": "", "vk402-12": ""}
NAMES = (*MODELS, *SIBLINGS)


def emulate(name: str, lacks: str = "", **options: Any) -> Display:
    return Display(name, remove_features=f"{SIBLINGS.get(name, '')} {lacks}", **options)
