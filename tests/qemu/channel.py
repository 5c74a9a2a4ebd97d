# SPDX-License-Identifier: GPL-2.0
"""The host's end of the command channel; guest/agent.c makes the system calls."""

import concurrent.futures
import itertools
import os
import socket
import struct
import threading
from dataclasses import dataclass

from .cache import RigError

CALLS = ("spawn", "read_file", "list_folder", "write_file",
         "openat", "close", "read", "write", "pread", "lseek", "fsync",
         "ioctl", "ppoll", "mkdirat", "readlinkat", "faccessat", "memfd_create",
         "wait4", "kill", "syslog", "init_module", "delete_module", "socket", "bind",
         "epoll_create1", "epoll_ctl")
GREETING = b"<agent ready>"
REQUEST = struct.Struct("<5Ii6q")
REPLY = struct.Struct("<IIq")
TIMEOUT_S = 180.0   # ends a hang; a debug guest on a crowded host must stay well within it


class GuestLost(RigError):
    """The guest has stopped, or a call did not return in time."""


@dataclass
class Out:
    """A buffer that the call fills. As many bytes come back as the call's result says."""
    size: int


Argument = int | str | bytes | bytearray | Out


def _encode(number: int, name: str, arguments: tuple[Argument, ...]) -> bytes:
    values, pointers, buffer, extra, wanted = [0] * 6, 0, b"", 0, 0
    returned = [i for i, value in enumerate(arguments) if isinstance(value, (bytearray, Out))]
    # What comes back lies first in the buffer. An Out is sent only if something follows it.
    for i in returned + [i for i in range(len(arguments)) if i not in returned]:
        value = arguments[i]
        if isinstance(value, int):
            values[i] = value
            continue
        buffer, extra = buffer + bytes(extra), 0
        values[i] = len(buffer)
        pointers |= 1 << i
        if isinstance(value, Out):
            extra, wanted = value.size, -1
        elif isinstance(value, str):
            buffer += value.encode() + b"\0"
        else:
            buffer += value
            wanted = len(value) if isinstance(value, bytearray) else wanted
    return REQUEST.pack(number, CALLS.index(name), pointers, len(buffer), len(buffer) + extra,
                        wanted, *values) + buffer


class Channel:
    """Several threads may call at once."""

    def __init__(self, connection: socket.socket) -> None:
        self.lost = False
        self.preamble = bytearray()  # the boot messages, where the channel is also the console
        self._connection = connection
        self._numbers = itertools.count(1)
        self._sending = threading.Lock()
        self._greeted: concurrent.futures.Future[tuple[int, bytes]] = concurrent.futures.Future()
        self._pending = {0: self._greeted}
        threading.Thread(target=self._receive, daemon=True).start()

    def _receive(self) -> None:
        try:
            with self._connection.makefile("rb") as stream:
                while not self.preamble.endswith(GREETING) and (byte := stream.read(1)):
                    self.preamble += byte
                if self.preamble.endswith(GREETING):
                    self._pending.pop(0).set_result((0, b""))
                while len(header := stream.read(REPLY.size)) == REPLY.size:
                    number, size, result = REPLY.unpack(header)
                    data = stream.read(size)
                    self._pending.pop(number).set_result((result, data))
        except (OSError, KeyError):
            pass
        self.lost = True
        for future in list(self._pending.values()):
            future.set_exception(GuestLost("the guest has stopped"))

    def wait_for_agent(self, timeout: float) -> None:
        try:
            self._greeted.result(timeout)
        except TimeoutError:
            raise GuestLost(f"the guest did not boot in {timeout:g} s") from None

    def call(self, name: str, *arguments: Argument,
             timeout: float = TIMEOUT_S) -> tuple[int, bytes]:
        """Make a system call and return its result and output, or raise OSError.

        str and bytes arguments become pointers. One argument may be a bytearray, whose
        new content is the output, or an Out.
        """
        number = next(self._numbers)
        future = self._pending[number] = concurrent.futures.Future()
        if self.lost:
            raise GuestLost("the guest has stopped or hangs")
        try:
            with self._sending:
                self._connection.sendall(_encode(number, name, arguments))
            result, data = future.result(timeout)
        except OSError as error:  # which includes the timeout
            self.lost = True
            raise GuestLost(f"{name} did not return within {timeout:g} s: {error!r}") from None
        if result < 0:
            subject = next((value for value in arguments if isinstance(value, str)), name)
            raise OSError(-result, os.strerror(-result), subject)
        return result, data
