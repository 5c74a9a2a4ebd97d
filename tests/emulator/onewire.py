# SPDX-License-Identifier: GPL-2.0
"""The 1-Wire bus, and the display's bridge to it (FE C8)."""

from typing import Callable, TypeVar

from .journal import Journal
from .options import Options
from .receiver import Receiver
from .records import Refused
from .state import State
from .timers import Timers
from .transmitter import Transmitter
from .w1bits import bits_of, crc8
from .w1device import W1Device
from .w1time import BusTime

OPCODE = 0xC8
MAX_DEVICES = 32
SUCCESS, UNKNOWN_COMMAND, NO_DEVICES, FAILED = range(4)
RESET, CHECK_CRC, ADD_CRC = 0x01, 0x02, 0x08
RESET_SLOTS = 15        # a reset takes about as long as this many bits
SEARCH_SLOTS = RESET_SLOTS + 8 + 3 * 64

Device = TypeVar("Device", bound=W1Device)


def packet(payload: bytes, more: bool = False) -> bytes:
    return bytes([0x23, 0x2A, len(payload) | more << 7, 0x31]) + payload


def mirrored(data: bytes) -> bytes:
    return bytes(int(f"{byte:08b}"[::-1], 2) for byte in data)


def argument_count(args: bytes) -> int:
    """The length of FE C8's arguments, as far as those that have come tell it."""
    if args[:1] != b"\x01":
        return 1
    return 4 if len(args) < 4 else 4 + (args[2] + 7) // 8


class OneWire:
    def __init__(self, options: Options, state: State, timers: Timers, journal: Journal,
                 receiver: Receiver, transmitter: Transmitter,
                 power_cycle: Callable[[], None]) -> None:
        self._options, self._state, self._timers, self._journal = options, state, timers, journal
        self._receiver, self._transmitter, self._power_cycle = receiver, transmitter, power_cycle
        self._time = BusTime(timers, options.w1_bit_time)
        self.devices: list[W1Device] = []
        self.searches = 0

    def add(self, device: Device) -> Device:
        with self._timers.changing():
            if len(self.devices) == MAX_DEVICES:
                raise ValueError(f"the bus takes {MAX_DEVICES} devices")
            if any(other.rom == device.rom for other in self.devices):
                raise ValueError(f"{device.name} is on the bus already")
            device.now, device.after = self._timers.clock.now, self._time.after
            device.power_up()
            self.devices.append(device)
        return device

    def remove(self, device: W1Device) -> None:
        with self._timers.changing():
            self.devices.remove(device)
            device.interrupt()

    def command(self, args: bytes) -> None:
        if not self._options.w1_fitted:
            return
        self._journal.seen.add(OPCODE << 8 | args[0])
        self._time.begin(self._receiver.taken_early)
        if args[0] == 1:
            self._transaction(args[1], args[2], args[3], args[4:])
        elif args[0] == 2:
            self._search()
        else:
            self._reply(bytes([UNKNOWN_COMMAND]), 0)
            raise Refused("unknown", f"there is no 1-Wire command {args[0]}")

    def _slot(self, level: int) -> int:
        for device in self.devices:
            level &= device.level()
        self._time.spend(1)
        for device in self.devices:
            device.slot(level)
        return level

    def _reply(self, payload: bytes | None, slots: int, bare: bool = False) -> None:
        seconds = slots * self._options.w1_bit_time
        self._receiver.busy(seconds)
        if payload:
            self._transmitter.reply(OPCODE, payload if bare else packet(payload), seconds)

    def _search(self) -> None:
        options = self._options
        self.searches += 1
        if options.w1_search_reboots_at is not None \
                and len(self.devices) >= options.w1_search_reboots_at:
            self._power_cycle()
            return
        if not self.devices:
            self._reply(bytes([NO_DEVICES]).ljust(options.w1_empty_length, b"\0"), RESET_SLOTS)
            return
        # A search takes the 0 branch first, from the lowest bit up.
        roms = sorted((device.rom for device in self.devices), key=bits_of)
        for device in self.devices:
            device.searched(last=device.rom == roms[-1])
        packets = [packet(bytes([SUCCESS]) + rom + bytes([crc8(rom)]), rom != roms[-1])
                   for rom in roms]
        each = SEARCH_SLOTS * options.w1_bit_time
        self._receiver.busy(each * len(roms))
        self._transmitter.reply(OPCODE, b"".join(packets), each, len(packets[0]),
                                each if self._state.settings.serial_replies else 0.0)

    def _transaction(self, flags: int, send: int, receive: int, data: bytes) -> None:
        options = self._options
        if flags & ~(RESET | CHECK_CRC | ADD_CRC):
            raise Refused("range", f"1-Wire flags {flags:02X} have reserved bits set")
        if not send and not receive and not options.w1_zero_bits:
            self._reply(None if options.w1_bare_replies else bytes([UNKNOWN_COMMAND]), 0)
            raise Refused("range", "a 1-Wire transaction without bits")
        for device in self.devices:
            if flags & RESET:
                device.reset()
            elif not options.w1_continues:
                device.deselect()
        self._time.spend(RESET_SLOTS if flags & RESET else 0)
        if options.w1_msb_first:
            data = mirrored(data)
        out = bits_of(data)[:send] + (bits_of(bytes([crc8(data)])) if flags & ADD_CRC else [])
        for bit in out:
            self._slot(bit)
        value = sum(self._slot(1) << shift for shift in range(receive))
        read = value.to_bytes((receive + 7) // 8, "little")
        code = SUCCESS
        if flags & RESET and not self.devices:
            code = NO_DEVICES
        elif flags & CHECK_CRC and crc8(read):
            code = FAILED
        if options.w1_msb_first:
            read = mirrored(read)
        slots = (RESET_SLOTS if flags & RESET else 0) + len(out) + receive
        if options.w1_bare_replies:
            self._reply(read, slots, bare=True)
            return
        if code != SUCCESS and not options.w1_error_has_data:
            read = b""
        payload = bytes([code]) + read + (bytes([crc8(read)]) if options.w1_trailing_crc else b"")
        self._reply(payload if receive or options.w1_answers_writes else None, slots)
