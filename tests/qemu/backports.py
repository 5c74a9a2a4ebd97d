# SPDX-License-Identifier: GPL-2.0
"""Packages of the newest kernel that Debian has, fetched without installing them."""

import shutil
from pathlib import Path

from . import debian
from .cache import once, tool

SUITE = f"{debian.NEXT}-backports"


def _resolve(package: str, arch: str, prefix: str) -> str:
    """The versioned package that a meta package stands for."""
    return debian.depends(package, arch, rf"{prefix}\d", SUITE)[0]


def source() -> Path:
    """The unpacked kernel source."""
    package = _resolve("linux-source", "amd64", "linux-source-")

    def fill(path: Path) -> None:
        debian.unpack([package], "amd64", path / "package", SUITE)
        tool("tar", "-x", "-I", "xz -T0", "--strip-components=1", "-C", path,
             "-f", path / f"package/usr/src/{package}.tar.xz")
        shutil.rmtree(path / "package")

    return once(f"newest/{package}", fill)


def release(arch: str) -> str:
    """What "uname -r" says on an architecture's stock kernel. Its packages' names end in that."""
    return _resolve(f"linux-headers-{arch}", arch, "linux-headers-").removeprefix("linux-headers-")


def flavour(kind: str, arch: str) -> Path:
    """The unpacked "headers" or "base" package of an architecture's stock kernel."""
    package = f"linux-{kind}-{release(arch)}"
    return once(f"newest/{package}", lambda path: debian.unpack([package], arch, path, SUITE))
