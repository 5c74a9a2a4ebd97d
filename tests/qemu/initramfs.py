# SPDX-License-Identifier: GPL-2.0
"""A guest's root file system."""

import lzma
import re
import shutil
from collections.abc import Iterable
from pathlib import Path

from . import debian, module, userland
from .cache import CHECKOUT, digest, once, tool
from .kernels import Kernel

GUEST = CHECKOUT / "tests/qemu/guest"
PACKAGES = ("busybox", "util-linux", "evtest", "gpiod", "ncurses-bin", "ncurses-base")
FILES = ("bin/busybox", "usr/sbin/ldattach", "usr/bin/setpriv", "usr/bin/evtest", "usr/bin/gpio*",
         "usr/bin/tput", "usr/bin/clear", "lib/terminfo/l/linux", "lib/terminfo/v/vt100",
         "lib/terminfo/x/xterm", "lib/terminfo/x/xterm-256color")
# The folder with the tools of libgpiod 1. Those in PATH are from libgpiod 2.
GPIOD_1 = "/opt/libgpiod1"

# The kernel's modules that every guest loads, as udev would, and those that it only carries.
# A kernel may have any of them built in.
LOADED = {"amd64": ("virtio_pci", "virtio_console", "xhci_pci", "ftdi_sio", "i2c_tiny_usb",
                    "i2c_dev", "evdev", "w1_therm"),
          "arm64": ("evdev", "w1_therm")}
CARRIED = ("ledtrig_timer", "ledtrig_heartbeat", "ledtrig_pattern", "ledtrig_oneshot", "charlcd",
           "i2c_bcm2835", "i2c_gpio", "w1_ds2405", "w1_ds2408", "w1_ds2413", "w1_ds2431",
           "w1_ds2433", "w1_ds2438")


def _name(path: Path) -> str:
    return path.name.split(".")[0].replace("-", "_")


def _depends(image: bytes) -> list[str]:
    field = re.search(rb"(?:^|\0)depends=([\w,-]*)\0", image)
    return field[1].decode().replace("-", "_").split(",") if field else []


def _add_modules(kernel: Kernel, names: Iterable[str], directory: Path) -> None:
    available = {_name(path): path for path in (kernel.modules / "kernel").rglob("*.ko*")}
    wanted = list(names)
    while wanted:
        if path := available.pop(wanted.pop(), None):
            image = path.read_bytes()
            if path.suffix == ".xz":
                image = lzma.decompress(image)
            (directory / path.name.removesuffix(".xz")).write_bytes(image)
            wanted += _depends(image)


def _add_gpiod_2(arch: str, root: Path) -> None:
    """Move Debian 12's gpioset and the like aside, and put the next Debian's in their place."""
    old, new = root / GPIOD_1.lstrip("/"), root / "opt/libgpiod2"
    old.mkdir(parents=True)
    for program in list(root.glob("usr/bin/gpio*")):
        program.rename(old / program.name)
    shutil.copytree(userland.from_packages(["gpiod"], ["usr/bin/gpio*"], arch, debian.NEXT), new)
    for program in new.glob("usr/bin/*"):
        userland.write_launcher(root / "usr/bin" / program.name, program, new, root)


def pack(root: Path) -> Path:
    """Turn a directory into an archive beside it."""
    tool("chmod", "-R", "a+rX", root)
    tool("sh", "-c", "find . | cpio --quiet -o -H newc -R 0:0 >../initramfs", cwd=root)
    shutil.rmtree(root)
    return root.parent / "initramfs"


def build(kernel: Kernel, driver: dict[str, bytes], scratch: Path) -> Path:
    """Write an archive in scratch with the tools, the driver and the modules that they need."""
    tools = userland.from_packages(PACKAGES, FILES, kernel.arch)
    agent = userland.compiled(GUEST / "agent.c", kernel.arch)
    own, loaded = dict(driver), list(LOADED[kernel.arch])
    # A kernel that has the driver built in takes no modules.
    if kernel.arch == "amd64" and driver:
        own |= module.build(kernel, directory="tests/qemu/firmware", sources=())
        loaded += ["rig_acpi", "rig_misuse"]
    # The driver's dependencies are loaded early, so that it alone can come and go.
    loaded += sorted({name for image in driver.values() for name in _depends(image) if name})

    stock = [*loaded, *CARRIED]
    root = scratch / "root"
    modules = root / "lib/modules" / kernel.modules.name
    shutil.copytree(tools, root)
    _add_gpiod_2(kernel.arch, root)
    shutil.copytree(once(f"userland/modules-{digest(kernel.root, stock)}",
                         lambda path: _add_modules(kernel, stock, path)), modules)
    for name, image in own.items():
        (modules / name).write_bytes(image)
    present = {_name(path) for path in modules.glob("*.ko")}
    tool("depmod", "-b", root, kernel.modules.name)
    tool("tic", "-x", "-o", root / "lib/terminfo", CHECKOUT / "include/matrix-orbital.terminfo")
    (root / "etc").mkdir(exist_ok=True)
    (root / "etc/modules").write_text("\n".join(name for name in loaded if name in present))
    shutil.copy(agent, root / "bin/agent")
    shutil.copy(GUEST / "init", root / "init")
    return pack(root)
