# SPDX-License-Identifier: GPL-2.0
"""The kernels that the rig can boot."""

import functools
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from . import backports, debian, source, userland
from .cache import CHECKOUT, RigError, once, tool

# Name: the architecture and the series.
STOCK = {"6.1": ("amd64", "6.1"), "6.12": ("amd64", "6.12"), "pi": ("arm64", "6.12")}
# The parts of the debug kernel that KASAN and UBSAN leave alone, since checks are slow to compile
# and to emulate. None of them may be code to which the driver hands its memory.
UNCHECKED = (
    # The checkers themselves, which unwind the stack on every allocation
    "kernel/locking/lockdep.o", "kernel/stacktrace.o", "%/extable.o", "lib/debugobjects.o",
    "lib/rbtree.o", "kernel/context_tracking.o", "kernel/trace/%",
    # The machine, and the channel to the host
    "arch/%", "drivers/acpi/acpica/%", "drivers/pci/%", "drivers/usb/host/%", "drivers/virtio/%",
    "drivers/char/virtio_console.o",
    # Processes, their memory and their sockets. mm/util.o has kmemdup() and the like.
    "$(filter-out mm/util.o,$(filter mm/%,$@))", "lib/maple_tree.o", "kernel/sched/fair.o",
    "kernel/sched/build_policy.o", "kernel/events/%", "kernel/bpf/%", "net/%", "fs/proc/%",
    "fs/binfmt_%", "fs/exec.o", "fs/namei.o", "fs/namespace.o", "fs/dcache.o")
# Name: the kernel's ARCH, the configuration, the image, and the objects without checks.
BUILT = {"debug": ("x86_64", "tests/qemu/debug.config", "arch/x86/boot/bzImage", UNCHECKED),
         "uml": ("um", "kunit/uml.config", "linux", ())}


@dataclass(frozen=True)
class Kernel:
    name: str
    arch: str  # in Debian's spelling
    root: Path  # the unpacked packages, or the build directory
    image: Path
    headers: Path  # for "make -C"
    modules: Path  # the kernel's own modules are somewhere below
    variables: tuple[str, ...]  # what make needs to build a module


def _fetch(arch: str, headers: str, image: list[str], path: Path, suite: str = debian.OWN) -> None:
    common = debian.depends(headers, arch, "linux-headers-", suite)
    debian.unpack([*image, headers, *common], arch, path, suite)
    debian.unpack(debian.depends(headers, arch, "linux-kbuild-", suite), "amd64", path, suite)
    for makefile in path.glob(f"usr/src/*-{arch}/Makefile"):
        makefile.write_text(makefile.read_text().replace("/usr/src/", f"{path}/usr/src/"))
    for unused in ("net", "media", "gpu", "scsi", "infiniband", "staging"):
        for directory in path.glob(f"**/modules/*/kernel/drivers/{unused}"):
            shutil.rmtree(directory)


def _stock(name: str) -> Kernel:
    arch, series = STOCK[name]

    def fill(path: Path) -> None:
        headers, image = debian.kernel_packages(series, arch, arch)
        _fetch(arch, headers, [image], path)

    root = once(f"kernels/{series}-{arch}", fill)
    image, = root.glob("boot/vmlinuz-*")
    release = image.name.removeprefix("vmlinuz-")
    modules, = (path for path in (root / "lib/modules" / release,
                                  root / "usr/lib/modules" / release) if (path / "kernel").exists())
    cross = ("ARCH=arm64", "CROSS_COMPILE=aarch64-linux-gnu-") if arch == "arm64" else ()
    return Kernel(name, arch, root, image, root / f"usr/src/linux-headers-{release}", modules,
                  ("CONFIG_DEBUG_INFO_BTF_MODULES=", *cross))


def _add_compiler(headers: str, root: Path) -> None:
    """Make the next Debian's gcc, which the headers are configured for, and their tools run."""
    gcc = re.findall(r"gcc-\d+", (root / "usr/src" / headers / ".kernelvariables").read_text())[0]
    kbuild, = debian.depends(headers, "amd64", "linux-kbuild-", backports.SUITE)
    packages = [gcc, *debian.depends(kbuild, "amd64", "lib", backports.SUITE)]
    # Files are only renamed and added, so hard links are a safe copy.
    compiler = root / "compiler"
    tool("cp", "-al", debian.sysroot(packages, "amd64", debian.NEXT), compiler)
    driver = compiler / f"usr/bin/x86_64-linux-gnu-{gcc}"
    driver.with_name("gcc").symlink_to(driver.name)
    for program in [driver, *compiler.glob("usr/libexec/gcc/*/*/cc1"),
                    *root.glob("usr/lib/linux-kbuild-*/**/*")]:
        if program.is_file() and program.read_bytes().startswith(b"\x7fELF"):
            userland.write_launcher(program, program.rename(f"{program}.elf"), compiler)


def _newest() -> Kernel:
    release = backports.release("amd64")
    headers = f"linux-headers-{release}"

    def fill(path: Path) -> None:
        image = [f"linux-{part}-{release}" for part in ("binary", "modules")]
        _fetch("amd64", headers, image, path, backports.SUITE)
        _add_compiler(headers, path)

    root = once(f"kernels/newest-{release}", fill)
    modules = root / "usr/lib/modules" / release
    # Without BTF pahole is not needed, but make warns unless these two versions match.
    return Kernel("newest", "amd64", root, modules / "vmlinuz", root / "usr/src" / headers, modules,
                  ("CONFIG_DEBUG_INFO_BTF_MODULES=", "CONFIG_PAHOLE_VERSION=0", "PAHOLE_VERSION=0",
                   f"CC={root}/compiler/usr/bin/gcc"))


def _built(name: str) -> Kernel:
    arch, fragment, image, unchecked = BUILT[name]
    root = source.build(CHECKOUT / fragment, arch, unchecked)

    def install(path: Path) -> None:
        tool("make", "-C", root, f"ARCH={arch}", f"INSTALL_MOD_PATH={path}", "DEPMOD=true",
             "modules_install")

    modules, = once(f"kernels/{root.name}-modules", install).glob("lib/modules/*")
    return Kernel(name, "amd64", root, root / image, root, modules, (f"ARCH={arch}",))


@functools.cache
def get(name: str) -> Kernel:
    """Return a kernel by name, fetching or building it the first time."""
    if name in STOCK:
        return _stock(name)
    if name in BUILT:
        return _built(name)
    if name == "newest":
        return _newest()
    names = ", ".join([*STOCK, "newest", *BUILT])
    raise RigError(f"no kernel is called {name}; choose from {names}")
