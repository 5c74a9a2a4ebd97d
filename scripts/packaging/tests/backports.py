# SPDX-License-Identifier: GPL-2.0
"""Packages of the newest kernel that Debian has, fetched without installing them."""

import functools
import re
import shutil
import tempfile
from pathlib import Path

from qemu.cache import CACHE, RigError, locked, note, once, tool

SUITE = "trixie-backports"
KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"


def mirror(release: str = "bookworm") -> str:
    """Where this machine's apt gets a release of Debian from."""
    found = tool("apt-get", "indextargets", "--no-release-info", "--format", "$(REPO_URI)",
                 f"Release: {release}", "Component: main").split()
    if not found:
        raise RigError(f"apt has no source for Debian {release}")
    return found[0]


@functools.cache
def _configuration() -> Path:
    with locked(f"apt/{SUITE}") as state:
        (state / "lists/partial").mkdir(parents=True, exist_ok=True)
        (state / "status").touch()
        (state / "sources.list").write_text(f"deb [signed-by={KEYRING}] {mirror()} {SUITE} main\n")
        (state / "apt.conf").write_text(f"""
            #clear APT::Update::Post-Invoke;
            #clear APT::Update::Post-Invoke-Success;
            APT::Architectures {{ "amd64"; "arm64"; }};
            Acquire::Languages "none";
            Acquire::Retries "3";
            Dir::Etc::sourcelist "{state}/sources.list";
            Dir::Etc::sourceparts "/dev/null";
            Dir::State "{state}";
            Dir::State::status "{state}/status";
            Dir::Cache "{state}";
            """)
        tool("apt-get", "-c", state / "apt.conf", "update")
        return state / "apt.conf"


def _resolve(package: str, prefix: str) -> str:
    """The versioned package that a meta package stands for."""
    record = tool("apt-cache", "-c", _configuration(), "--no-all-versions", "show", package)
    found = re.search(rf"^Depends:.*?\b({prefix}\d\S*)", record, re.MULTILINE)
    if not found:
        raise RigError(f"{package} in {SUITE} does not depend on a {prefix}* package")
    return found[1]


def _unpack(package: str, into: Path) -> None:
    note(f"fetching {package} from {SUITE}")
    with tempfile.TemporaryDirectory(dir=CACHE) as downloads:
        tool("apt-get", "-c", _configuration(), "download", package, cwd=Path(downloads))
        tool("dpkg-deb", "-x", *Path(downloads).glob("*.deb"), into)


def source() -> Path:
    """The unpacked kernel source."""
    def fill(path: Path) -> None:
        package = _resolve("linux-source", "linux-source-")
        _unpack(package, path / "package")
        tool("tar", "-x", "-I", "xz -T0", "--strip-components=1", "-C", path,
             "-f", path / f"package/usr/src/{package}.tar.xz")
        shutil.rmtree(path / "package")

    return once(f"newest/{_resolve('linux-source', 'linux-source-')}", fill)


def flavour(kind: str, arch: str) -> Path:
    """The unpacked "headers" or "base" package of an architecture's stock kernel."""
    package = _resolve(f"linux-headers-{arch}:{arch}", "linux-headers-").replace("headers", kind)
    return once(f"newest/{package}", functools.partial(_unpack, f"{package}:{arch}"))
