# SPDX-License-Identifier: GPL-2.0
"""Every list of models agrees with the rows of protocol/model-list.h."""

import re

import pytest
import yaml
from qemu import kernels, module
from qemu.cache import CHECKOUT, tool

ROWS = (CHECKOUT / "drivers/auxdisplay/matrix-orbital/protocol/model-list.h").read_text()
MODELS = set(re.findall(r'^MO_MODEL\("(.*?)"', ROWS, re.MULTILINE))
RELEASED = {"lk162b-7t", "lk162-12", "vk162-12", "lk204-7t-1u", "lk402-25", "vk402-25", "lk202-25",
            "vk202-25", "lk204-25", "vk204-25", "lk402-12", "vk402-12"}


def text(path):
    return (CHECKOUT / path).read_text()


def test_no_released_name_is_lost():
    assert MODELS >= RELEASED


# An I2C id has no vendor, so a name that is no part number could be another maker's.
@pytest.mark.parametrize("prefix, names", [
    ("of:N*T*Cmatrix-orbital,", MODELS | {"display"}),
    ("i2c:", {name for name in MODELS if not name.isalpha()} | {"matrix-orbital"})])
def test_the_modules_aliases(prefix, names):
    image = module.build(kernels.get("6.12"))["matrix-orbital.ko"].decode("latin-1")
    assert set(re.findall(rf"alias={re.escape(prefix)}([a-z0-9-]+)\0", image)) == names


def test_the_binding():
    schema = yaml.safe_load(
        text("Documentation/devicetree/bindings/auxdisplay/matrix-orbital,display.yaml"))
    assert set(schema["properties"]["compatible"]["enum"]) == \
        {f"matrix-orbital,{name}" for name in MODELS | {"display"}}


def test_the_overlays():
    table, = re.findall(r"compatible\{(.*)\}", text("dts-overlays/matrix-orbital-common.dtsi"),
                        re.DOTALL)
    assert dict(re.findall(r"([\w-]+)='matrix-orbital,(.*?)'", table)) == \
        {typed: name for name in MODELS for typed in (name, name.upper())} | {"auto": "display"}
    # An entry without a key would let any name through.
    assert not re.search(r"(^|,)[,=]", table)


@pytest.mark.parametrize("spell", [str.lower, str.upper])
@pytest.mark.parametrize("name", sorted(MODELS))
def test_the_acpi_script(name, spell, tmp_path):
    tool(CHECKOUT / "dts-overlays/acpi/make-table", "-m", spell(name), "-o", tmp_path / "t", "i2c",
         r"\_SB.A")
    assert f"matrix-orbital,{name}\0".encode() in (tmp_path / "t").read_bytes()


def test_the_page_of_models():
    """The vendor's have a row of the table each, and a clone's section starts with its name."""
    names = re.findall(r"^(?: +``([\w-]+)``, |``(\w+)`` is )", text("Documentation/models.rst"),
                       re.MULTILINE)
    assert sorted(row or section for row, section in names) == sorted(MODELS)
