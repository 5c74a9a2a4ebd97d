# SPDX-License-Identifier: GPL-2.0
"""The driver compiles without a warning under W=1. CI runs the tests marked "quick"."""

import itertools
import subprocess

import pytest
import trees
from qemu import kernels, module
from qemu.cache import CHECKOUT

# The option of each subsystem that the driver can do without, and its source.
OPTIONAL = {"W1": "drivers/w1/*.c",
            "I2C": "drivers/i2c/i2c-core-*.c",
            "SERIAL_DEV_BUS": "drivers/tty/serdev/*.c",
            "LEDS_CLASS_MULTICOLOR": "drivers/leds/led-class-multicolor.c",
            "BACKLIGHT_CLASS_DEVICE": "drivers/video/backlight/backlight.c",
            "GPIOLIB": "drivers/gpio/gpiolib*.c",
            "NVMEM": "drivers/nvmem/core.c"}
BASE = dict.fromkeys(("64BIT", "MMU", "MODULES", "TTY", "INPUT", "SYSFS", "NEW_LEDS", "LEDS_CLASS",
                      "AUXDISPLAY", "MATRIX_ORBITAL_LDISC"), "y") | {"MATRIX_ORBITAL": "m"}
# The driver's own options, and a symbol that only the code of each needs.
OPTIONS = {"MATRIX_ORBITAL_LDISC": b"tty_register_ldisc",
           "MATRIX_ORBITAL_PORT": b"tty_register_driver",
           "MATRIX_ORBITAL_W1": b"w1_add_master_device"}
FULL = BASE | dict.fromkeys([*OPTIONAL, *OPTIONS], "y")
ELF_MACHINE = {"amd64": 62, "arm64": 183, "armhf": 40}


def quick(*values):
    return pytest.param(*values, marks=pytest.mark.quick)


def subsystems_called(series, needed):
    return {name for name, files in OPTIONAL.items() if needed & trees.exports(series, files)}


@pytest.mark.parametrize("series, arch", [
    ("6.1", "amd64"), ("6.1", "arm64"), quick("6.1", "armhf"),
    ("6.12", "amd64"), ("6.12", "arm64"), ("6.12", "armhf"),
    ("newest", "amd64"), ("newest", "arm64")])
def test_module_for_a_stock_kernel(series, arch):
    image = module.build(trees.headers(series, arch))["matrix-orbital.ko"]
    assert image[18] == ELF_MACHINE[arch]
    assert b"alias=tty-ldisc-29" in image


@pytest.mark.parametrize("off", [names for count in range(len(OPTIONS) + 1)
                                 for names in itertools.combinations(OPTIONS, count)],
                         ids=lambda names: "+".join(names) or "none")
def test_module_with_options_turned_off(off):
    built = module.build(kernels.get("6.12"), [f"CONFIG_{name}=n" for name in off])
    assert {name for name, symbol in OPTIONS.items()
            if symbol not in built["matrix-orbital.ko"]} == set(off)


@pytest.mark.parametrize("series, arch, linkage", [quick("6.12", "amd64", "y"),
                                                   ("newest", "armhf", "m")])
def test_grafted(series, arch, linkage):
    config, needed = trees.compile_grafted(series, arch, FULL | {"MATRIX_ORBITAL": linkage})
    assert f"CONFIG_MATRIX_ORBITAL={linkage}\n" in config
    assert subsystems_called(series, needed) == set(OPTIONAL)


@pytest.mark.parametrize("series", ["6.12", "newest"])
def test_grafted_with_the_charlcd_back_end(series):
    _, needed = trees.compile_grafted(series, "amd64", FULL | {"MATRIX_ORBITAL_CHARLCD": "y"})
    assert "charlcd_register" in needed


@pytest.mark.parametrize("absent", OPTIONAL)
def test_without_a_subsystem(absent):
    config, needed = trees.compile_grafted("6.12", "amd64", FULL | {absent: "n"})
    assert f"CONFIG_{absent}=" not in config
    assert subsystems_called("6.12", needed) == set(OPTIONAL) - {absent}


@pytest.mark.parametrize("series", [quick("6.12"), "newest"])
def test_without_any_optional_subsystem(series):
    _, needed = trees.compile_grafted(series, "amd64", BASE)
    assert "tty_register_ldisc" in needed
    assert not subsystems_called(series, needed)


def test_a_modular_driver_uses_a_modular_w1():
    config, needed = trees.compile_grafted("6.12", "amd64", FULL | {"W1": "m"})
    assert "CONFIG_W1=m\n" in config and "W1" in subsystems_called("6.12", needed)


def test_a_built_in_driver_calls_no_module():
    modular = set(OPTIONAL) - {"GPIOLIB", "NVMEM"}  # those two cannot be modules
    config, needed = trees.compile_grafted(
        "6.12", "amd64", FULL | dict.fromkeys(modular, "m") | {"MATRIX_ORBITAL": "y"})
    assert all(f"CONFIG_{name}=m\n" in config for name in modular)
    assert "CONFIG_MATRIX_ORBITAL=m\n" in config or not subsystems_called("6.12", needed) & modular


@pytest.mark.parametrize("series", [quick("6.12"), "newest"])
def test_grafting_twice_changes_nothing(series, tmp_path):
    edited = ("drivers/auxdisplay/Kconfig", "drivers/auxdisplay/Makefile",
              "Documentation/devicetree/bindings/vendor-prefixes.yaml")
    subprocess.run(["cp", "--parents", *edited, tmp_path], cwd=trees.pristine(series), check=True)
    for _ in range(2):
        subprocess.run([CHECKOUT / "scripts/packaging/graft.sh", tmp_path], check=True)
        for name in edited:
            assert (tmp_path / name).read_text().count("matrix-orbital") == 1


@pytest.mark.quick
def test_grafting_refuses_what_is_no_kernel(tmp_path):
    done = subprocess.run([CHECKOUT / "scripts/packaging/graft.sh", tmp_path], text=True,
                          capture_output=True)
    assert done.returncode == 2 and "usage" in done.stderr
    assert not list(tmp_path.iterdir())
