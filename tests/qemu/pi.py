# SPDX-License-Identifier: GPL-2.0
"""Device trees for QEMU's Raspberry Pi 3B."""

from pathlib import Path

from . import kernels
from .cache import CHECKOUT, tool


def device_tree(overlay: str, directory: Path) -> Path:
    """Write Debian's tree with an overlay from dts-overlays/ applied, and return its path."""
    base, = kernels.get("pi").root.glob("usr/lib/linux-image-*/broadcom/bcm2837-rpi-3-b.dtb")
    compiled, tree = directory / f"{overlay}.dtbo", directory / "pi.dtb"
    tool("dtc", "-I", "dts", "-O", "dtb", "-o", compiled,
         CHECKOUT / f"dts-overlays/{overlay}-overlay.dts")
    tool("fdtoverlay", "-i", base, "-o", tree, compiled)
    return tree
