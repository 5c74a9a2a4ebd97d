# SPDX-License-Identifier: GPL-2.0
"""The table that commands.py fills, and the helpers that it is written with."""

from typing import Callable, NamedTuple

from .eeprom import LOCK_SETTINGS
from .firmware import Firmware
from .records import need

Handler = Callable[[Firmware, bytes], None]
Count = Callable[[Firmware, bytes], int]
Take = Callable[[Firmware, bytes], int]


class Command(NamedTuple):
    name: str
    count: Count        # of arguments, given those that have come
    feature: str        # all that it needs, with blanks between; "a|b" is either
    since: int          # firmware version
    locked_by: int      # besides the command lock
    run: Handler
    take: Take | None   # sees the arguments as each comes, and returns what is kept of the last


COMMANDS: dict[int, Command] = {}


def define(name: str, count: int | Count, run: Handler, feature: str = "", since: int = 0,
           locked_by: int = 0, take: Take | None = None) -> Command:
    def counted(d: Firmware, args: bytes) -> int:
        return count if isinstance(count, int) else count(d, args)

    return Command(name, counted, feature, since, locked_by, run, take)


def command(opcode: int, name: str, count: int | Count = 0, feature: str = "", since: int = 0,
            locked_by: int = 0, take: Take | None = None) -> Callable[[Handler], Handler]:
    def add(run: Handler) -> Handler:
        COMMANDS[opcode] = define(name, count, run, feature, since, locked_by, take)
        return run
    return add


def may_save(d: Firmware, item: str, size: int = 1, done: int = 0) -> bool:
    """Account for a write to the EEPROM, unless the lock forbids it.

    The time for `done` of its bytes has been spent already.
    """
    if d.settings.lock & LOCK_SETTINGS and item != "lock":
        return False
    d.eeprom.count_write(item, size)
    d.receiver.save((size - done) * d.options.eeprom_byte_time)
    return True


def change(d: Firmware, name: str, value: object, save: bool | None = None, size: int = 1) -> None:
    """Change a setting. Unless `save` says otherwise, it is saved while Remember is on."""
    if (d.settings.remember if save is None else save) and may_save(d, name, size):
        setattr(d.eeprom.settings, name, value)
    setattr(d.settings, name, value)


def switch(opcode: int, name: str, setting: str, value: object, feature: str = "") -> None:
    command(opcode, name, 0, feature)(lambda d, args: change(d, setting, value))


def level(opcode: int, name: str, setting: str, feature: str = "", high: int = 255,
          save: bool | None = None, since: int = 0) -> None:
    command(opcode, name, 1, feature, since)(
        lambda d, args: change(d, setting, need(setting, args[0], 0, high), save))
