# SPDX-License-Identifier: GPL-2.0
"""The blocks that the README's "Install" section gives to paste."""

import re

from qemu.cache import CHECKOUT


def blocks(url: str) -> list[str]:
    """For a PC, for a Pi, and for a Pi after its reboot. They clone the repository at url."""
    section = (CHECKOUT / "README.md").read_text().split("\n## Install\n")[1].split("\n## ")[0]
    return re.findall(r"^```bash\n(.*?)^```", section.replace("REPOSITORY_URL", url), re.M | re.S)
