# SPDX-License-Identifier: GPL-2.0
"""Run an emulated Matrix Orbital display on a pty, and show it in the terminal."""

import argparse
import ast
import os
import signal
import sys
import termios
import time
import tty
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import get_args, get_type_hints

from . import DS18B20, MODELS, RELATIVES, Display, I2cAdapter, Options, PtyPort, svg
from .terminal import View, frame, key_help

FORGET_PERIOD = 60.0


def option(text: str) -> tuple[str, object]:
    name, _, spelled = text.partition("=")
    name = name.replace("-", "_")
    hints = get_type_hints(Options)
    if name not in hints:
        raise argparse.ArgumentTypeError(f"no option {name}; there are {', '.join(hints)}")
    wanted = (get_args(hints[name]) or [hints[name]])[0]
    if wanted is str:
        return name, spelled
    with suppress(ValueError, SyntaxError):
        value = ast.literal_eval(spelled.capitalize())
        if type(value) is wanted or (type(value), wanted) == (int, float):
            return name, value
    raise argparse.ArgumentTypeError(f"{name} takes a value of type {wanted.__name__}")


def arguments() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python3 -m emulator", description=__doc__)
    parser.add_argument("--model", choices=[*MODELS, *RELATIVES], default="lk204-7t-1u",
                        metavar="NAME", help="one of %(choices)s")
    parser.add_argument("-o", "--option", type=option, action="append", default=[],
                        metavar="NAME=VALUE", help="see Documentation/emulator.rst")
    parser.add_argument("--thermometer", type=float, action="append", default=[],
                        metavar="CELSIUS", help="put a DS18B20 on the 1-Wire bus")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--link", type=Path, help="make this a symbolic link to the pty")
    where.add_argument("--i2c", metavar="SOCKET", help="serve QEMU's usb-redir instead of a pty")
    parser.add_argument("--svg", type=Path, help="write a picture of the display here on exit")
    return parser


def connect(args: argparse.Namespace, display: Display, stack: ExitStack) -> str:
    """Returns a line that says where the display is."""
    for serial, celsius in enumerate(args.thermometer, 1):
        if "onewire" not in display.features:
            raise ValueError(f"{display.model.name} has no 1-Wire bus")
        display.onewire.add(DS18B20(serial, celsius))
    if args.i2c:
        return " ".join(stack.enter_context(I2cAdapter(args.i2c, display)).qemu_args())
    port = stack.enter_context(PtyPort(display))
    if args.link:
        args.link.symlink_to(port.path)
        stack.callback(args.link.unlink, missing_ok=True)
    stack.callback(settle, display, port)
    return port.path


def settle(display: Display, port: PtyPort) -> None:
    port.flush()
    with suppress(TimeoutError):
        display.wait_for(lambda: not display.receiver.queue, timeout=2)


def forget_now_and_then(display: Display) -> None:
    display.clear_history()
    del display.violations[100:-1]
    display.clock.call_at(display.clock.now() + FORGET_PERIOD,
                          lambda: forget_now_and_then(display))


def interact(display: Display, where: str) -> None:
    saved = termios.tcgetattr(sys.stdin)
    try:
        tty.setcbreak(sys.stdin)
        with View(display) as view:
            view.write(f"{where}\nKeys: {key_help(display)}. ! cycles the power. Ctrl-C ends.\n")
            while typed := os.read(sys.stdin.fileno(), 64).decode(errors="replace"):
                if "!" in typed:
                    display.power_cycle()
                view.key(typed)
    finally:
        termios.tcsetattr(sys.stdin, termios.TCSADRAIN, saved)


def main() -> int:
    parser = arguments()
    args = parser.parse_args()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    live = sys.stdin.isatty() and sys.stdout.isatty()
    with ExitStack() as stack:
        try:
            display = Display(args.model, **dict(args.option))
            where = connect(args, display, stack)
            if args.svg:
                args.svg.touch()
        except (ValueError, OSError) as error:
            parser.error(str(error))
        forget_now_and_then(display)
        with suppress(KeyboardInterrupt):
            if live:
                interact(display, where)
            else:
                print(where, flush=True)
                # A signal that goes to the emulator's thread does not end a sleep.
                while True:
                    time.sleep(0.5)
    if args.svg:
        args.svg.write_text(svg.render(display), encoding="utf-8")
    if not live:
        print("\n".join(frame(display)))
    for violation in display.violations[:20]:
        print(violation, file=sys.stderr)
    return 1 if display.violations else 0


if __name__ == "__main__":
    sys.exit(main())
