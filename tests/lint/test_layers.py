# SPDX-License-Identifier: GPL-2.0
"""The check of the layers fails on each thing that it is for."""

import pytest

from lint import edges, layers
from qemu.cache import RigError, tool


def fill(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text + "\n")


def function(name, calls=None):
    return f"void {calls}(void); void {name}(void) {{ {calls}(); }}" if calls else \
        f"void {name}(void) {{ }}"


@pytest.mark.parametrize("files, expected", [
    ({"devices/a.c": '#include "../display/b.h"\n' + function("a", "b"), "display/b.h": "",
      "display/b.c": function("b", "c"), "link/c.c": function("c", "printk"),
      "transports/d.c": '#include "../link/type.h"', "link/type.h": ""}, []),
    ({"link/a.c": function("a", "b"), "display/b.c": function("b")},
     ["link/a.c uses b of display/b.c, which is in a higher layer"]),
    ({"display/a.c": "extern int b; int *a = &b;", "module.c": "int b;"},
     ["display/a.c uses b of module.c, which is in a higher layer"]),
    ({"protocol/a.h": '#include "../screen/b.h"', "screen/b.h": ""},
     ["protocol/a.h includes screen/b.h, which is in a higher layer"]),
    ({"link/a.h": "#include <display/b.h>", "display/b.h": ""},
     ["link/a.h includes display/b.h, which is in a higher layer"]),
    ({"link/a.c": function("a", "b"), "link/b.c": function("b", "c"),
      "link/c.c": function("c", "a")}, ["a circle: "]),
    ({"link/a.h": '#include "b.h"', "link/b.h": '#include "a.h"'}, ["a circle: "]),
    ({"link/a.c": function("a", "b"), "link/c.c": function("c"), "screen/b.c": function("b"),
      "screen/d.c": function("d", "c")},
     ["screen/d.c uses c of link/c.c, which is in a higher layer"]),
    ({"devices/a.c": '#include "../display/private.h"', "display/private.h": ""},
     ["devices/a.c includes display/private.h, which is only for display/*"]),
    ({"devices/a.c": function("a", "b"), "link/b.c": function("b")},
     ["devices/a.c uses b of link/b.c, which is only for display/* link/*"]),
    ({"misc/a.h": ""}, ["misc/a.h is in no layer"]),
    ({"transports/a.c": function("a", "b"), "ldisc/b.c": function("b")},
     ["transports/a.c uses b of ldisc/b.c, which is in a higher layer"]),
    ({"ldisc/a.c": function("a", "b"), "w1/b.c": function("b")},
     ["ldisc/a.c uses b of w1/b.c, which is only for module.c w1/*"]),
    ({"port/keys.c": function("a", "b"), "port/ttymo.c": function("b")},
     ["port/keys.c uses b of port/ttymo.c, which is in a higher layer"]),
    ({"port/keys.c": '#include "port.h"', "port/port.h": ""},
     ["port/keys.c includes port/port.h, which is in a higher layer"]),
    ({"port/new.c": ""}, ["port/new.c is in no layer"]),
], ids=["good", "call up", "data up", "include up", "include up from the top", "circle of calls",
        "circle of headers", "circle of folders", "private data", "the link", "no layer",
        "core on an option", "option on w1", "call up in the port", "data up in the port",
        "no place in the port"])
def test_the_driver(tmp_path, files, expected):
    fill(tmp_path, files)
    for source in tmp_path.rglob("*.c"):
        tool("gcc", "-c", source, "-o", source.with_suffix(".o"))
    found = list(layers.faults(layers.DRIVER, edges.c_files(tmp_path),
                               [*edges.includes(tmp_path), *edges.symbols(tmp_path, tmp_path)]))
    assert len(found) == len(expected) and all(map(str.startswith, found, expected)), found


@pytest.mark.parametrize("name, header, expected", [
    ("ldisc/a.c", "tty.h", None), ("port/keys.c", "tty.h", None), ("w1/a.c", "w1.h", None),
    ("transports/a.c", "tty.h", "<linux/tty.h>, which is only for ldisc/* port/*"),
    ("transports/a.c", "other.h", "<linux/tty.h>, which is only for ldisc/* port/*"),
    ("devices/a.c", "w1.h", "<linux/w1.h>, which is only for w1/*")])
def test_the_private_data_of_the_tty_core_and_of_w1(tmp_path, name, header, expected):
    root, kernel = tmp_path / "driver", tmp_path / "include"
    fill(kernel / "linux", {"tty.h": "", "w1.h": "", "other.h": "#include <linux/tty.h>"})
    fill(root, {name: f"#include <linux/{header}>"})
    source = root / name
    tool("gcc", f"-I{kernel}", "-M", source, "-o", source.with_name(f".{source.stem}.o.cmd"))
    found = list(layers.faults(layers.DRIVER, [name], list(edges.kernel_headers(root, root))))
    assert found == ([f"{name} sees {expected}"] if expected else [])


def test_a_file_that_was_not_built_is_an_error(tmp_path):
    fill(tmp_path, {"link/a.c": ""})
    with pytest.raises(RigError, match="link/a.c was not built"):
        list(edges.symbols(tmp_path, tmp_path))


@pytest.mark.parametrize("code, expected", [
    ("import os\nfrom .clock import Clock", None),
    ("from .display import Display", "keypad.py imports display.py, which is in a higher"),
    ("if TYPE_CHECKING:\n    from .display import Display", "higher"),
    ("def f():\n    from . import display", "higher"),
    ("import emulator.display", "higher"),
    ("from emulator import Display", "keypad.py imports __init__.py"),
    ("from .receiver import Receiver", "a circle: ")])
def test_the_emulator(tmp_path, code, expected):
    files = {"__init__.py": "", "display.py": "", "clock.py": "", "keypad.py": code,
             "receiver.py": "from . import keypad"}
    fill(tmp_path / "emulator", files)
    found = list(layers.faults(layers.EMULATOR, files, list(edges.imports(tmp_path / "emulator"))))
    assert [expected in fault for fault in found] == [True] * bool(expected)
