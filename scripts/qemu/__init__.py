# SPDX-License-Identifier: GPL-2.0
"""The bench: kernels, module builds and QEMU guests wired to emulated displays."""
