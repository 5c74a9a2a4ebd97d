# SPDX-License-Identifier: GPL-2.0
"""One display from both sides: the emulator, and the driver's devices in the guest."""

import os
from collections.abc import Iterable

from .cache import RigError
from .guest import File, wait_until
from .links import Ldisc, Link, find_device

HALF_COMMAND = "half-command"
SAVE = "save"   # the test may write the EEPROM; set() adds this for saved/


class Lcd:
    def __init__(self, link: Link, allow: Iterable[str] = ()) -> None:
        self.link = link
        self.guest = link.guest
        self.display = link.display
        self.allow = set(allow)  # kinds of violation that the test provokes, or the two above
        self.name = ""           # lcd, lcd1, ...
        self._saves_before = self.display.eeprom.writes.copy()

    @property
    def node(self) -> str:
        return f"/dev/{self.name}"

    @property
    def sysfs(self) -> str:
        return f"/sys/class/misc/{self.name}"

    @property
    def ttymo(self) -> str:
        return f"/dev/ttyMO{self.name.removeprefix('lcd') or 0}"

    def _find(self, directory: str, pattern: str) -> str | None:
        return find_device(self.guest, directory, pattern, self.link.name)

    def registered(self) -> bool:
        """Whether the driver has made a node for this display."""
        if isinstance(self.link, Ldisc) and (job := self.link.ldattach) and not job.running():
            raise RigError(f"ldattach has ended: {job.wait()}")
        name = self._find("/sys/class/misc", r"lcd\d*")
        self.name = name or self.name
        return bool(name) and self.guest.exists(self.node)

    def wait_for_node(self) -> None:
        wait_until(self.registered, lambda: f"the node\n{self.display.describe()}")

    def bind(self, wait: bool = True) -> None:
        self.link.bind()
        if wait:
            self.wait_for_node()

    def unbind(self) -> None:
        """Detach in good order, and let the display take the driver's last bytes."""
        self.link.unbind()
        self.drain()

    def unplug(self) -> None:
        """Pull the USB cable, or remove the UART. bind() puts it back."""
        self.allow.add(HALF_COMMAND)
        self.link.unplug()
        self.link.unbind()

    def drain(self) -> None:
        """Wait until the display has acted on every byte that has left the guest."""
        if self.link.port:
            self.link.port.flush()
        self.display.wait_for(lambda: not self.display.receiver.queue)

    def check(self) -> None:
        """Fail on what the manuals do not allow. The driver must have let go of the display."""
        self.display.check(self.allow - {HALF_COMMAND, SAVE})
        if (saves := self.display.eeprom.writes - self._saves_before) and SAVE not in self.allow:
            raise AssertionError(f"the EEPROM was written unasked: {dict(saves)}")
        if self.display.parser.partial and HALF_COMMAND not in self.allow:
            raise AssertionError(f"half a command was left: {self.display.parser.partial.hex(' ')}")

    # The node

    def open(self, flags: int = os.O_RDWR) -> File:
        return self.guest.open(self.node, flags)

    def write(self, data: str | bytes) -> None:
        """Write, fsync and close. On return the glass shows the result."""
        with self.open(os.O_WRONLY) as node:
            rest = data.encode() if isinstance(data, str) else data
            while rest := rest[node.write(rest):]:
                pass
            node.fsync()
        self.drain()

    def screen(self) -> list[str]:
        """The rows that read() gives."""
        return self.guest.read(self.node).split("\n")

    def padded(self, *rows: str) -> list[str]:
        """A whole screen that has these rows, and blanks everywhere else."""
        return [row.ljust(self.display.columns)
                for row in rows + ("",) * (self.display.rows - len(rows))]

    def expect(self, *rows: str) -> None:
        """Wait until the glass shows these rows, then check that read() agrees."""
        self.display.wait_for_text(*rows)
        if (screen := self.screen()) != self.padded(*rows):
            raise AssertionError(f"the glass shows {self.padded(*rows)}, read() gives {screen}")

    # Attributes and the other devices

    def get(self, attribute: str) -> str:
        return self.guest.read(f"{self.sysfs}/{attribute}")

    def set(self, attribute: str, value: str | bytes | int) -> None:
        if attribute.startswith("saved/"):
            self.allow.add(SAVE)
        self.guest.write(f"{self.sysfs}/{attribute}", value)

    def wait_for_attribute(self, attribute: str, value: str) -> None:
        wait_until(lambda: self.get(attribute) == value, f"{attribute} to be {value}")

    def child(self, directory: str, pattern: str) -> str:
        """Wait for this display's device in a class or bus directory, and return its name."""
        return wait_until(lambda: self._find(directory, pattern), f"{pattern} in {directory}")

    def event_node(self) -> str:
        return "/dev/input/" + self.child("/sys/class/input", r"event\d+")

    def gpiochip(self) -> str:
        return self.child("/sys/bus/gpio/devices", r"gpiochip\d+")
