# SPDX-License-Identifier: GPL-2.0
"""The pty and the USB adapter, on the real clock."""

import os
import select
import socket
import struct
import time

import pytest

from emulator import Display, I2cAdapter
from emulator.ptyport import set_speed


def read(line):
    assert select.select([line], [], [], 30)[0], "no answer"
    return line.read(1)


def drain(display, port):
    port.flush()
    display.wait_for(lambda: not display.receiver.queue)
    return {violation.kind for violation in display.violations}


def test_pty_outlives_clients_and_displays(served):
    first, port, line = served()
    line.write(b"\xfeXone")
    line.close()
    first.wait_for_text("one")
    second = Display("lk402-25")
    port.connect(second)
    with open(os.open(port.path, os.O_RDWR | os.O_NOCTTY), "r+b", 0) as again:
        again.write(b"\xfeXtwo\xfe7")
        assert read(again) == b"\x4b"
    second.wait_for_text("two")
    with pytest.raises(TimeoutError, match="'one  "):
        first.wait_for_text("two", timeout=0.01)


@pytest.mark.parametrize("baud, host, port_options, understood", [
    (19200, 9600, {}, False), (25000, 25500, {}, True), (25000, 26000, {}, False),
    (28800, 38400, {}, False), (28800, 38400, {"qemu": True}, True),
    (28800, 38400, {"host_baud": 28800}, True), (19200, 38400, {"qemu": True}, False)])
def test_speed(served, baud, host, port_options, understood):
    display, port, line = served(baud=baud)
    set_speed(line.fileno(), host)
    vars(port).update(port_options)
    port.flush()
    line.write(b"\xfeXok")
    assert drain(display, port) == (set() if understood else {"speed"})
    assert display.text()[0].startswith("ok") == understood
    display.tap("up")
    assert (read(line) == b"B") == understood


def test_a_speed_change_that_is_seen_late(served):
    display, port, line = served()
    with display.lock:
        line.write(b"\xfe9\x08")
        time.sleep(0.11)
        set_speed(line.fileno(), 115200)
        line.write(b"\xfeXok")
    display.wait_for_text("ok")
    display.check()


def test_a_paced_sender_is_not_blamed_for_a_stall(served):
    display, port, line = served("lk402-25", baud=115200)
    with display.lock:
        for _ in range(8):
            line.write(b"x" * 48)
            time.sleep(48 / 1920)
    assert drain(display, port) == set()
    assert len(display.log) == 8 * 48


def test_an_unpaced_sender_is_caught_also_after_a_silence(served):
    display, port, line = served("lk402-25", baud=115200)
    time.sleep(0.7)     # as long as the bytes below take to drain
    line.write(b"x" * 1300)
    assert drain(display, port) == {"overflow"}


class Host:
    """QEMU's end of usbredir."""

    def __init__(self, path):
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.settimeout(30)
        self.socket.connect(path)
        self.file = self.socket.makefile("rb")
        self.header = "<III"
        assert self.receive()[0] == 0
        self.send(0, bytes(64) + b"\xff\0\0\0")
        self.header = "<IIQ"

    def send(self, kind, body):
        self.socket.sendall(struct.pack(self.header, kind, len(body), 0) + body)

    def receive(self):
        kind, length, _ = struct.unpack(self.header, self.file.read(struct.calcsize(self.header)))
        return kind, self.file.read(length)

    def control(self, request, index=0, data=b"", length=0):
        """Returns the data, or None after a stall."""
        self.send(100, struct.pack("<BBBBHHH", 0x80 * bool(length), request,
                                   0xC1 if length else 0x41, 0, 0, index, length or len(data))
                  + data)
        body = self.receive()[1]
        return None if body[3] else body[10:]

    def write(self, address, data):
        """Returns the adapter's status after each byte."""
        statuses = []
        for byte in data:
            stalled = self.control(7, address, bytes([byte])) is None
            statuses.append(None if stalled else self.control(3, length=1)[0])
            time.sleep(375e-6)
        return statuses


def test_adapter(tmp_path):
    one, two = Display(), Display("lk162-12", i2c_address=0x30)
    with I2cAdapter(tmp_path / "i2c", one, two) as adapter:
        host = Host(adapter.path)
        packets = [host.receive() for _ in range(3)]
        assert packets[2][0] == 1 and packets[2][1][4:8] == struct.pack("<HH", 0x0403, 0xC631)
        assert host.write(0x30, b"\xfeXhi\xfe\xa0\0\xfe7") == [1] * 9
        two.wait_for(lambda: two.idle)
        assert host.control(7, 0x30, length=1) == b"\x34"
        two.wait_for_text("hi")
        one.faults.nak(error=True)
        assert host.write(0x29, b"x") + host.write(0x28, b"xy") == [2, None, 1]
        one.check()
        two.check()
        host.control(7, 0x28, b"unpaced")
        assert {violation.kind for violation in one.violations} == {"i2c-gap"}
        adapter.unplug()
        adapter.plug()
        assert [host.receive()[0] for _ in range(4)] == [2, 4, 5, 1]
    assert not os.path.exists(adapter.path)


def test_bytes_that_a_timer_finds_do_not_overtake_those_being_read(served):
    display, port, line = served()

    def look():
        line.write(b"b")
        port.flush()

    with display.lock:
        line.write(b"a")
        display.clock.call_at(0, look)
        port.flush()
    assert drain(display, port) == set()
    assert display.received == b"ab"
