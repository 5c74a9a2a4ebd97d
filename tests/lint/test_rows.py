# SPDX-License-Identifier: GPL-2.0
"""A setting, a command or an escape is one row, and a mistake in one fails the build."""

import re
import shutil

import pytest

from qemu import kernels
from qemu.cache import CHECKOUT, RigError, tool

DRIVER = "drivers/auxdisplay/matrix-orbital"
# Where a row is added: the file, the text that it goes before, and the object that has the table.
SETTING = "display/setting-list.h", "#undef MO_SETTING", "display/settings.o"
SETTING_ENUM = "display/display.h", "\tMO_SETTINGS\n", "display/settings.o"
SENT_COMMAND = "protocol/command-list.h", "MO_COMMAND(SCROLL_OFF,", "protocol/command.o"
LAST_COMMAND = "protocol/command-list.h", "#undef MO_COMMAND", "protocol/command.o"
COMMAND_ENUM = "protocol/command.h", "\tMO_OPS", "protocol/command.o"
ESCAPE = "screen/language.c", "\tMO_ESCAPE(MO_CSI, 'J'", "screen/language.o"


def compile_with(copy, place, row):
    name, before, target = place
    shutil.copytree(CHECKOUT / DRIVER, copy / DRIVER)
    shutil.copy(CHECKOUT / "Kbuild", copy)
    source = copy / DRIVER / name
    head, found, tail = source.read_text().partition(before)
    assert found
    source.write_text(f"{head}{row}\n{found}{tail}")
    kernel = kernels.get("6.12")
    tool("make", "-s", "-C", kernel.headers, f"M={copy}", *kernel.variables, f"{DRIVER}/{target}")
    return copy / DRIVER / target


@pytest.mark.parametrize("place, row", [
    (SETTING, 'MO_SETTING(NEW, COMMAND(MO_OP_CONTRAST), .name = "new", .max = 9)'),
    (SENT_COMMAND, "MO_COMMAND(NEW, SET, 0, (0x01), 0, true)"),
    (ESCAPE, "MO_ESCAPE(MO_CSI, 'z', 0, mo_move_rows, 2),")])
def test_one_whole_row_is_enough(tmp_path, place, row):
    assert compile_with(tmp_path, place, row).exists()


@pytest.mark.parametrize("place, row, complaint", [
    (SETTING, 'MO_SETTING(NEW, .name = "new", .max = 9)', "MO_WAY_"),
    (SETTING_ENUM, "MO_SET_NEW,", "needs a row"),
    (LAST_COMMAND, "MO_COMMAND(NEW, SET, 0, (0x01), 0, true)", "MO_OP_LAST_SENT"),
    (COMMAND_ENUM, "MO_OP_NEW,", "needs a row"),
    (ESCAPE, "MO_ESCAPE(MO_CSI, 'z', 0, NULL, 0),", "lvalue required")])
def test_a_mistake_fails_the_build(tmp_path, place, row, complaint):
    with pytest.raises(RigError, match=f"error: .*{complaint}"):
        compile_with(tmp_path, place, row)


def test_every_setting_with_an_attribute_is_described():
    names = re.findall(r'\.name = [^"]*"(\w+)"', (CHECKOUT / DRIVER / SETTING[0]).read_text())
    abi = (CHECKOUT / "Documentation/ABI/testing/sysfs-class-misc-matrix-orbital").read_text()
    assert "contrast" in names
    assert set(names) <= set(re.findall(r"^What:\s+/sys/class/misc/lcd<n>/(\w+)$", abi, re.M))
