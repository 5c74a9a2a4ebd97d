# SPDX-License-Identifier: GPL-2.0
"""Kernel headers and source trees to compile the driver against."""

import contextlib
import re
import shutil
from collections.abc import Iterator
from pathlib import Path

from qemu import backports, debian, source
from qemu.cache import CHECKOUT, JOBS, RigError, locked, once, tool
from qemu.kernels import Kernel

DRIVER = "drivers/auxdisplay/matrix-orbital"
# Debian's name of an architecture: its kernel flavour, and what make needs.
ARCHES = {"amd64": ("amd64", ("ARCH=x86_64",)),
          "arm64": ("arm64", ("ARCH=arm64", "CROSS_COMPILE=aarch64-linux-gnu-")),
          "armhf": ("armmp", ("ARCH=arm", "CROSS_COMPILE=arm-linux-gnueabihf-"))}


def _borrow_modpost(kbuild: list[str], root: Path) -> None:
    """The modpost in amd64's package assumes 64-bit device tables, so run armhf's own."""
    debian.unpack(kbuild, "armhf", root / "armhf")
    real, = root.glob("usr/lib/*/scripts/mod/modpost.real-lsb-32")
    real.write_text("#!/bin/sh\nexec qemu-arm -L /usr/arm-linux-gnueabihf "
                    f"'{root / 'armhf' / real.relative_to(root)}' \"$@\"\n")


def _packaged_headers(series: str, arch: str) -> Path:
    flavour = ARCHES[arch][0]

    def fill(path: Path) -> None:
        package, _ = debian.kernel_packages(series, flavour, arch)
        debian.unpack([package, *debian.depends(package, arch, "linux-headers-")], arch, path)
        kbuild = debian.depends(package, arch, "linux-kbuild-")
        debian.unpack(kbuild, "amd64", path)
        if arch == "armhf":
            _borrow_modpost(kbuild, path)
        makefile = path / "usr/src" / package / "Makefile"
        makefile.write_text(makefile.read_text().replace(" /usr/src/", f" {path}/usr/src/"))

    headers, = once(f"headers/{series}-{arch}", fill).glob(f"usr/src/*-{flavour}")
    return headers


def _prepared_headers(arch: str) -> Path:
    """The newest headers' tools need a newer libc, so build them with Debian's configuration."""
    tree = backports.source()
    stock, = backports.flavour("headers", arch).glob("usr/src/linux-headers-*")

    def fill(path: Path) -> None:
        shutil.copy(stock / ".config", path)
        tool(tree / "scripts/config", "--file", path / ".config", "-d", "MODVERSIONS",
             "-d", "MODULE_SIG", "-d", "SECURITY_LOCKDOWN_LSM", "-d", "DEBUG_INFO_BTF")
        tool("make", "-s", JOBS, "-C", tree, f"O={path}", *ARCHES[arch][1], "olddefconfig",
             "modules_prepare")
        shutil.copy(stock / "Module.symvers", path)

    return once(f"headers/{stock.name}", fill)


def headers(series: str, arch: str) -> Kernel:
    """One of Debian's stock kernels, good for building a module and not for booting."""
    path = _prepared_headers(arch) if series == "newest" else _packaged_headers(series, arch)
    return Kernel(f"{series}-{arch}", arch, path, path, path, path,
                  ("CONFIG_DEBUG_INFO_BTF_MODULES=", *ARCHES[arch][1]))


def pristine(series: str) -> Path:
    """A kernel's source, which must not be changed."""
    return {"6.12": source.tree, "newest": backports.source}[series]()


@contextlib.contextmanager
def _grafted(series: str) -> Iterator[tuple[Path, Path]]:
    """A kernel's source with today's driver in it, and a folder for its builds."""
    origin = pristine(series)
    # The script replaces files and never writes into one, so hard links are a safe copy.
    tree = once(f"grafted/{origin.name}",
                lambda path: tool("cp", "-al", origin, path / "tree")) / "tree"
    with locked(f"grafted/{origin.name}-builds") as builds:
        tool(CHECKOUT / "scripts/packaging/graft.sh", tree)
        yield tree, builds


def built_in() -> Kernel:
    """A small PC kernel that has the driver and its frameworks built in."""
    with _grafted("6.12") as (tree, builds):
        build = builds / "built-in"
        make = ("make", "-s", JOBS, "-C", str(tree), f"O={build}", "ARCH=x86_64")
        tool(*make, f"KCONFIG_ALLCONFIG={Path(__file__).with_name('built-in.config')}",
             "allnoconfig")
        tool(*make, *source.FAST, "bzImage")
        release = (build / "include/config/kernel.release").read_text().strip()
        return Kernel("built-in", "amd64", build, build / "arch/x86/boot/bzImage", build,
                      build / release, ())


def compile_grafted(series: str, arch: str, options: dict[str, str]) -> tuple[str, set[str]]:
    """Graft the driver into a kernel that has only the given options, and compile it.

    Return the configuration that Kconfig made of them, and the symbols that the driver needs.
    """
    with _grafted(series) as (tree, builds):
        build = builds / arch
        shutil.rmtree(build / "drivers", ignore_errors=True)
        build.mkdir(parents=True, exist_ok=True)
        (build / "fragment").write_text(
            "".join(f"CONFIG_{name}={value}\n" for name, value in options.items()))
        make = ("make", "-s", JOBS, "-C", str(tree), f"O={build}", *ARCHES[arch][1], "W=1")
        tool(*make, f"KCONFIG_ALLCONFIG={build}/fragment", "allnoconfig")
        tool(*make, "prepare")
        output = tool(*make, "drivers/auxdisplay/")
        if re.search(r"\b(warning|error):", output, re.IGNORECASE):
            raise RigError(f"the grafted build is not clean:\n{output}")
        objects = list((build / DRIVER).rglob("*.o"))
        if not objects:
            raise RigError(f"{options} did not build the driver")
        needed = re.findall(r" U (\w+)", tool("nm", "--undefined-only", *objects))
        return (build / ".config").read_text(), set(needed)


def exports(series: str, pattern: str) -> set[str]:
    """The symbols that some of a kernel's source files export."""
    return {name for path in pristine(series).glob(pattern) for name in
            re.findall(r"^EXPORT_SYMBOL\w*\((\w+)", path.read_text(), re.MULTILINE)}
