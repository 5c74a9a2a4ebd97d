# SPDX-License-Identifier: GPL-2.0
"""The driver in a QEMU guest, with an emulated display drawn in the terminal."""
