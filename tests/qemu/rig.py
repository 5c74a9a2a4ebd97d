# SPDX-License-Identifier: GPL-2.0
"""A booted guest with the driver, to which displays are attached and from which they go again."""

import os
import re
import time
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from emulator import Display

from . import acpi, kernels, klog, module
from .cache import RigError
from .guest import wait_until
from .lcd import Lcd
from .links import DEFAULT_LDISC, LINKS, I2c, Ldisc, Ports
from .machine import Machine

MODULE = "/sys/module/matrix_orbital"
KMEMLEAK = "/sys/kernel/debug/kmemleak"
KMEMLEAK_MIN_AGE_S = 5
BOOT_TRIES = 8
# A guest that a busy host stalls while it measures its clock keeps wrong time for good. And now
# and then the 8250 core, while it registers its ports, frees one whose power timer is running.
BAD_BOOT = re.compile("PIT calibration deviates|APIC timer disabled|pm_suspend_timer_fn")
I2C_ADDRESSES = range(0x28, 0x48)


class Rig:
    """variables go to the driver's build, and options to QEMU. A Pi needs a device tree.

    A guest that is to be suspended to RAM needs suspends.
    """

    def __init__(self, kernel: str = "6.12", variables: Sequence[str] = (),
                 options: Sequence[str] = (), device_tree: Path | None = None,
                 uarts: int = 4, suspends: bool = False) -> None:
        self.kernel = kernels.get(kernel)
        driver = module.build(self.kernel, variables)
        self.ports = Ports(pi=self.kernel.name == "pi", uarts=uarts)
        tree = ["-dtb", str(device_tree)] if device_tree else []
        self.machine, self.boot_log = self._boot(
            driver, [*self.ports.qemu_options, *tree, *options], suspends)
        self.ports.machine = self.machine
        self.guest = self.machine.guest
        self.lcds: list[Lcd] = []
        self._defaults: dict[str, str] | None = None

    def _boot(self, driver: dict[str, bytes], options: Sequence[str],
              suspends: bool) -> tuple[Machine, list[str]]:
        for _ in range(BOOT_TRIES):
            machine = Machine(self.kernel, driver, options, suspends=suspends)
            log = machine.guest.clear_log()
            if not any(map(BAD_BOOT.search, log)):
                return machine, log
            machine.close()
        raise RigError("no guest has booted cleanly; the host may be too busy")

    def __enter__(self) -> "Rig":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def load_driver(self, **parameters: str | int) -> None:
        """Load the module; again, if it is loaded and there are parameters."""
        if parameters:
            self.unload_driver()
        if not self.guest.exists(MODULE):
            self.guest.run(" ".join(["modprobe matrix-orbital",
                                     *(f"{name}={value}" for name, value in parameters.items())]))
            if not parameters:
                self._defaults = self._parameters()

    def unload_driver(self) -> None:
        if self.guest.exists(MODULE):
            self.guest.channel.call("delete_module", "matrix_orbital", os.O_NONBLOCK)

    def _parameters(self) -> dict[str, str]:
        return {name: self.guest.read(f"{MODULE}/parameters/{name}")
                for name in self.guest.listdir(f"{MODULE}/parameters")}

    def wire(self, model: str | Display = "lk204-7t-1u", link: str = "serdev", *,
             named: bool | str = False, properties: acpi.Properties | None = None,
             allow: Iterable[str] = (), **options: Any) -> Lcd:
        """Connect a display without telling the kernel. options go to the emulator.

        named puts the model's name, or another, in the compatible or the I2C id.
        """
        if link not in LINKS:
            raise RigError(f"no link is called {link}; choose from {', '.join(LINKS)}")
        if issubclass(LINKS[link], I2c):
            taken = {lcd.display.settings.i2c_address for lcd in self.lcds
                     if isinstance(lcd.link, I2c)}
            options.setdefault("i2c_address", min(set(I2C_ADDRESSES) - taken))
        display = model if isinstance(model, Display) else Display(model, **options)
        name = named if isinstance(named, str) else display.model.name if named else None
        self.lcds.append(Lcd(LINKS[link](self.ports, display, name, properties or {}), allow))
        return self.lcds[-1]

    def attach(self, model: str | Display = "lk204-7t-1u", link: str = "serdev", *,
               module_params: Mapping[str, str | int] | None = None, wait: bool = True,
               **wiring: Any) -> Lcd:
        """wire(), load the driver, bind it, and wait for the node."""
        lcd = self.wire(model, link, **wiring)
        parameters = module_params or {}
        self.load_driver(**parameters)
        if isinstance(lcd.link, Ldisc):
            lcd.link.ldisc = int(parameters.get("ldisc", DEFAULT_LDISC))
        lcd.bind(wait)
        return lcd

    def driver_log(self) -> list[str]:
        """What the driver has logged since the last tidy()."""
        return [line for line in self.guest.log() if re.search(r"matrix[-_]orbital", line)
                and not re.search(r"taint|new_device|delete_device|^<.>input: ", line)]

    def wait_for_log(self, pattern: str) -> str:
        """The first line of driver_log() that has a match, once there is one."""
        return wait_until(
            lambda: next((line for line in self.driver_log() if re.search(pattern, line)), None),
            lambda: f"{pattern!r} in {self.guest.log()}")

    def remove(self, lcd: Lcd) -> None:
        """Detach and disconnect a display, then fail on its violations."""
        try:
            lcd.unbind()
            lcd.link.release()
        finally:
            self._forget(lcd)
        lcd.check()

    def _forget(self, lcd: Lcd) -> None:
        self.lcds.remove(lcd)
        if lcd.link.port:
            lcd.link.port.connect(None)

    def tidy(self) -> list[str]:
        """Undo what a test did, and return its violations.

        After an exception, the guest is not fit for another test.
        """
        attaching = {lcd.link.ldattach for lcd in self.lcds if isinstance(lcd.link, Ldisc)}
        for job in [job for job in self.guest.jobs if job not in attaching]:
            job.stop()
        for file in self.guest.files - {file for job in self.guest.jobs for file in job.outputs}:
            file.close()
        violations = []
        for lcd in self.lcds[::-1]:
            try:
                self.remove(lcd)
            except AssertionError as error:
                violations.append(f"{lcd.display.model.name} on {lcd.link.name}: {error}")
        # A shell makes such a file when it writes to a missing node, and it hides the next node.
        for path in self.guest.ordinary_files("/dev"):
            self.guest.run(f"rm {path}")
            violations.append(f"an ordinary file was left at {path}")
        if self.guest.exists(MODULE):
            wait_until(lambda: self.guest.read(f"{MODULE}/refcnt") == "0",
                       "the module's last user to let go")
            if self._parameters() != self._defaults:
                self.unload_driver()
        if reports := klog.reports(self.boot_log + self.guest.log()):
            raise RigError("\n".join(["the kernel reported a bug:", *reports]))
        return violations

    def leaks(self) -> str:
        """kmemleak's report, which only the debug kernel can give."""
        # It reports no young object, and none whose content changed since the scan before.
        time.sleep(KMEMLEAK_MIN_AGE_S)
        for _ in range(2):
            self.guest.write(KMEMLEAK, "scan")
        report = self.guest.read(KMEMLEAK)
        self.guest.write(KMEMLEAK, "clear")
        return report

    def close(self) -> None:
        self.machine.close()
        for lcd in list(self.lcds):
            self._forget(lcd)
        self.ports.close()
