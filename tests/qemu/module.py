# SPDX-License-Identifier: GPL-2.0
"""Build external modules on a copy of their sources, so that the checkout stays clean."""

import re
from collections.abc import Sequence
from pathlib import Path

from .cache import CHECKOUT, JOBS, RigError, digest, locked, note, tool
from .kernels import Kernel

DRIVER_SOURCES = ("Kbuild", "dkms.conf", "drivers", "include")
# This variable has sparse read every file, compiled or not, so it needs no build of its own.
SPARSE = "C=2"


def _is_source(path: Path) -> bool:
    if path.name.endswith(".mod.c") or not path.is_file():
        return False
    return path.suffix in (".c", ".h", ".conf", ".txt") or path.name in ("Kbuild", "Makefile")


def _read_sources(root: Path, tops: Sequence[str]) -> dict[Path, bytes]:
    paths = [path for top in tops for path in (root / top, *(root / top).rglob("*"))]
    return {path.relative_to(root): path.read_bytes() for path in sorted(paths) if _is_source(path)}


def _sync(files: dict[Path, bytes], copy: Path, tops: Sequence[str]) -> None:
    present = _read_sources(copy, tops)
    for name in present.keys() - files.keys():
        (copy / name).unlink()
    for name, content in files.items():
        if present.get(name) != content:
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            (copy / name).write_bytes(content)


def directory_for(kernel: Kernel, variables: Sequence[str] = (), directory: str = ".") -> str:
    """The name of the cache entry in which build() works."""
    variables = [variable for variable in variables if variable != SPARSE]
    return f"modules/{kernel.name}-{digest(CHECKOUT, kernel.root, variables, directory)}"


def build(kernel: Kernel, variables: Sequence[str] = (), directory: str = ".",
          sources: Sequence[str] = DRIVER_SOURCES) -> dict[str, bytes]:
    """Build with W=1, fail on any warning, and return the .ko files by name.

    directory is what M= names, relative to the checkout. It is copied along with sources.
    """
    tops = [*sources] if directory == "." else [*sources, directory]
    with locked(directory_for(kernel, variables, directory)) as copy:
        files = _read_sources(CHECKOUT, tops)
        stamp, key = copy / ".built", digest(files) + (SPARSE if SPARSE in variables else "")
        if not stamp.exists() or not stamp.read_text().startswith(key):
            note(f"building {'the driver' if directory == '.' else directory} for {kernel.name}")
            stamp.unlink(missing_ok=True)
            _sync(files, copy, tops)
            output = tool("make", "-s", JOBS, "-C", kernel.headers, f"M={copy / directory}", "W=1",
                          "KCFLAGS=-Werror -g0", *kernel.variables, *variables, "modules")
            if re.search(r"\b(warning|error):", output, re.IGNORECASE):
                # Only the compiler heeds -Werror. Have kernel-doc and sparse speak again.
                for built in copy.rglob("*.o"):
                    if f"{built.stem}." in output:
                        built.unlink()
                raise RigError(f"the build for {kernel.name} is not clean:\n{output}")
            stamp.write_text(key)
        order = (copy / directory / "modules.order").read_text().split()
        paths = [(copy / directory / line).with_suffix(".ko") for line in order]
        return {path.name: path.read_bytes() for path in paths}
