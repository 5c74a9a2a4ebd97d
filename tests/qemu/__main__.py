# SPDX-License-Identifier: GPL-2.0
"""The rig's kernels and builds, for make and the shell."""

import argparse
import sys

from . import kernels, kunit, module, source
from .cache import RigError


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m qemu", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("source", help="print the path of the kernel source")
    headers = commands.add_parser("headers", help="print the path of a kernel's headers")
    headers.add_argument("kernel")
    build = commands.add_parser("build", help="build the driver, or for uml the KUnit suites")
    build.add_argument("kernel")
    build.add_argument("variables", nargs="*", help="for make, such as C=2")
    suites = commands.add_parser("kunit", help="run the KUnit suites in User-Mode Linux")
    suites.add_argument("filter", nargs="?", default="", help="a glob: SUITE or SUITE.TEST")
    arguments = parser.parse_args()

    try:
        if arguments.command == "source":
            print(source.tree())
        elif arguments.command == "headers":
            print(kernels.get(arguments.kernel).headers)
        elif arguments.command == "build" and arguments.kernel == "uml":
            kunit.build(*arguments.variables)
        elif arguments.command == "build":
            module.build(kernels.get(arguments.kernel), arguments.variables)
        else:
            kunit.run(arguments.filter)
    except RigError as error:
        sys.exit(str(error))


main()
