# SPDX-License-Identifier: GPL-2.0
"""Debian's LCDd and lcd4linux draw on the emulator.

Their packages are unpacked into the cache, because installing them starts two services.
"""

import socket

import pytest

from emulator import MODELS
from emulator.font import pixels
from qemu import debian


@pytest.fixture(scope="module")
def root():
    return debian.sysroot(["lcdproc", "lcd4linux"], "amd64")


def unpacked(root, program):
    """The command that runs a program with the libraries that came with it."""
    libraries = [root / "lib/x86_64-linux-gnu", root / "usr/lib/x86_64-linux-gnu"]
    return (libraries[0] / "ld-linux-x86-64.so.2", "--library-path",
            ":".join(map(str, libraries)), root / program)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def lit_columns(cells):
    return sum(pixels(cell)[3].bit_count() for cell in cells)


@pytest.mark.parametrize("model", MODELS)
def test_lcdd(served, start, root, tmp_path, model):
    display, port, _ = served(model)
    vfd = "vfd" in display.features
    tcp_port = free_port()
    (tmp_path / "LCDd.conf").write_text(f"""
[server]
DriverPath={root}/usr/lib/x86_64-linux-gnu/lcdproc/
Driver=MtxOrb
Bind=127.0.0.1
Port={tcp_port}
ServerScreen=blank
Hello="ready"
Heartbeat=off
[MtxOrb]
Device={port.path}
Size={display.columns}x{display.rows}
Type={"vkd" if vfd else "lkd"}
Speed=19200
hasAdjustableBacklight=yes
Contrast=400
KeyMap_B=Up
""")
    start(*unpacked(root, "usr/sbin/LCDd"), "-f", "-c", tmp_path / "LCDd.conf")
    display.wait_for_text("ready")
    with socket.create_connection(("127.0.0.1", tcp_port), timeout=30) as client:
        client.sendall(b"hello\nscreen_add s\nscreen_set s -priority foreground\n"
                       b"widget_add s t string\nwidget_set s t 3 1 {from LCDd}\n"
                       b"widget_add s b hbar\nwidget_set s b 1 2 4\nclient_add_key Up\n")
        display.wait_for(lambda: display.text()[0].rstrip() == "  from LCDd"
                         and lit_columns(display.cells()[1]) == 4)
        if display.model.keys == "ABCDEGH":
            display.tap("up")
            assert "key Up\n" in client.makefile()
    # LCDd turns line wrap on without asking whether the model has that command.
    assert {violation.message[:5] for violation in display.violations} == (
        set() if "wrap" in display.features else {"FE 43"})


def test_lcd4linux(served, start, root, tmp_path):
    display, port, _ = served(charset="japanese")     # it takes FF for a full block
    config = tmp_path / "lcd4linux.conf"
    config.write_text(f"""
Display glass {{
    Driver 'MatrixOrbital'
    Model 'LK204-25'
    Port '{port.path}'
    Speed 19200
    Contrast 100
}}
Widget words {{
    class 'Text'
    expression 'from lcd4linux'
    width 20
    align 'R'
}}
Widget bar {{
    class 'Bar'
    expression 37
    min 0
    max 100
    length 20
    direction 'E'
}}
Widget relay {{
    class 'GPO'
    expression 255
}}
Layout all {{
    Row1 {{
        Col1 'words'
    }}
    Row3 {{
        Col1 'bar'
    }}
    GPO7 'relay'
}}
Display 'glass'
Layout 'all'
""")
    config.chmod(0o600)
    start(*unpacked(root, "usr/sbin/lcd4linux"), "-F", "-q", "-f", config)
    display.wait_for(lambda: display.text()[0] == "      from lcd4linux"
                     and lit_columns(display.cells()[2]) == 37 and display.gpos[7])
    assert display.settings.contrast == 100
    display.check()
