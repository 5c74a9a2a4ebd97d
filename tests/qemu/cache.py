# SPDX-License-Identifier: GPL-2.0
"""The cache outside the checkout, and how several processes share it."""

import contextlib
import fcntl
import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "matrix-orbital"
JOBS = f"-j{len(os.sched_getaffinity(0))}"


class RigError(Exception):
    """The rig cannot do what was asked; the message says why."""


def note(message: str) -> None:
    """Tell the user about a slow step."""
    print(f"  {message}", file=sys.stderr, flush=True)


def tool(*command: str | Path, cwd: Path | None = None) -> str:
    """Run a host program and return its output, which a failure puts in the exception."""
    # Variables given to the project's own make must not reach the kernel's.
    env = {name: value for name, value in os.environ.items()
           if name not in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "ARCH", "CROSS_COMPILE")}
    env.update(PATH=env.get("PATH", "/usr/bin") + ":/usr/sbin:/sbin", LC_ALL="C")
    done = subprocess.run(command, cwd=cwd, env=env, text=True, errors="replace",
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT)
    if done.returncode:
        raise RigError(f"{' '.join(map(str, command))} failed:\n{done.stdout[-8000:]}")
    return done.stdout


def digest(*parts: object) -> str:
    """A short key for the given values."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


@contextlib.contextmanager
def locked(name: str) -> Iterator[Path]:
    """Hold the lock of a cache entry, and give the entry's path."""
    path = CACHE / name
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(f"{path}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield path


def once(name: str, fill: Callable[[Path], object]) -> Path:
    """Return a cache directory, calling fill() on it unless an earlier call completed."""
    with locked(name) as path:
        if not (path / ".complete").exists():
            shutil.rmtree(path, ignore_errors=True)
            path.mkdir()
            fill(path)
            (path / ".complete").touch()
        return path
