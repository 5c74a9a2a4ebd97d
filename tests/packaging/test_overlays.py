# SPDX-License-Identifier: GPL-2.0
"""The binding, the Pi overlays on Debian's device trees, and the ACPI tables."""

import re
import shutil
import subprocess

import overlay
import pytest
import yaml
from qemu import backports, kernels
from qemu.cache import CHECKOUT, tool

BINDINGS = CHECKOUT / "Documentation/devicetree/bindings"
BINDING = "auxdisplay/matrix-orbital,display.yaml"
SCHEMA = yaml.safe_load((BINDINGS / BINDING).read_text())
MODELS = [name.split(",")[1] for name in SCHEMA["properties"]["compatible"]["enum"]]
BOARDS = ["bcm2837-rpi-3-b", "bcm2837-rpi-3-b-plus", "bcm2837-rpi-zero-2-w", "bcm2711-rpi-4-b"]
PL011, MINI_UART, I2C1 = "/soc/serial@7e201000", "/soc/serial@7e215040", "/soc/i2c@7e804000"
UNNAMED = {"compatible": b"matrix-orbital,display\0", "gpio-controller": b"",
           "#gpio-cells": b"\0\0\0\2"}
EVERYTHING = ("model=lk204-7t-1u,width=20,height=2,charset=japanese,header_mode=gpo,led_map=drgy,"
              r"first_gpo=7,gpo_names=fan\0pump,keymap=0000001e01010030,debounce=80,"
              "no_autorepeat,no_onewire,separate_gpos,brightness_reversed,old_firmware,"
              r"gpo_safe=0\0000\000keep")
PORTS = [*(f"uart{n}" for n in range(6)), *(f"i2c{n}" for n in range(7))]
# What Raspberry Pi OS's trees have beyond Debian's, and a bus from its overlay i2c-gpio.
PI_OS = """/dts-v1/;
/plugin/;
&{/soc/i2c@7e205000} { status = "disabled"; };
&{/soc} {
    i2c2: i2c@7e805000 { status = "disabled"; };
    i2c0mux: i2c0mux {
        i2c-parent = <&i2c0>;
        pinctrl-0 = <&i2c0_gpio0>;
        status = "disabled";
        channel0: i2c@0 { reg = <0>; };
        channel1: i2c@1 { reg = <1>; };
    };
};
&{/} {
    i2c_gpio: i2c@3 { gpios = <&gpio 23 0>, <&gpio 24 0>; };
    __overrides__ { i2c0 = <&i2c0>, "status", <&i2c0mux>, "status"; };
};
"""
DOCUMENTED = {line for page in (CHECKOUT / "README.md", *CHECKOUT.glob("Documentation/*.rst"))
              for line in re.findall(r"dtoverlay=(matrix-orbital-(?:i2c|uart)(?:,[^\s`]+)?)",
                                     page.read_text())}
LINES = sorted({*DOCUMENTED, "matrix-orbital-i2c,i2c0,i2c0",
                *(f"matrix-orbital-{port[:-1]},{port}" for port in PORTS),
                f"matrix-orbital-i2c,i2c-path={I2C1},addr=0x2a,poll_interval=50,{EVERYTHING}",
                f"matrix-orbital-uart,uart-path={MINI_UART},speed=9600,{EVERYTHING}"})


def cell(value):
    return value.to_bytes(4, "big")


@pytest.fixture
def merge(tmp_path):
    """Apply a config.txt line to a board's tree; aliases stand for Raspberry Pi OS's."""
    def run(board, line, **aliases):
        # The Pi 5's header is in no older kernel's tree.
        root = backports.flavour("base", "arm64") if "rpi-5" in board else kernels.get("pi").root
        base = shutil.copy(next(root.glob(f"usr/lib/**/broadcom/{board}.dtb")), tmp_path / "base")
        for alias, label in aliases.items():
            path = tool("fdtget", base, "/__symbols__", label).strip()
            tool("fdtput", "-ts", base, "/aliases", alias, path)
        overlay.apply(base, line, tmp_path / "merged.dtb")
        return tmp_path / "merged.dtb"
    return run


@pytest.fixture(scope="module")
def pi_os(tmp_path_factory):
    """A stand-in for Raspberry Pi OS's tree of the Pi 4, in which each label has a phandle."""
    folder = tmp_path_factory.mktemp("pi-os")
    base, = kernels.get("pi").root.glob("usr/lib/**/broadcom/bcm2711-rpi-4-b.dtb")
    (folder / "more.dts").write_text(PI_OS)
    tool("dtc", "-q", "-@", "-o", folder / "more.dtbo", folder / "more.dts")
    tree = folder / "base.dtb"
    tool("fdtoverlay", "-i", base, "-o", tree, folder / "more.dtbo")
    for port in PORTS:
        path = tool("fdtget", tree, "/__symbols__", port.replace("i2c0", "channel0")).strip()
        tool("fdtput", "-ts", tree, "/aliases", port, path)
    return tree


@pytest.fixture(scope="module")
def validate(tmp_path_factory):
    """Return what dt-validate holds against the displays in a blob."""
    processed = tmp_path_factory.mktemp("schema") / "processed.json"
    assert tool("dt-mk-schema", "-j", "-o", processed, BINDINGS) == ""
    return lambda blob: "".join(
        line for line in tool("dt-validate", "-s", processed, blob).splitlines(keepends=True)
        if re.search(r"\bdisplay\b", line.removeprefix(str(blob))))


def compile_tree(body, folder):
    text = f"/dts-v1/;\n/ {{\n{body}\n}};\n"
    includes = "".join(re.findall(r"#include.*\n", text))
    (folder / "in.dts").write_text(includes + re.sub(r"#include.*\n", "", text))
    headers, = kernels.get("pi").root.glob("usr/src/*-common/include")
    tool("cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp", f"-I{headers}",
         "-o", folder / "out.dts", folder / "in.dts")
    tool("dtc", "-o", folder / "out.dtb", folder / "out.dts")
    return folder / "out.dtb"


def test_binding_follows_the_meta_schema():
    assert tool("dt-doc-validate", "-u", BINDINGS, BINDINGS / BINDING) == ""


@pytest.mark.parametrize("example", SCHEMA["examples"], ids=["i2c", "uart"])
def test_binding_accepts_its_examples(example, validate, tmp_path):
    assert validate(compile_tree(example, tmp_path)) == ""


@pytest.mark.parametrize("wrong", [
    'matrix-orbital,charset = "cyrillic"', 'matrix-orbital,led-map = "red red green dark"',
    'matrix-orbital,led-map = "red green dark"', "display-height-chars = <5>",
    "debounce-delay-ms = <1672>", "poll-interval = <50>", "matrix-orbital,colour = <1>"])
def test_binding_rejects(wrong, validate, tmp_path):
    body = f'serial {{ display {{ compatible = "matrix-orbital,display"; {wrong}; }}; }};'
    assert wrong.split()[0] in validate(compile_tree(body, tmp_path))


@pytest.mark.parametrize("words, header, valid", [
    ('"0"', "gpo", True), ('"0 keep,1, 1"', "unchanged", True), ('"0", "0", "1 keep"', "gpo", True),
    ('"keep", "keep"', "keypad", True), ('"keep", "0"', "keypad", False), ('"1"', "keypad", False),
    ('"off"', "gpo", False), ('"0", "2"', "gpo", False), ('"01"', "gpo", False),
    ('"0 0 0 0 0 0 0 0"', "gpo", False), (", ".join(['"keep"'] * 8), "gpo", False)])
def test_binding_judges_safe_values(words, header, valid, validate, tmp_path):
    said = validate(compile_tree(f"""serial {{ display {{
        compatible = "matrix-orbital,lk162-12";
        matrix-orbital,header-mode = "{header}";
        matrix-orbital,gpo-safe = {words}; }}; }};""", tmp_path))
    assert said == "" if valid else "gpo-safe" in said


@pytest.mark.parametrize("board", BOARDS)
def test_uart_defaults(board, merge):
    tree = merge(board, "matrix-orbital-uart")
    assert overlay.properties(tree, f"{PL011}/display") == UNNAMED | {"current-speed": cell(19200)}
    assert overlay.properties(tree, f"{PL011}/bluetooth")["status"] == b"disabled\0"


@pytest.mark.parametrize("board", BOARDS)
def test_another_uart_leaves_bluetooth_alone(board, merge):
    tree = merge(board, f"matrix-orbital-uart,uart-path={MINI_UART},speed=9600")
    assert overlay.properties(tree, f"{MINI_UART}/display")["current-speed"] == cell(9600)
    assert "status" not in overlay.properties(tree, f"{PL011}/bluetooth")


@pytest.mark.parametrize("board", BOARDS)
def test_i2c_defaults(board, merge):
    tree = merge(board, "matrix-orbital-i2c")
    assert overlay.properties(tree, f"{I2C1}/display@28") == UNNAMED | {"reg": cell(0x28)}


@pytest.mark.parametrize("port", [*(f"uart{n}" for n in range(6)), "i2c0", "i2c1", "i2c3", "i2c4",
                                  "i2c5", "i2c6"])
def test_each_port_of_the_pi_4(port, merge):
    tree = merge("bcm2711-rpi-4-b", f"matrix-orbital-{port[:-1]},{port}", **{port: port})
    assert overlay.properties(tree, port)["status"] == b"okay\0"
    assert UNNAMED.items() <= overlay.properties(tree, f"{port}/display").items()


@pytest.mark.parametrize("bus, status", [("i2c0", b"okay\0"), ("i2c1", b"disabled\0")])
def test_only_i2c0_enables_its_multiplexer(bus, status, pi_os, tmp_path):
    overlay.apply(pi_os, f"matrix-orbital-i2c,{bus}", tmp_path / "merged.dtb")
    nodes = overlay.nodes(tmp_path / "merged.dtb")
    mux, controller = nodes["/soc/i2c0mux"], nodes["/soc/i2c@7e205000"]
    assert mux["status"] == controller["status"] == status
    assert mux["i2c-parent"] == controller["phandle"]


def damage(before, after):
    """What a merge has changed of a tree's own properties, other than a status.

    A reference is a copy of a phandle. So each still leads to the same node if neither kind of
    property has changed, and no new node has an old one's phandle.
    """
    old, new = overlay.nodes(before), overlay.nodes(after)
    taken = {node["phandle"] for node in old.values() if "phandle" in node}
    return [f"{path}:{name}" for path, node in old.items() for name, value in node.items()
            if name != "status" and new[path].get(name) != value] + \
        [f"{path}:phandle" for path in new.keys() - old.keys() if new[path].get("phandle") in taken]


@pytest.mark.parametrize("line", LINES)
def test_every_reference_survives_a_line_and_its_repetition(line, pi_os, tmp_path):
    for base, merged in (pi_os, tmp_path / "1.dtb"), (tmp_path / "1.dtb", tmp_path / "2.dtb"):
        overlay.apply(base, line, merged)
        assert damage(pi_os, merged) == []


@pytest.mark.parametrize("link", ["i2c", "uart"])
def test_those_lines_have_every_parameter(link, pi_os, tmp_path):
    name = f"matrix-orbital-{link}"
    overlay.apply(pi_os, name, tmp_path / "merged.dtb")
    assert name in DOCUMENTED
    assert set(overlay.properties(tmp_path / "merged.dtbo", "/__overrides__")) == {
        word.split("=")[0] for line in LINES if line.startswith(name)
        for word in line.split(",")[1:]}


@pytest.mark.parametrize("first, second, lost", [
    ("i2c,i2c0", "i2c,i2c0,addr=0x2a", []), ("i2c", "i2c,i2c3", []), ("i2c", "uart", []),
    ("uart", "uart,uart2", []),
    # Parameters find the display by its phandle, so that cannot be taken out before the merge.
    ("i2c", "i2c", [f"{I2C1}/display@28:phandle"])])
def test_a_display_keeps_its_phandle_unless_it_is_described_again(first, second, lost, pi_os,
                                                                  tmp_path):
    overlay.apply(pi_os, f"matrix-orbital-{first}", tmp_path / "1.dtb")
    overlay.apply(tmp_path / "1.dtb", f"matrix-orbital-{second}", tmp_path / "2.dtb")
    assert damage(tmp_path / "1.dtb", tmp_path / "2.dtb") == lost


@pytest.mark.newest
@pytest.mark.parametrize("bus", ["i2c0", "i2c2"])
def test_pi_5_i2c(bus, merge):
    tree = merge("bcm2712-rpi-5-b", f"matrix-orbital-i2c,{bus},addr=0x2a", **{bus: f"rp1_{bus}"})
    assert overlay.properties(tree, bus)["status"] == b"okay\0"
    assert overlay.properties(tree, f"{bus}/display@2a") == UNNAMED | {"reg": cell(0x2a)}


@pytest.mark.newest
def test_pi_5_uart(merge):
    tree = merge("bcm2712-rpi-5-b", "matrix-orbital-uart,uart-path=serial10")
    assert UNNAMED.items() <= overlay.properties(tree, "serial10/display").items()


@pytest.mark.parametrize("typed, model", [
    ("auto", "display"),
    *((spell(name), name) for name in MODELS if name != "display"
      for spell in (str.lower, str.upper))])
def test_each_model(typed, model, merge):
    tree = merge(BOARDS[0], f"matrix-orbital-i2c,model={typed}")
    compatible = overlay.properties(tree, f"{I2C1}/display@28")["compatible"]
    assert compatible == f"matrix-orbital,{model}\0".encode()


@pytest.mark.parametrize("link, parent, own", [
    ("i2c,poll_interval=50", I2C1, {"reg": cell(0x28), "poll-interval": cell(50)}),
    ("uart", PL011, {"current-speed": cell(19200)})])
def test_every_parameter(link, parent, own, merge, validate):
    tree = merge(BOARDS[0], f"matrix-orbital-{link},{EVERYTHING}")
    assert overlay.properties(tree, f"{parent}/display") == UNNAMED | own | {
        "compatible": b"matrix-orbital,lk204-7t-1u\0", "display-width-chars": cell(20),
        "display-height-chars": cell(2), "matrix-orbital,charset": b"japanese\0",
        "matrix-orbital,header-mode": b"gpo\0", "matrix-orbital,first-gpo": cell(7),
        "matrix-orbital,led-map": b"dark red green yellow\0", "gpio-line-names": b"fan\0pump\0",
        "linux,keymap": cell(0x1e) + cell(0x01010030), "debounce-delay-ms": cell(80),
        "linux,no-autorepeat": b"", "matrix-orbital,no-onewire": b"",
        "matrix-orbital,separate-gpos": b"", "matrix-orbital,brightness-reversed": b"",
        "matrix-orbital,old-firmware": b"", "matrix-orbital,gpo-safe": b"0\x000\0keep\0"}
    assert validate(tree) == ""
    assert set(SCHEMA["properties"]) - set(overlay.properties(tree, f"{parent}/display")) == \
        {"reg", "poll-interval", "current-speed"} - set(own)


@pytest.mark.parametrize("parameter", ["charset", "header_mode"])
def test_each_word_of_the_binding(parameter, merge):
    name = f"matrix-orbital,{parameter.replace('_', '-')}"
    for word in SCHEMA["properties"][name]["enum"]:
        tree = merge(BOARDS[0], f"matrix-orbital-i2c,{parameter}={word}")
        assert overlay.properties(tree, f"{I2C1}/display@28")[name] == f"{word}\0".encode()


def test_the_documented_names_of_outputs_may_start_with_a_digit(merge):
    example, = re.findall(r"gpo_names=[^`\s]+",
                          (CHECKOUT / "Documentation/raspberry-pi.rst").read_text())
    tree = merge(BOARDS[0], f"matrix-orbital-i2c,{example}")
    assert overlay.properties(tree, f"{I2C1}/display@28")["gpio-line-names"] == b"fan\x0012v\0"


def test_the_documented_safe_values_arrive_as_a_list(merge, validate):
    line, = (line for line in DOCUMENTED if "gpo_safe=0" in line and "keep" in line)
    tree = merge(BOARDS[0], line)
    assert overlay.properties(tree, f"{I2C1}/display@28")["matrix-orbital,gpo-safe"].split(b"\0") \
        == [b"0", b"keep", b"1", b""]
    assert validate(tree) == ""


def make_table(*arguments):
    return subprocess.run([CHECKOUT / "dts-overlays/acpi/make-table", *arguments], text=True,
                          capture_output=True)


@pytest.mark.parametrize("link, option, expected", [
    ("uart", "-s9600", ["UartSerialBusV2 (0x00002580,", '"current-speed", 0x2580']),
    ("i2c", "-ppoll-interval=50", ['"poll-interval", 0x32']),
    ("i2c", "-pmatrix-orbital,gpo-safe=0,keep,1", ['"matrix-orbital,gpo-safe", "0,keep,1"']),
    ("uart", "-pmatrix-orbital,gpo-safe=0 1", ['"matrix-orbital,gpo-safe", "0 1"']),
    ("i2c", "-a0x2a", ["I2cSerialBusV2 (0x002A, ControllerInitiated, 0x000186A0"])])
def test_acpi_table(link, option, expected, tmp_path):
    done = make_table(option, "-m", "lk402-25", "-p", "gpio-line-names=fan,pump",
                      "-p", "linux,no-autorepeat", "-o", tmp_path / "t.aml", link, r"\_SB.PORT")
    assert done.returncode == 0, done.stderr
    tool("iasl", "-d", tmp_path / "t.aml")
    text = " ".join((tmp_path / "t.dsl").read_text().split())
    for part in (*expected, r"Scope (\_SB.PORT)", r'"\\_SB.PORT"', '"matrix-orbital,lk402-25"',
                 '{ "fan", "pump" }', '"linux,no-autorepeat", One'):
        assert part in text


@pytest.mark.parametrize("flag", [name for name, rules in SCHEMA["properties"].items()
                                  if rules is not True and rules.get("type") == "boolean"])
def test_acpi_table_takes_each_flag(flag, tmp_path):
    done = make_table("-p", flag, "-o", tmp_path / "t.aml", "i2c", r"\_SB.A")
    assert done.returncode == 0, done.stderr
    assert flag.encode() in (tmp_path / "t.aml").read_bytes()


@pytest.mark.parametrize("arguments, message", [
    (["-m", "glk19264", "uart", r"\_SB.A"], "unknown model"),
    (["-s", "fast", "uart", r"\_SB.A"], "not a speed"),
    (["-a", "0x78", "i2c", r"\_SB.A"], "0x08 to 0x77"),
    (["-p", "colour=red", "i2c", r"\_SB.A"], "unknown property"),
    (["-p", "debounce-delay-ms=x", "i2c", r"\_SB.A"], "needs a number"),
    *((["-p", f"matrix-orbital,gpo-safe={words}", "i2c", r"\_SB.A"], "0, 1 and keep")
      for words in ("", "off", "01", "0,0,0,0,0,0,0,0")),
    (["-p", "matrix-orbital,gpo-safe=keep,0", "-p", "matrix-orbital,header-mode=keypad", "i2c",
      r"\_SB.A"], "wired to a keypad"),
    (["uart", r"\_SB.TOOLONG"], "not an ACPI path"),
    (["uart", "ttyNone"], "no such serial port"),
    (["spi", r"\_SB.A"], "usage")])
def test_acpi_table_refuses(arguments, message, tmp_path):
    done = make_table("-o", tmp_path / "t.aml", *arguments)
    assert done.returncode and message in done.stderr
    assert not list(tmp_path.iterdir())
