# SPDX-License-Identifier: GPL-2.0
"""Debian's kernel source, and small kernels built from it."""

import re
import shutil
from collections.abc import Sequence
from pathlib import Path

from . import debian
from .cache import JOBS, RigError, digest, note, once, tool

PACKAGE = "linux-source-6.12"


def tree() -> Path:
    """The unpacked source. Builds leave it untouched."""
    def fill(path: Path) -> None:
        debian.unpack([PACKAGE], "amd64", path / "package")
        tool("tar", "-x", "-I", "xz -T0", "--strip-components=1", "-C", path,
             "-f", path / f"package/usr/src/{PACKAGE}.tar.xz")
        shutil.rmtree(path / "package")

    return once(PACKAGE, fill)


def build(fragment: Path, arch: str, variables: Sequence[str]) -> Path:
    """Build a kernel with only the options in a fragment, and return its build directory."""
    source = tree()
    version = re.findall(r"^(?:VERSION|PATCHLEVEL|SUBLEVEL) = (\d+)$",
                         (source / "Makefile").read_text(), re.MULTILINE)
    options = re.findall(r"^CONFIG_.*", fragment.read_text(), re.MULTILINE)

    def fill(path: Path) -> None:
        note(f"building the {fragment.stem} kernel, which takes minutes and is done once")
        make = ["make", "-s", "-C", str(source), f"O={path}", f"ARCH={arch}"]
        tool(*make, f"KCONFIG_ALLCONFIG={fragment}", "allnoconfig")
        config = (path / ".config").read_text()
        config = re.sub(r"^# (\w+) is not set$", r"\1=n", config, flags=re.MULTILINE)
        if lost := set(options) - set(config.splitlines()):
            raise RigError(f"{fragment}: Kconfig did not accept {' '.join(sorted(lost))}")
        tool(*make, *variables, JOBS)

    key = digest(sorted([*options, *variables]))
    return once(f"kernels/{fragment.stem}-{'.'.join(version)}-{key}", fill)
