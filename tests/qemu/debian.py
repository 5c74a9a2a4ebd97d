# SPDX-License-Identifier: GPL-2.0
"""Fetch Debian packages of any architecture without installing them.

apt runs with a private state folder, so root is not needed. Debian 12's packages come from the
machine's own sources, and those of a later suite from the same mirror.
"""

import re
import tempfile
import time
from pathlib import Path

from .cache import CACHE, RigError, digest, locked, note, once, tool

OWN, NEXT = "bookworm", "trixie"
KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
LISTS_LIFETIME_S = 3600


def mirror(release: str = OWN) -> str:
    """Where this machine's apt gets a release of Debian from."""
    found = tool("apt-get", "indextargets", "--no-release-info", "--format", "$(REPO_URI)",
                 f"Release: {release}", "Component: main").split()
    if not found:
        raise RigError(f"apt has no source for Debian {release}")
    return found[0]


def _entry(arch: str, suite: str) -> str:
    """How the cache's names tell the packages of one architecture and suite from the others."""
    return arch if suite == OWN else f"{suite}-{arch}"


def _apt(program: str, arch: str, suite: str, *arguments: str, cwd: Path | None = None) -> str:
    state = CACHE / "apt" / _entry(arch, suite)
    return tool(program, "-q", "-c", state / "apt.conf", *arguments, cwd=cwd)


def _sources(suite: str, state: Path) -> str:
    """The lines of apt.conf that put a suite in the place of the machine's own sources."""
    if suite == OWN:
        return ""
    (state / "sources.list").write_text(f"deb [signed-by={KEYRING}] {mirror()} {suite} main\n")
    return f"""
            APT::Default-Release "";
            Dir::Etc::sourcelist "{state}/sources.list";
            Dir::Etc::sourceparts "/dev/null";
            Dir::Etc::preferences "/dev/null";
            Dir::Etc::preferencesparts "/dev/null";
            """


def _update(arch: str, suite: str) -> None:
    with locked(f"apt/{_entry(arch, suite)}") as state:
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
            """ + _sources(suite, state))
        try:
            _apt("apt-get", arch, suite, "update")
        except RigError:
            # One unreachable third-party source must not hide Debian's own.
            if not any((state / "lists").glob("*_Packages*")):
                raise
        stamp.touch()


def depends(package: str, arch: str, pattern: str, suite: str = OWN) -> list[str]:
    """The direct dependencies of a package whose names start with a match of pattern."""
    _update(arch, suite)
    listing = _apt("apt-cache", arch, suite, "depends", package)
    names: list[str] = re.findall(rf"^ +Depends: ((?:{pattern})\S*)$", listing, re.MULTILINE)
    if not names and suite != OWN:
        raise RigError(f"{package} in {suite} depends on nothing that matches {pattern}")
    if not names:
        raise RigError(f"apt's sources have no {package} for {arch}; "
                       "Debian 12 with its security updates has it")
    return names


def kernel_packages(series: str, flavour: str, arch: str) -> tuple[str, str]:
    """The newest headers of a series such as 6.12, and the image that belongs to them.

    The meta packages will not do. They follow the signed image, and until that is published
    they depend on headers that the archive has dropped.
    """
    _update(arch, OWN)
    names = _apt("apt-cache", arch, OWN, "pkgnames", "linux-").split()
    pattern = rf"linux-headers-{re.escape(series)}\.[\d.-]+(\+deb\d+)?-{flavour}"
    found = [name for name in names if re.fullmatch(pattern, name)]
    if not found:
        raise RigError(f"apt's sources have no headers of Linux {series} for {arch}; "
                       "Debian 12 with its security updates has them")
    headers = max(found, key=lambda name: [int(number) for number in re.findall(r"\d+", name)])
    image = headers.replace("headers", "image")
    return headers, image if image in names else f"{image}-unsigned"


def unpack(packages: list[str], arch: str, into: Path, suite: str = OWN) -> None:
    """Download packages and unpack their files under a directory."""
    _update(arch, suite)
    note(f"fetching {packages[0]}{' and more' * (len(packages) > 1)} for {arch} from {suite}")
    with tempfile.TemporaryDirectory(dir=CACHE) as downloads:
        _apt("apt-get", arch, suite, "download", *packages, cwd=Path(downloads))
        for archive in Path(downloads).glob("*.deb"):
            tool("dpkg-deb", "-x", archive, into)


def sysroot(packages: list[str], arch: str, suite: str = OWN) -> Path:
    """A cached directory with the files of some packages and of all that they depend on."""
    def fill(path: Path) -> None:
        _update(arch, suite)
        plan = _apt("apt-get", arch, suite, "install", "--simulate", "--no-install-recommends",
                    *packages)
        needed = set(re.findall(r"^Inst (\S+)", plan, re.MULTILINE))
        unpack(packages + sorted(needed - set(packages)), arch, path, suite)

    return once(f"sysroots/{packages[0]}-{_entry(arch, suite)}-{digest(packages)}", fill)
