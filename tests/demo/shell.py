# SPDX-License-Identifier: GPL-2.0
"""A shell in the guest, below a live picture of the display."""

import codecs
import os
import re
import select
import shutil
import socket
import sys
import termios
import tty
from pathlib import Path

from emulator import terminal
from qemu.lcd import Lcd
from qemu.links import I2c

SWITCH = b"\x1d"    # Ctrl-]
CLEAR = re.compile(r"\x1b\[H\x1b\[2?J(?:\x1b\[3J)?")
CHECK_PERIOD_S = 0.3


def qemu_options(console: Path) -> list[str]:
    return ["-chardev", f"socket,id=shell,path={console},server=on,wait=off",
            "-device", "virtconsole,chardev=shell"]


def _greeting(lcd: Lcd, commands: list[str]) -> str:
    commands = [*commands, f"evtest {lcd.event_node()}"]
    lines = ["This is a shell in the guest. Try:", *(f"  {line}" for line in commands),
             'Ctrl-] moves your keyboard to the keypad and back. "exit" quits.']
    if lcd.display.onewire.devices and isinstance(lcd.link, I2c):
        lines.append("Over I2C the search for thermometers is slow: give it half a minute.")
    return "".join(f"{line}\r\n" for line in lines)


class _Session:
    def __init__(self, lcd: Lcd, view: terminal.View, connection: socket.socket) -> None:
        self.lcd, self.view, self.connection = lcd, view, connection
        self.on_keypad = False
        self.decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self.size = shutil.get_terminal_size()

    def stty(self) -> str:
        rows = max(self.size.lines - self.view.height, 1)
        return f"stty -F /dev/hvc0 rows {rows} cols {self.size.columns}"

    def typed(self, data: bytes) -> None:
        for index, part in enumerate(data.split(SWITCH)):
            if index:
                self.on_keypad = not self.on_keypad
                where = (f"keypad: {terminal.key_help(self.lcd.display)}; Ctrl-] returns"
                         if self.on_keypad else "shell")
                self.view.write(f"\r\n[{where}]\r\n")
            if self.on_keypad:
                self.view.key(part.decode(errors="ignore"))
            else:
                self.connection.sendall(part)

    def printed(self, data: bytes) -> None:
        *cleared, text = CLEAR.split(self.decoder.decode(data))
        if cleared:
            self.view.reset()
        self.view.write(text)

    def run(self) -> None:
        keyboard = sys.stdin.fileno()
        job = self.lcd.guest.start(f"exec <>/dev/hvc0 >&0 2>&0; {self.stty()}; cd; "
                                   "PS1='guest# ' exec sh -i")
        while True:
            ready, _, _ = select.select([keyboard, self.connection.fileno()], [], [],
                                        CHECK_PERIOD_S)
            for fd in ready:
                if not (data := os.read(fd, 4096)):
                    return
                (self.typed if fd == keyboard else self.printed)(data)
            if not ready and not job.running():
                return
            if self.size != shutil.get_terminal_size():
                self.size = shutil.get_terminal_size()
                self.view.reset()
                self.lcd.guest.run(self.stty())


def interact(lcd: Lcd, console: Path, commands: list[str]) -> None:
    """Return when the shell ends."""
    greeting = _greeting(lcd, commands)
    saved = termios.tcgetattr(sys.stdin)
    with socket.socket(socket.AF_UNIX) as connection, terminal.View(lcd.display) as view:
        connection.connect(str(console))
        view.write(greeting)
        tty.setraw(sys.stdin)
        try:
            _Session(lcd, view, connection).run()
        finally:
            termios.tcsetattr(sys.stdin, termios.TCSAFLUSH, saved)
