# SPDX-License-Identifier: GPL-2.0
"""Run the suites in kunit/ as a module in User-Mode Linux."""

import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from . import initramfs, kernels, klog, module, source, userland
from .cache import RigError

TIMEOUT_S = 600
INIT = """#!/bin/busybox sh
for module in /*.ko; do
    /bin/busybox insmod $module || exit
done
/bin/busybox poweroff -f
"""


def build(*variables: str) -> dict[str, bytes]:
    """The suites as modules. They take in the benchmark's workloads."""
    return module.build(kernels.get("uml"), variables, "kunit",
                        (*module.DRIVER_SOURCES, "tests/bench/workloads"))


def powered_down(console: str, status: int) -> bool:
    """Whether the kernel ran to its end, which it does only after the last suite.

    UML 6.12 aborts if a timer tick is pending when it halts: its main() delivers the tick to a
    kernel that is gone. That says nothing about the suites.
    """
    return "reboot: Power down" in console.splitlines() and status in (0, -signal.SIGABRT)


def _boot(pattern: str) -> str:
    kernel = kernels.get("uml")
    modules = build()
    with tempfile.TemporaryDirectory(prefix="matrix-orbital-") as scratch:
        root = Path(scratch, "root")
        shutil.copytree(userland.from_packages(initramfs.PACKAGES, ["bin/busybox"], "amd64"), root)
        for name, image in modules.items():
            (root / name).write_bytes(image)
        (root / "init").write_text(INIT)
        (root / "init").chmod(0o755)
        # UML signals its whole process group when it ends.
        done = subprocess.run(
            ["timeout", str(TIMEOUT_S), kernel.image, "mem=256M", "con=null", "con0=null,fd:1",
             f"initrd={initramfs.pack(root)}", f"uml_dir={scratch}",
             f"kunit.filter_glob={pattern or '*'}"],
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            text=True, errors="replace", start_new_session=True)
    if not powered_down(done.stdout, done.returncode):
        raise RigError(f"{done.stdout}\nUser-Mode Linux ended with status {done.returncode}")
    return done.stdout


def run(pattern: str = "") -> None:
    """Print the results; raise unless tests ran, all passed and the kernel reported no bug."""
    console = _boot(pattern)
    # Before that, the kernel reports that it has no suites built in.
    results = console.partition("Run /init")[2]
    parsed = subprocess.run([sys.executable, "-B", source.tree() / "tools/testing/kunit/kunit.py",
                             "parse"], input=results, text=True)
    lines = console.splitlines()
    bad = [line for line in lines if line.lstrip().startswith("not ok") or "# SKIP" in line]
    bad += klog.reports(lines)
    if parsed.returncode or bad:
        raise RigError("\n".join([console, "KUnit failed:", *bad]))
