# SPDX-License-Identifier: GPL-2.0
"""A display on a pseudo-terminal."""

import fcntl
import os
import struct
import termios
import tty

from .clock import real, shared_clock
from .display import Display
from .receiver import SpeedTest, same_speed

TCGETS2, TCSETS2 = 0x802C542A, 0x402C542B
CBAUD, BOTHER = 0o10017, 0o10000
TERMIOS2 = struct.Struct("4I20s2I")
STANDARD_SPEEDS = (50, 75, 110, 134, 150, 200, 300, 600, 1200, 1800, 2400, 4800, 9600, 19200,
                   38400, 57600, 115200, 230400)

# A byte's age is known only back to when the pty was last seen empty. Without a look now and
# then, a burst after an idle minute would pass as a minute of well-paced bytes.
LOOK_PERIOD = 0.025


def get_speed(fd: int) -> int:
    return int(TERMIOS2.unpack(fcntl.ioctl(fd, TCGETS2, bytes(TERMIOS2.size)))[-1])


def set_speed(fd: int, baud: int) -> None:
    fields = list(TERMIOS2.unpack(fcntl.ioctl(fd, TCGETS2, bytes(TERMIOS2.size))))
    code = getattr(termios, f"B{baud}", BOTHER)
    fields[2] = fields[2] & ~(CBAUD | CBAUD << 16) | code
    fields[-2:] = baud, baud
    fcntl.ioctl(fd, TCSETS2, TERMIOS2.pack(*fields))


def qemu_speed(baud: float) -> int:
    """What QEMU sets a host port to when its guest asks for baud."""
    return next((speed for speed in STANDARD_SPEEDS if baud * 10 // 11 <= speed), 115200)


class PtyPort:
    """Serves the display at `path`, which clients may close and open again.

    host_baud, if set, is taken as the host's speed instead of the pty's.
    qemu accepts the standard speed that QEMU rounds the display's to.
    slack is how long bytes may have been held up, in seconds, before they reached the pty.
    """

    def __init__(self, display: Display | None = None, host_baud: int | None = None,
                 qemu: bool = False, slack: float = 0.0) -> None:
        self.host_baud, self.qemu, self.slack = host_baud, qemu, slack
        self.display: Display | None = None
        self._clock = real(display.clock) if display else shared_clock()
        # The slave stays open here, so the master never hangs up and the settings last.
        self._master, self._slave = os.openpty()
        self.path = os.ttyname(self._slave)
        tty.setraw(self._slave)
        set_speed(self._slave, round(display.settings.baud) if display else 19200)
        os.set_blocking(self._master, False)
        self._reading = False
        self._closed = self._looking = self._muted = False
        with self._clock.lock:
            self._empty_at, self._speed_then = self._clock.wall(), self.speed
            self.connect(display)
            self._clock.watch(self._master, self._read)

    def connect(self, display: Display | None) -> None:
        """Move the cable to another display, or to none. The pty stays as it is."""
        if display and display.clock is not self._clock:
            raise ValueError("the display runs on another clock than the port")
        with self._clock.lock:
            self._read()
            if self.display:
                self.display.transmitter.sink = self.display.transmitter.speed_test = None
            self.display = display
            if display:
                display.transmitter.sink = self._write
                display.transmitter.speed_test = lambda baud: self._test(self.speed)(baud)
                if not self._looking:
                    self._look()

    @property
    def speed(self) -> int:
        return self.host_baud or get_speed(self._slave)

    def _test(self, *speeds: int) -> SpeedTest:
        rounded = self.qemu and not self.host_baud
        return lambda baud: any(same_speed(speed, baud) or (rounded and speed == qemu_speed(baud))
                                for speed in speeds)

    def _look(self) -> None:
        self._looking = self.display is not None
        if self._looking:
            # All ports look at the same moments, which costs one wake-up.
            tick = round(self._clock.wall() / LOOK_PERIOD) + 1
            self._clock.call_at(tick * LOOK_PERIOD, self._look)
            self._read()

    def _read(self) -> None:
        # receive() first runs the timers that are due. What they read would overtake its bytes.
        if not self._reading:
            self._reading = True
            try:
                self._pass_on()
            finally:
                self._reading = False

    def _pass_on(self) -> None:
        data = b""
        empty_at, speed = self._empty_at, self._speed_then
        while len(data) < 65536:
            before = self._clock.wall(), self.speed
            try:
                data += os.read(self._master, 4096)
            except BlockingIOError:
                self._empty_at, self._speed_then = before
                break
        if data and self.display:
            # The speed may have changed before or after these bytes were sent.
            self.display.receive(data, empty_at - self.slack, self._test(speed, self.speed))

    def _write(self, data: bytes) -> None:
        try:
            if not self._muted:
                os.write(self._master, data)
        except BlockingIOError:
            pass    # Nobody reads, and a serial line does not wait.

    def mute(self, muted: bool) -> None:
        """Cut the wire to the host, and take back what the host has not read; or mend it."""
        with self._clock.lock:
            self._muted = muted
            if muted:
                termios.tcflush(self._slave, termios.TCIFLUSH)

    def flush(self) -> None:
        """Hand the display whatever has been written so far, so that `idle` covers it."""
        with self._clock.lock:
            self._read()

    def close(self) -> None:
        with self._clock.lock:
            if not self._closed:
                self._closed = True
                self.connect(None)
                self._clock.unwatch(self._master)
                os.close(self._master)
                os.close(self._slave)

    def __enter__(self) -> "PtyPort":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
