# SPDX-License-Identifier: GPL-2.0
"""The FT232R inside a USB model, served to QEMU's usb-redir device.

QEMU's usb-serial is the same chip, but has FTDI's ids, which the udev rule must ignore.
"""

import contextlib
import os
import select
import socket
import struct
import threading

from emulator import PtyPort, ptyport, usbredir

HEADER = struct.Struct("<IIQ")
BULK = struct.Struct("<BBHIH")
CANCEL_DATA_PACKET, BULK_PACKET, CANCELLED = 21, 101, 1
BULK_IN, BULK_OUT = 0x81, 0x02
RELEASE = 0x0600  # which tells ftdi_sio that this is an FT232R
SET_BAUD_RATE, GET_MODEM_STATUS, SET_LATENCY_TIMER, GET_LATENCY_TIMER = 3, 5, 9, 10
STATUS = b"\x01\x60"  # starts every packet: the transmitter is empty
EIGHTHS = (0, 4, 2, 1, 3, 5, 6, 7)  # a divisor's fraction, by its top three bits


class Ftdi:
    """Joins a USB port of the guest to a display's pty. QEMU inherits qemu_end."""

    def __init__(self, port: PtyPort, vendor: int, product: int, serial: str) -> None:
        self.latency_ms = 16
        self._ids = vendor, product, RELEASE
        self._descriptors = {
            0x100: struct.pack("<BBH4B3H4B", 18, 1, 0x200, 0, 0, 0, 8, *self._ids, 1, 2, 3, 1),
            0x200: bytes([9, 2, 32, 0, 1, 1, 0, 0x80, 45, 9, 4, 0, 0, 2, 0xFF, 0xFF, 0xFF, 0,
                          7, 5, BULK_IN, 2, 64, 0, 0, 7, 5, BULK_OUT, 2, 64, 0, 0]),
            0x300: b"\x04\x03\x09\x04"}
        for index, text in enumerate(("Matrix Orbital", "Display", serial), 0x301):
            self._descriptors[index] = bytes([2 + 2 * len(text), 3]) + text.encode("utf-16-le")
        self._line = os.open(port.path, os.O_RDWR | os.O_NOCTTY)
        self._socket, self.qemu_end = socket.socketpair()
        self._reads: list[int] = []  # the ids of the host's waiting requests
        self._lock = threading.RLock()
        self._greeted = threading.Event()
        # The greetings have 32-bit ids, and agree on wide ones for what follows.
        self._socket.sendall(struct.pack("<III64sI", usbredir.HELLO, 68, 0, b"ftdi",
                                         usbredir.CAPABILITIES))
        threading.Thread(target=self._serve, daemon=True).start()

    def plug(self) -> None:
        if not self._greeted.wait(60):
            raise TimeoutError("QEMU has not greeted the USB device")
        types = bytearray(b"\0" + b"\xff" * 15) * 2
        types[BULK_OUT] = types[16 + (BULK_IN & 15)] = 2
        self._send(usbredir.INTERFACE_INFO, 0, struct.pack("<I32s32s32s32s", 1, b"",
                                                           *[b"\xff"] * 3))
        self._send(usbredir.EP_INFO, 0, types + bytes(64) + struct.pack("<H", 64) * 32)
        self._send(usbredir.DEVICE_CONNECT, 0,
                   struct.pack("<4B3H", usbredir.FULL_SPEED, 0, 0, 0, *self._ids))

    def unplug(self) -> None:
        with self._lock:
            self._reads.clear()
            self._send(usbredir.DEVICE_DISCONNECT, 0, b"")

    def _send(self, kind: int, ident: int, body: bytes) -> None:
        with self._lock:
            self._socket.sendall(HEADER.pack(kind, len(body), ident) + body)

    def _receive(self, size: int) -> bytes:
        data = self._socket.recv(size, socket.MSG_WAITALL) if size else b""
        if len(data) < size:
            raise ConnectionResetError
        return data

    def _serve(self) -> None:
        with self._socket, contextlib.suppress(ConnectionError):
            self._receive(struct.unpack("<III", self._receive(12))[1])
            self._greeted.set()
            while True:
                sources = [self._socket.fileno()] + [self._line] * bool(self._reads)
                ready = select.select(sources, [], [])[0]
                with self._lock:
                    if sources[0] in ready:
                        kind, size, ident = HEADER.unpack(self._receive(HEADER.size))
                        self._packet(kind, ident, self._receive(size))
                    elif self._reads:
                        data = STATUS + os.read(self._line, 62)
                        self._send(BULK_PACKET, self._reads.pop(0),
                                   BULK.pack(BULK_IN, usbredir.SUCCESS, len(data), 0, 0) + data)
        os.close(self._line)

    def _packet(self, kind: int, ident: int, body: bytes) -> None:
        if kind == usbredir.SET_CONFIGURATION:
            self._send(usbredir.CONFIGURATION_STATUS, ident, bytes([usbredir.SUCCESS, body[0]]))
        elif kind == CANCEL_DATA_PACKET and ident in self._reads:
            self._reads.remove(ident)
            self._send(BULK_PACKET, ident, BULK.pack(BULK_IN, CANCELLED, 0, 0, 0))
        elif kind == BULK_PACKET and body[0] == BULK_IN:
            self._reads.append(ident)
        elif kind == BULK_PACKET:
            size = os.write(self._line, body[BULK.size:])
            self._send(BULK_PACKET, ident, BULK.pack(BULK_OUT, usbredir.SUCCESS, size, 0, 0))
        elif kind == usbredir.CONTROL_PACKET:
            endpoint, request, flags, _, value, index, size = usbredir.CONTROL.unpack_from(body)
            answer = (self._vendor(request, value, index) if flags & 0x60 else
                      {0: bytes(2), 6: self._descriptors.get(value)}.get(request))
            data = (answer or b"")[:size]
            status = usbredir.STALL if answer is None else usbredir.SUCCESS
            self._send(kind, ident, usbredir.CONTROL.pack(endpoint, request, flags, status, value,
                                                          index, len(data)) + data)

    def _vendor(self, request: int, value: int, index: int) -> bytes:
        if request == SET_BAUD_RATE:
            eighths = (value & 0x3FFF) * 8 + EIGHTHS[value >> 14 | (index & 1) << 2]
            ptyport.set_speed(self._line, round(3_000_000 * 8 / eighths))
        elif request == SET_LATENCY_TIMER:
            self.latency_ms = value
        return {GET_MODEM_STATUS: STATUS, GET_LATENCY_TIMER: bytes([self.latency_ms])}.get(
            request, bytes(2) if request == 0x90 else b"")  # 0x90 reads a word of the EEPROM
