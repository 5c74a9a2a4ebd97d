# SPDX-License-Identifier: GPL-2.0
"""Fail on a circle between files, and on a call, include or import that the layers forbid."""

import sys

from qemu import charlcd, kernels
from qemu.cache import CHECKOUT, RigError

from . import edges, layers

DRIVER = "drivers/auxdisplay/matrix-orbital"


def main() -> None:
    driver, emulator = CHECKOUT / DRIVER, CHECKOUT / "tests/emulator"
    try:
        # Only the build for the charlcd core has every file.
        built = charlcd.build_directory(kernels.get("6.12")) / DRIVER
        in_driver = [*edges.includes(driver), *edges.symbols(driver, built)]
        to_kernel = list(edges.kernel_headers(driver, built))
    except RigError as error:
        sys.exit(str(error))
    in_emulator = list(edges.imports(emulator))

    faults = [*layers.faults(layers.DRIVER, edges.c_files(driver), in_driver + to_kernel),
              *layers.faults(layers.EMULATOR, [path.name for path in emulator.glob("*.py")],
                             in_emulator)]
    if faults:
        sys.exit("\n".join(faults))
    print(f"the driver's {len(in_driver)} edges and the emulator's {len(in_emulator)} "
          "keep to their layers")


main()
