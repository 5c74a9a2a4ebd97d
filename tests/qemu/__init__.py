# SPDX-License-Identifier: GPL-2.0
"""The rig: kernels, module builds and QEMU guests wired to emulated displays."""
