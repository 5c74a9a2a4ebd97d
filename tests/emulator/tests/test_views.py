# SPDX-License-Identifier: GPL-2.0
"""The terminal view, the picture, and the emulator as a program."""

import os
import re
import select
import signal
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import emulator
from emulator import svg, terminal

from .rig import Rig

# The manual starts it in scripts/, where it must be found without make's PYTHONPATH.
PROGRAM = ("env", "-u", "PYTHONPATH", sys.executable, "-m", "emulator")
SCRIPTS = Path(__file__).resolve().parents[3] / "scripts"


def test_frame():
    d = Rig("lk162b-7t")
    d.send(b"21\xb2C", "FE 68 FE 7C 01 02 00 0C FE 5A 00 02 FE 57 02 FE 99 80")
    assert terminal.frame(d) == [
        "┌───LK162B-7T────┐ red",
        "│21°C            │ yellow",
        "│██▍             │ yellow",
        "└────────────────┘",
        "light 128  contrast 128  keypad 255  GPO 1:0 2:1",
        ""]


def test_picture_has_a_dot_for_each_pixel():
    d = Rig()
    d.send(b"<", "FE 68 FE 7C 01 02 00 0C")
    paths = ElementTree.fromstring(svg.render(d)).findall("{*}path")
    assert paths[1].get("d").count("M") == 7 + 12 * 8


def read_until(fd, pattern):
    seen = b""
    while not (found := re.search(pattern, seen)):
        assert select.select([fd], [], [], 30)[0], seen
        seen += os.read(fd, 4096)
    return found[0]


def test_alone_in_a_terminal(start):
    screen, slave = os.openpty()
    process = start(*PROGRAM, cwd=SCRIPTS, stdin=slave, stdout=slave)
    line = os.open(read_until(screen, rb"/dev/pts/\d+(?=\s)"), os.O_RDWR | os.O_NOCTTY)
    os.write(line, b"\xfeXhello\xfe~\x01\xfe7")
    read_until(screen, b"hello")
    read_until(line, b"\\+")
    os.write(screen, b"\x1b[A")
    read_until(line, b"Bb")
    process.terminate()
    assert process.wait(30) == 0
    for fd in screen, slave, line:
        os.close(fd)


def test_alone_in_a_pipe(start, tmp_path):
    link, picture = tmp_path / "lcd", tmp_path / "lcd.svg"
    process = start(*PROGRAM, "--model", "lk162-12", "-o", "charset=japanese", "--link", link,
                    "--svg", picture, cwd=SCRIPTS, stdin=subprocess.DEVNULL,
                    stdout=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8")
    assert process.stdout.readline().strip() == os.readlink(link)
    line = os.open(link, os.O_WRONLY | os.O_NOCTTY)
    os.write(line, b"\xfeX5\xdf\xfe\x00")
    os.close(line)
    process.send_signal(signal.SIGTERM)
    out, err = process.communicate(timeout=30)
    assert "│5°  " in out and "unknown: FE 00" in err and process.returncode == 1
    assert "<title>5°" in picture.read_text() and not link.is_symlink()


@pytest.mark.parametrize("option, complaint", [("rows=x", "type int"), ("rows=9", "rows is 9"),
                                               ("colour=1", "no option colour")])
def test_bad_option(option, complaint):
    done = subprocess.run([*PROGRAM, "-o", option], cwd=SCRIPTS, capture_output=True, text=True,
                          timeout=30)
    assert done.returncode == 2 and complaint in done.stderr


def test_the_page_lists_every_option_and_violation():
    page = (SCRIPTS.parent / "Documentation/emulator.rst").read_text()
    names = [*vars(emulator.Options()), *emulator.KINDS]
    assert [name for name in names if f"``{name}``" not in page] == []
