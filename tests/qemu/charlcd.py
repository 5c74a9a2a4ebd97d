# SPDX-License-Identifier: GPL-2.0
"""The driver built for the kernel's charlcd core, which Debian's kernels are built without."""

import shutil
from collections.abc import Sequence
from pathlib import Path

from . import module, source
from .cache import CACHE, digest, once, tool
from .kernels import Kernel


def _core(kernel: Kernel) -> tuple[Path, list[str]]:
    """The core's module, and the variables that build the driver for it."""
    def fill(path: Path) -> None:
        for name in ("charlcd.c", "charlcd.h"):
            shutil.copy(source.tree() / "drivers/auxdisplay" / name, path)
        (path / "Kbuild").write_text("obj-m := charlcd.o\n")
        tool("make", "-C", kernel.headers, f"M={path}", *kernel.variables, "modules")

    variables = ["CONFIG_MATRIX_ORBITAL_CHARLCD=y"]
    if not (core := next(kernel.modules.rglob("charlcd.ko"), None)):
        core = once(f"modules/charlcd-{digest(kernel.root)}", fill) / "charlcd.ko"
        variables += [f"KCPPFLAGS=-I{core.parent}",
                      f"KBUILD_EXTRA_SYMBOLS={core.parent}/Module.symvers"]
    return core, variables


def build(kernel: Kernel, variables: Sequence[str] = ()) -> dict[str, bytes]:
    """Return the core's and the driver's .ko files by name, in the order of loading."""
    core, needed = _core(kernel)
    return {core.name: core.read_bytes(), **module.build(kernel, [*needed, *variables])}


def build_directory(kernel: Kernel) -> Path:
    """Build, and return the copy of the checkout that has the objects."""
    build(kernel)
    return CACHE / module.directory_for(kernel, _core(kernel)[1])
