# SPDX-License-Identifier: GPL-2.0
"""Debian's kernel source, and small kernels built from it."""

import re
import shutil
from collections.abc import Sequence
from pathlib import Path

from . import debian
from .cache import JOBS, RigError, digest, note, once, tool

PACKAGE = "linux-source-6.12"
# Variables for make that shorten the build of a kernel. They drop the warnings, and the passes
# that only tune code for a real processor. Modules that are built later do not get them.
FAST = ("KCFLAGS=-w -ftrack-macro-expansion=0 -pipe -fno-schedule-insns2 -fno-gcse -fno-dse "
        "-fno-expensive-optimizations -fno-tree-vectorize -fno-rerun-cse-after-loop "
        "-fno-cse-follow-jumps -fno-crossjumping -fno-peephole2 -fno-ipa-icf -fno-tree-pre "
        "-fno-code-hoisting",
        # Without this pass a paravirtual call in a loop goes through a register, and the kernel
        # panics when it tries to patch the call.
        "CFLAGS_KERNEL=$(if $(filter arch/x86/%,$@),-fgcse)")


def tree() -> Path:
    """The unpacked source. Builds leave it untouched."""
    def fill(path: Path) -> None:
        debian.unpack([PACKAGE], "amd64", path / "package")
        tool("tar", "-x", "-I", "xz -T0", "--strip-components=1", "-C", path,
             "-f", path / f"package/usr/src/{PACKAGE}.tar.xz")
        shutil.rmtree(path / "package")

    return once(PACKAGE, fill)


def build(fragment: Path, arch: str, unchecked: Sequence[str]) -> Path:
    """Build a kernel with only the options in a fragment, and return its build directory.

    unchecked has make's patterns for the objects that get neither KASAN nor UBSAN.
    """
    source = tree()
    version = re.findall(r"^(?:VERSION|PATCHLEVEL|SUBLEVEL) = (\d+)$",
                         (source / "Makefile").read_text(), re.MULTILINE)
    options = re.findall(r"^CONFIG_.*", fragment.read_text(), re.MULTILINE)
    # In the environment, unlike on the command line, these yield to the kernel's own exceptions.
    variables = [f"{checker}_SANITIZE=$(if $(filter {' '.join(unchecked)},$@),n)"
                 for checker in ("KASAN", "UBSAN")]

    def fill(path: Path) -> None:
        note(f"building the {fragment.stem} kernel, which takes minutes and is done once")
        make = ["make", "-s", "-C", str(source), f"O={path}", f"ARCH={arch}"]
        tool(*make, f"KCONFIG_ALLCONFIG={fragment}", "allnoconfig")
        config = (path / ".config").read_text()
        config = re.sub(r"^# (\w+) is not set$", r"\1=n", config, flags=re.MULTILINE)
        if lost := set(options) - set(config.splitlines()):
            raise RigError(f"{fragment}: Kconfig did not accept {' '.join(sorted(lost))}")
        tool("env", *variables, *make, *FAST, JOBS)

    key = digest(sorted([*options, *variables, *FAST]))
    return once(f"kernels/{fragment.stem}-{'.'.join(version)}-{key}", fill)
