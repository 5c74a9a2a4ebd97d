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
], ids=["good", "call up", "data up", "include up", "include up from the top", "circle of calls",
        "circle of headers", "circle of folders", "private data", "the link", "no layer"])
def test_the_driver(tmp_path, files, expected):
    fill(tmp_path, files)
    for source in tmp_path.rglob("*.c"):
        tool("gcc", "-c", source, "-o", source.with_suffix(".o"))
    found = list(layers.faults(layers.DRIVER, edges.c_files(tmp_path),
                               [*edges.includes(tmp_path), *edges.symbols(tmp_path, tmp_path)]))
    assert len(found) == len(expected) and all(map(str.startswith, found, expected)), found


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
