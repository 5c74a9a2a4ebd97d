# SPDX-License-Identifier: GPL-2.0
"""Apply a Raspberry Pi overlay with parameters, as the Pi's firmware does.

Debian lacks the Pi's dtmerge, so this implements the forms of __overrides__ that the project's
overlays use, and the merging. That cannot be left to fdtoverlay, whose treatment of phandles is
not the Pi's and differs between its versions.
"""

import re
from collections.abc import Iterator
from pathlib import Path

import libfdt  # type: ignore[import]
from qemu.cache import CHECKOUT, RigError, tool


def _targets(data: bytes) -> Iterator[tuple[int, str]]:
    while data:
        end = data.index(0, 4)
        yield int.from_bytes(data[:4], "big"), data[4:end].decode()
        data = data[end + 1:]


def _look_up(table: str, key: str) -> str:
    for name, quoted, plain in re.findall(r"([^=,]+)(?:='([^']*)'|=([^,]*))?", table):
        if name == key:
            return str(quoted or plain or name)
    raise KeyError(key)


def _unescape(value: str) -> bytes:
    """A backslash takes up to three octal digits."""
    return re.sub(r"\\([0-7]{1,3})", lambda match: chr(int(match[1], 8)), value).encode()


def _wake(tree: libfdt.Fdt, target: str) -> None:
    if not re.fullmatch(r"\+\d+", target):
        raise RigError(f"cannot interpret the override {target}")
    tree.set_name(tree.first_subnode(tree.path_offset(f"/fragment-{target[1:]}")), "__overlay__")


def _assign(tree: libfdt.Fdt, node: int, target: str, value: str) -> None:
    parts = re.fullmatch(r"([\w,-]+)(:0|\?|\[|)(?:=(.+)|\{(.+)\})?", target, re.DOTALL)
    if not parts:
        raise RigError(f"cannot interpret the override {target}")
    name, kind, literal, table = parts.groups()
    value = _look_up(table, value) if table else literal or value
    if kind == ":0":
        tree.setprop_u32(node, name, int(value, 0))
        if name == "reg":
            tree.set_name(node, f"{tree.get_name(node).split('@')[0]}@{int(value, 0):x}")
    elif kind == "[":
        tree.setprop(node, name, bytes.fromhex(value.replace(":", "")))
    elif not kind:
        tree.setprop(node, name, _unescape(value) + b"\0")
    elif value in ("1", "on", "true"):
        tree.setprop(node, name, b"")
    elif name in _properties(tree, node):
        tree.delprop(node, name)
        if name == "target":  # the reference to a label goes with it
            tree.del_node(tree.path_offset("/__fixups__"))


def _children(tree: libfdt.Fdt, node: int) -> Iterator[int]:
    child = tree.first_subnode(node, libfdt.QUIET_NOTFOUND)
    while child >= 0:
        yield child
        child = tree.next_subnode(child, libfdt.QUIET_NOTFOUND)


def _properties(tree: libfdt.Fdt, node: int) -> dict[str, bytes]:
    found = {}
    offset = tree.first_property_offset(node, libfdt.QUIET_NOTFOUND)
    while offset >= 0:
        value = tree.get_property_by_offset(offset)
        found[value.name] = bytes(value)
        offset = tree.next_property_offset(offset, libfdt.QUIET_NOTFOUND)
    return found


def _walk(tree: libfdt.Fdt, node: int = 0, path: str = "") -> Iterator[tuple[str, int]]:
    yield path or "/", node
    for child in _children(tree, node):
        yield from _walk(tree, child, f"{path}/{tree.get_name(child)}")


def _target(base: libfdt.Fdt, tree: libfdt.Fdt, fragment: int) -> str:
    """The path or alias of the node that a fragment changes."""
    if path := _properties(tree, fragment).get("target-path"):
        return path[:-1].decode()
    place = f"/{tree.get_name(fragment)}:target:0".encode()
    label, = (label for label, places in _properties(tree, tree.path_offset("/__fixups__")).items()
              if place in places.split(b"\0"))
    return str(base.getprop(base.path_offset("/__symbols__"), label).as_str())


def _merge(base: libfdt.Fdt, target: int, tree: libfdt.Fdt, node: int, highest: int) -> None:
    """Copy a node's contents, with its phandles moved above the base's highest.

    As on the Pi, a fragment's target keeps its own phandle. Any node below the target takes the
    overlay's in place of its own, and nothing corrects the references to the old one.
    """
    for name, value in _properties(tree, node).items():
        if name != "phandle":
            base.setprop(target, name, value)
        elif tree.get_name(node) != "__overlay__":
            base.setprop_u32(target, name, highest + tree.get_phandle(node))
    for child in _children(tree, node):
        name = tree.get_name(child)
        below = base.subnode_offset(target, name, libfdt.QUIET_NOTFOUND)
        _merge(base, below if below >= 0 else base.add_subnode(target, name), tree, child, highest)


def apply(base: Path, line: str, output: Path) -> None:
    """Write base, changed by what follows "dtoverlay=" in a line of config.txt."""
    name, *parameters = line.split(",")
    blob = output.with_suffix(".dtbo")
    if warnings := tool("dtc", "-Wno-model_is_string", "-Wno-unit_address_vs_reg",
                        "-I", "dts", "-O", "dtb", "-o", blob,
                        CHECKOUT / f"dts-overlays/{name}-overlay.dts"):
        raise RigError(warnings)
    tree = libfdt.Fdt(blob.read_bytes())
    tree.resize(tree.totalsize() + 4096)
    for parameter in parameters:
        key, given, value = parameter.partition("=")
        for phandle, target in _targets(bytes(tree.getprop(tree.path_offset("/__overrides__"),
                                                           key))):
            if phandle:
                _assign(tree, tree.node_offset_by_phandle(phandle), target,
                        value if given else "true")
            else:
                _wake(tree, target)
    merged = libfdt.Fdt(Path(base).read_bytes())
    merged.resize(merged.totalsize() + 4096)
    highest = max(merged.get_phandle(node) for _, node in _walk(merged))
    for fragment in _children(tree, 0):
        contents = tree.subnode_offset(fragment, "__overlay__", libfdt.QUIET_NOTFOUND)
        if contents >= 0:
            _merge(merged, merged.path_offset(_target(merged, tree, fragment)), tree, contents,
                   highest)
    merged.pack()
    output.write_bytes(merged.as_bytearray())


def nodes(blob: Path) -> dict[str, dict[str, bytes]]:
    """The properties of every node, by its path."""
    tree = libfdt.Fdt(blob.read_bytes())
    return {path: _properties(tree, node) for path, node in _walk(tree)}


def properties(blob: Path, path: str) -> dict[str, bytes]:
    """The properties of a node, which is named by a path that may start with an alias."""
    tree = libfdt.Fdt(blob.read_bytes())
    found = _properties(tree, tree.path_offset(path))
    found.pop("phandle", None)
    return found
