# SPDX-License-Identifier: GPL-2.0
"""A display's other devices as a user meets them, for the tests of each."""

import errno
import os
import re
from collections.abc import Iterable, Sequence

from emulator import DS18B20
from qemu.channel import Out
from qemu.guest import Guest, Job, wait_until
from qemu.lcd import Lcd
from qemu.rig import Rig

W1_DEVICES = "/sys/bus/w1/devices"
TTYS = "/sys/class/tty"
CLASSES = ("/sys/class/leds", "/sys/class/backlight", "/sys/class/input", "/sys/class/misc",
           "/sys/bus/gpio/devices", "/sys/bus/nvmem/devices", W1_DEVICES)
MISUSE = "/sys/kernel/debug/rig-misuse"
WALK_TIMEOUT_S = 240  # an I2C bus is searched bit by bit
INTENSITIES = {"red": "1 0", "green": "0 1", "yellow": "1 1", "dark": "0 0"}

# The Linux key for each press byte.
SEVEN_KEYS = {"A": 139, "B": 103, "C": 106, "D": 105, "E": 28, "G": 1, "H": 108}
KEY_MACRO1 = 0x290
TWELVE_KEYS = {key: KEY_MACRO1 + n for n, key in enumerate("AFKPBGLQCHMR")}
TWENTY_FIVE_KEYS = {key: KEY_MACRO1 + n for n, key in enumerate("ABCDEFGHIJKLMNOPQRSTUVWXY")}

RELEASE, PRESS, REPEAT = range(3)
KeyEvent = tuple[int, int]  # the code and the value


def list_devices(guest: Guest) -> dict[str, list[str]]:
    """The names in each folder of sysfs to which a display adds a device."""
    # The other ttys come and go with the links.
    return {TTYS: [name for name in guest.listdir(TTYS) if name.startswith("ttyMO")],
            **{place: guest.listdir(place) for place in CLASSES}}


def flush(lcd: Lcd) -> None:
    """Wait until the display has acted on everything that the driver has to send."""
    lcd.write("")


def refuses(lcd: Lcd, attribute: str, *values: str | int, error: int = errno.EINVAL) -> None:
    """Fail unless each value gets the error, and leaves the attribute as it was."""
    before = lcd.get(attribute)
    for value in values:
        try:
            lcd.set(attribute, value)
        except OSError as failure:
            assert failure.errno == error, f"{attribute}={value!r}: {failure}"
        else:
            raise AssertionError(f"{attribute} took {value!r}")
        assert lcd.get(attribute) == before


def messages(guest: Guest) -> list[str]:
    """What the driver and the w1 subsystem have logged."""
    return [line for line in guest.log() if re.search(r"w1|matrix[-_]orbital", line)
            and not re.search(r"taint|new_device|delete_device", line)]


def taps(codes: Iterable[int]) -> list[KeyEvent]:
    return [(code, value) for code in codes for value in (PRESS, RELEASE)]


def by_key(events: Iterable[KeyEvent]) -> dict[int, list[int]]:
    """Each key's values, for taps so brief that a whole one can be left in the display."""
    values: dict[int, list[int]] = {}
    for code, value in events:
        values.setdefault(code, []).append(value)
    return values


class Evtest:
    """evtest, running on a display's keypad."""

    def __init__(self, lcd: Lcd) -> None:
        self._display = lcd.display
        self._offset = 0
        self.keys: list[KeyEvent] = []  # without repeats
        self.repeats: list[int] = []
        self.scans = ""
        self.job = lcd.guest.start(f"exec evtest --grab {lcd.event_node()}")
        wait_until(lambda: b"Testing ..." in self.job.output(), "evtest to start")
        self.header = self.job.output().decode().partition("Testing ...")[0]
        flush(lcd)

    def offers(self, prefix: str) -> set[int]:
        """The codes that the device has, of those whose names begin like this."""
        section = re.search(rf"\(EV_{prefix}\)\n((?:    .*\n)*)", self.header)
        return set(map(int, re.findall(r"Event code (\d+)", section[1]))) if section else set()

    def update(self) -> list[KeyEvent]:
        data = self.job.outputs[0].pread(offset=self._offset)
        text = data[:data.rfind(b"\n") + 1].decode()
        self._offset += len(text)
        assert "SYN_DROPPED" not in text
        for scan in re.findall(r"\(MSC_SCAN\), value (\w+)", text):
            self.scans += chr(int(scan, 16))
        for code, value in re.findall(r"\(EV_KEY\), code (\d+) \S+, value (\d)", text):
            if int(value) == REPEAT:
                self.repeats.append(int(code))
            else:
                self.keys.append((int(code), int(value)))
        return self.keys

    def wait(self, count: int) -> list[KeyEvent]:
        """All presses and releases so far, once there are this many."""
        wait_until(lambda: len(self.update()) >= count,
                   lambda: f"{count} key events, not {len(self.keys)}: {self.keys[-12:]}")
        return self.keys

    def type(self, keys: Sequence[str]) -> list[KeyEvent]:
        """Tap keys as fast as the display's buffer of ten allows; return the new events."""
        before = len(self.update())
        for number, key in enumerate(keys):
            self.wait(before + 2 * number - 8)
            self._display.tap(key)
        return self.wait(before + 2 * len(keys))[before:]


def indicator(lcd: Lcd, number: int) -> str:
    return f"/sys/class/leds/{lcd.name}:multicolor:indicator-{number}"


def show(lcd: Lcd, number: int, colour: str) -> None:
    lcd.guest.write(f"{indicator(lcd, number)}/multi_intensity", INTENSITIES[colour])
    lcd.guest.write(f"{indicator(lcd, number)}/brightness", 1)


def load_triggers(lcd: Lcd) -> None:
    if "pattern" not in lcd.guest.read(f"{indicator(lcd, 1)}/trigger"):
        lcd.guest.run("modprobe -a ledtrig-timer ledtrig-heartbeat ledtrig-pattern")


def gpioset(lcd: Lcd, values: str) -> None:
    """Set lines, as in "0=1 1=0" or "GPO7=1", release them, and let the display act on it."""
    lcd.guest.run(f"gpioset --toggle 0 --chip {lcd.gpiochip()} {values}")
    lcd.drain()


def hold(lcd: Lcd, values: str) -> Job:
    """Set lines likewise, and return the job that holds them until it is stopped."""
    job = lcd.guest.start(f"exec gpioset --banner --chip {lcd.gpiochip()} {values}")
    # The banner comes once the request has returned, and the request sets the values.
    wait_until(lambda: not job.running() or job.output(), "gpioset to take its lines")
    assert job.running(), f"gpioset has ended: {job.wait()}"
    lcd.drain()
    return job


class Bus:
    """The only 1-Wire master in the guest."""

    def __init__(self, lcd: Lcd) -> None:
        self._guest = lcd.guest
        [master] = [name for name in self._guest.listdir(W1_DEVICES) if "master" in name]
        self.path = f"{W1_DEVICES}/{master}"

    # Any attribute may have to wait for a search to end.

    def _read(self, path: str) -> str:
        with self._guest.open(path, os.O_RDONLY) as file:
            _, data = self._guest.channel.call("read", file.fd, Out(256), 256,
                                               timeout=WALK_TIMEOUT_S)
        return data.decode().removesuffix("\n")

    def _write(self, path: str, value: str | int) -> None:
        with self._guest.open(path, os.O_WRONLY) as file:
            self._guest.channel.call("write", file.fd, str(value), len(str(value)),
                                     timeout=WALK_TIMEOUT_S)

    def get(self, attribute: str) -> str:
        return self._read(f"{self.path}/w1_master_{attribute}")

    def set(self, attribute: str, value: str | int) -> None:
        self._write(f"{self.path}/w1_master_{attribute}", value)

    def names(self) -> list[str]:
        return [name for name in self._guest.listdir(W1_DEVICES) if "master" not in name]

    def wait_for(self, thermometers: Iterable[DS18B20]) -> None:
        """Wait until these are the bus's devices, and w1_therm has taken each."""
        names = sorted(each.name for each in thermometers)
        wait_until(lambda: self.names() == names, lambda: f"{names}, not {self.names()}",
                   WALK_TIMEOUT_S)
        for name in names:
            wait_until(lambda: self._guest.exists(f"{W1_DEVICES}/{name}/hwmon"), name)

    def search(self, count: int = 1) -> None:
        """Have the next search now. Afterwards there are none, or with -1 the periodic ones."""
        before = int(self.get("attempts"))

        def begun() -> bool:
            # The w1 core misses a wake-up that comes just as it goes to sleep.
            self.set("search", count)
            try:
                return wait_until(lambda: int(self.get("attempts")) > before, timeout=0.5)
            except TimeoutError:
                return False

        wait_until(begun, "a search", WALK_TIMEOUT_S)

    def read(self, thermometer: DS18B20, attribute: str = "temperature") -> str:
        return self._read(f"{W1_DEVICES}/{thermometer.name}/{attribute}")

    def write(self, thermometer: DS18B20, attribute: str, value: str | int) -> None:
        self._write(f"{W1_DEVICES}/{thermometer.name}/{attribute}", value)


def bind_with(rig: Rig, lcd: Lcd, thermometers: Sequence[DS18B20]) -> Bus:
    """Bind a wired display with these on its bus, and wait until the kernel has found them."""
    for thermometer in thermometers:
        lcd.display.onewire.add(thermometer)
    rig.load_driver()
    lcd.bind()
    bus = Bus(lcd)
    bus.wait_for(thermometers)
    return bus
