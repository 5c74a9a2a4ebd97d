# SPDX-License-Identifier: GPL-2.0
"""An i2c-tiny-usb adapter, served to QEMU's usb-redir device on a unix socket."""

import os
import socket
import struct

from .clock import real, shared_clock
from .display import Display
from .i2cbus import I2cBus

# usbredir packet types and statuses
HELLO, DEVICE_CONNECT, DEVICE_DISCONNECT, RESET, INTERFACE_INFO, EP_INFO = range(6)
SET_CONFIGURATION, GET_CONFIGURATION, CONFIGURATION_STATUS = 6, 7, 8
SET_ALT_SETTING, GET_ALT_SETTING, ALT_SETTING_STATUS = 9, 10, 11
CONTROL_PACKET = 100
SUCCESS, STALL = 0, 4
FULL_SPEED = 1
# Device version, packet sizes, 64-bit ids and 32-bit lengths. QEMU's xHCI needs the last three.
CAPABILITIES = 1 << 1 | 1 << 4 | 1 << 5 | 1 << 6
WIDE_IDS = 1 << 5
CONTROL = struct.Struct("<BBBBHHH")
MAX_PACKET = 0x10000 + CONTROL.size

# The adapter's requests
ECHO, GET_FUNC, SET_DELAY, GET_STATUS, I2C_IO = range(5)
ADDRESS_ACK, ADDRESS_NAK = 1, 2
FUNCTIONS = 0x0EFF0009      # plain I2C, and SMBus emulated on it
VENDOR, PRODUCT, RELEASE = 0x0403, 0xC631, 0x0205

DESCRIPTORS = {
    0x0100: struct.pack("<BBHBBBBHHHBBBB", 18, 1, 0x0110, 0xFF, 0, 0, 64, VENDOR, PRODUCT, RELEASE,
                        0, 0, 0, 1),
    0x0200: bytes([9, 2, 18, 0, 1, 1, 0, 0x80, 50,      # one configuration
                   9, 4, 0, 0, 0, 0xFF, 0, 0, 0]),      # one interface, without endpoints
}


class I2cAdapter:
    """Listens at `path` for one QEMU at a time; qemu_args() connects it."""

    def __init__(self, path: str | os.PathLike[str], *displays: Display) -> None:
        self.path = os.fspath(path)
        self.bus = I2cBus(*displays)
        self._clock = real(displays[0].clock) if displays else shared_clock()
        self._peer: socket.socket | None = None
        self._input = b""
        self._header = struct.Struct("<III")
        self._greeted = False
        self._plugged = True
        self._status = 0
        self._configuration = 0
        self._listener = socket.socket(socket.AF_UNIX)
        try:
            self._listener.bind(self.path)
        except OSError:
            self._listener.close()
            raise
        self._listener.listen()
        self._listener.setblocking(False)
        self._clock.watch(self._listener.fileno(), self._accept)

    def qemu_args(self, name: str = "i2c") -> list[str]:
        """The guest also needs a USB controller, such as -device qemu-xhci."""
        return ["-chardev", f"socket,id={name},path={self.path}",
                "-device", f"usb-redir,chardev={name},id={name}-adapter"]

    def unplug(self) -> None:
        with self._clock.lock:
            if self._plugged and self._greeted:
                self._send(DEVICE_DISCONNECT, 0, b"")
            self._plugged = False

    def plug(self) -> None:
        with self._clock.lock:
            if not self._plugged and self._greeted:
                self._announce()
            self._plugged = True

    def close(self) -> None:
        with self._clock.lock:
            self._hang_up()
            if self._listener.fileno() >= 0:
                self._clock.unwatch(self._listener.fileno())
                self._listener.close()
                if os.path.exists(self.path):
                    os.unlink(self.path)

    def __enter__(self) -> "I2cAdapter":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _accept(self) -> None:
        try:
            peer, _ = self._listener.accept()
        except BlockingIOError:
            return
        self._hang_up()
        self._peer, self._input, self._header = peer, b"", struct.Struct("<III")
        peer.setblocking(False)
        self._clock.watch(peer.fileno(), self._read)
        self._send(HELLO, 0, struct.pack("<64sI", b"matrix-orbital emulator", CAPABILITIES))

    def _hang_up(self) -> None:
        if self._peer:
            self._clock.unwatch(self._peer.fileno())
            self._peer.close()
        self._peer, self._greeted = None, False

    def _send(self, kind: int, ident: int, body: bytes) -> None:
        if self._peer:
            try:
                self._peer.sendall(self._header.pack(kind, len(body), ident) + body)
            except OSError:
                self._hang_up()

    def _read(self) -> None:
        try:
            data = self._peer.recv(65536) if self._peer else b""
        except BlockingIOError:
            return
        except ConnectionError:
            data = b""
        if not data:
            self._hang_up()
        self._input += data
        while self._peer and len(self._input) >= self._header.size:
            kind, length, ident = self._header.unpack_from(self._input)
            end = self._header.size + length
            if length > MAX_PACKET:
                self._hang_up()
            if len(self._input) < end:
                return
            body, self._input = self._input[self._header.size:end], self._input[end:]
            self._packet(kind, ident, body)

    def _announce(self) -> None:
        self._send(INTERFACE_INFO, 0, struct.pack("<I32s32s32s32s", 1, b"", b"\xff", b"", b""))
        # Endpoint 0 is a control endpoint in each direction. The other 15 do not exist.
        self._send(EP_INFO, 0, (b"\0" + b"\xff" * 15) * 2 + bytes(64)
                   + struct.pack("<H30x", 64) * 2)
        self._send(DEVICE_CONNECT, 0,
                   struct.pack("<BBBBHHH", FULL_SPEED, 0xFF, 0, 0, VENDOR, PRODUCT, RELEASE))

    def _packet(self, kind: int, ident: int, body: bytes) -> None:
        if kind == HELLO:
            if int.from_bytes(body[64:68], "little") & WIDE_IDS:
                self._header = struct.Struct("<IIQ")
            self._greeted = True
            if self._plugged:
                self._announce()
        elif kind in (SET_CONFIGURATION, GET_CONFIGURATION):
            self._configuration = body[0] if body else self._configuration
            self._send(CONFIGURATION_STATUS, ident, bytes([SUCCESS, self._configuration]))
        elif kind in (SET_ALT_SETTING, GET_ALT_SETTING):
            self._send(ALT_SETTING_STATUS, ident, bytes([SUCCESS, 0, 0]))
        elif kind == CONTROL_PACKET and self._plugged:
            endpoint, request, kind, _, value, index, length = CONTROL.unpack_from(body)
            if kind & 0x60:
                answer = self._vendor(request, value, index, body[CONTROL.size:],
                                      length if kind & 0x80 else None)
            else:
                answer = {0: bytes(2), 6: DESCRIPTORS.get(value)}.get(request)
            data = (answer or b"")[:length] if kind & 0x80 else b""
            done = 0 if answer is None else len(data) if kind & 0x80 else length
            self._send(CONTROL_PACKET, ident, CONTROL.pack(
                endpoint, request, kind, STALL if answer is None else SUCCESS, value, index, done)
                + data)

    def _vendor(self, request: int, value: int, address: int, data: bytes,
                wanted: int | None) -> bytes | None:
        """The data to answer with, or None to stall."""
        if request == SET_DELAY and value < 10:
            for display in self.bus.displays:
                display.violate("i2c-gap", f"a clock period of {value} us is above 100 kHz")
        if request & ~3 != I2C_IO:
            return {ECHO: struct.pack("<H", value), GET_FUNC: struct.pack("<I", FUNCTIONS),
                    SET_DELAY: b"", GET_STATUS: bytes([self._status])}.get(request)
        if wanted is not None:
            read = self.bus.read(address, wanted)
            self._status = ADDRESS_NAK if read is None else ADDRESS_ACK
            return bytes(wanted) if read is None else read
        result = self.bus.write(address, data)
        self._status = ADDRESS_ACK if result == "ack" else ADDRESS_NAK
        return None if result == "error" else b""
