# SPDX-License-Identifier: GPL-2.0
"""Which file needs which, read from includes, built objects and imports."""

import ast
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from qemu.cache import RigError, tool


class Edge(NamedTuple):
    user: str
    used: str
    how: str


def c_files(root: Path) -> list[str]:
    return sorted(str(path.relative_to(root)) for path in root.rglob("*.[ch]")
                  if not path.name.endswith(".mod.c"))


def includes(root: Path) -> Iterator[Edge]:
    """An include in angle brackets counts too, if the root has such a file."""
    for name in c_files(root):
        for path in re.findall(r'^\s*#\s*include\s*["<](.*?)[">]', (root / name).read_text(), re.M):
            for folder in os.path.dirname(name), "":
                used = os.path.normpath(os.path.join(folder, path))
                if (root / used).is_file():
                    yield Edge(name, used, "includes")
                    break


def kernel_headers(root: Path, built: Path) -> Iterator[Edge]:
    """The kernel's headers that the compiler read for each C file, also by way of others."""
    for name in c_files(root):
        if name.endswith(".c"):
            record = (built / name).with_name(f".{Path(name).stem}.o.cmd").read_text()
            for header in sorted(set(re.findall(r"include/(linux/\w+\.h)", record))):
                yield Edge(name, f"<{header}>", "sees")


def symbols(root: Path, built: Path) -> Iterator[Edge]:
    """Calls, and uses of data. built has an object for each C file in root."""
    owners: dict[str, str] = {}
    needs: list[tuple[str, str]] = []
    for name in c_files(root):
        if not name.endswith(".c"):
            continue
        if not (obj := (built / name).with_suffix(".o")).exists():
            raise RigError(f"{name} was not built, so its calls cannot be checked")
        for symbol, kind in re.findall(r"^(\S+) (\w)", tool("nm", "-gP", obj), re.M):
            if kind in "Uw":
                needs.append((name, symbol))
            else:
                owners[symbol] = name
    for name, symbol in needs:
        if symbol in owners:
            yield Edge(name, owners[symbol], f"uses {symbol} of")


def imports(package: Path) -> Iterator[Edge]:
    """Every import within a flat package, also in a function or only for type checking."""
    for path in sorted(package.glob("*.py")):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import):
                names = [alias.name.split(".") for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                start = [package.name] * node.level + (node.module or "").split(".")
                names = [[*filter(None, start), alias.name] for alias in node.names]
            else:
                continue
            for top, *rest in names:
                if top == package.name:
                    used = f"{rest[0]}.py" if rest else ""
                    yield Edge(path.name, used if (package / used).is_file() else "__init__.py",
                               "imports")
