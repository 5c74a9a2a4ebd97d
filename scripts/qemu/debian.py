# SPDX-License-Identifier: GPL-2.0
"""Fetch Debian packages of any architecture without installing them.

apt runs with the machine's own sources and a private state folder, so root is not needed.
"""

import re
import tempfile
import time
from pathlib import Path

from .cache import CACHE, RigError, digest, locked, note, once, tool

LISTS_LIFETIME_S = 3600


def _apt(program: str, arch: str, *arguments: str, cwd: Path | None = None) -> str:
    state = CACHE / "apt" / arch
    return tool(program, "-q", "-c", state / "apt.conf", *arguments, cwd=cwd)


def _update(arch: str) -> None:
    with locked(f"apt/{arch}") as state:
        stamp = state / "updated"
        if stamp.exists() and time.time() - stamp.stat().st_mtime < LISTS_LIFETIME_S:
            return
        (state / "lists/partial").mkdir(parents=True, exist_ok=True)
        (state / "status").touch()
        (state / "apt.conf").write_text(f"""
            #clear APT::Architectures;
            #clear APT::Update::Post-Invoke;
            #clear APT::Update::Post-Invoke-Success;
            APT::Architecture "{arch}";
            APT::Architectures {{ "{arch}"; }};
            Acquire::Languages "none";
            Acquire::Retries "3";
            Dir::State "{state}";
            Dir::State::status "{state}/status";
            Dir::Cache "{state}";
            Dir::Cache::pkgcache "pkgcache.bin";
            """)
        try:
            _apt("apt-get", arch, "update")
        except RigError:
            # One unreachable third-party source must not hide Debian's own.
            if not any((state / "lists").glob("*_Packages*")):
                raise
        stamp.touch()


def depends(package: str, arch: str, pattern: str) -> list[str]:
    """The direct dependencies of a package whose names start with a match of pattern."""
    _update(arch)
    listing = _apt("apt-cache", arch, "depends", package)
    names: list[str] = re.findall(rf"^ +Depends: ((?:{pattern})\S*)$", listing, re.MULTILINE)
    if not names:
        raise RigError(f"apt's sources have no {package} for {arch}; "
                       "Debian 12 with its security updates has it")
    return names


def kernel_packages(series: str, flavour: str, arch: str) -> tuple[str, str]:
    """The newest headers of a series such as 6.12, and the image that belongs to them.

    The meta packages will not do. They follow the signed image, and until that is published
    they depend on headers that the archive has dropped.
    """
    _update(arch)
    names = _apt("apt-cache", arch, "pkgnames", "linux-").split()
    pattern = rf"linux-headers-{re.escape(series)}\.[\d.-]+(\+deb\d+)?-{flavour}"
    found = [name for name in names if re.fullmatch(pattern, name)]
    if not found:
        raise RigError(f"apt's sources have no headers of Linux {series} for {arch}; "
                       "Debian 12 with its security updates has them")
    headers = max(found, key=lambda name: [int(number) for number in re.findall(r"\d+", name)])
    image = headers.replace("headers", "image")
    return headers, image if image in names else f"{image}-unsigned"


def unpack(packages: list[str], arch: str, into: Path) -> None:
    """Download packages and unpack their files under a directory."""
    _update(arch)
    note(f"fetching {packages[0]}{' and more' * (len(packages) > 1)} for {arch}")
    with tempfile.TemporaryDirectory(dir=CACHE) as downloads:
        _apt("apt-get", arch, "download", *packages, cwd=Path(downloads))
        for archive in Path(downloads).glob("*.deb"):
            tool("dpkg-deb", "-x", archive, into)


def sysroot(packages: list[str], arch: str) -> Path:
    """A cached directory with the files of some packages and of all that they depend on."""
    def fill(path: Path) -> None:
        _update(arch)
        plan = _apt("apt-get", arch, "install", "--simulate", "--no-install-recommends", *packages)
        needed = set(re.findall(r"^Inst (\S+)", plan, re.MULTILINE))
        unpack(packages + sorted(needed - set(packages)), arch, path)

    return once(f"sysroots/{packages[0]}-{arch}-{digest(packages)}", fill)
