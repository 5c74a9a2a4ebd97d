# SPDX-License-Identifier: GPL-2.0
"""The emulator against the manuals, and against clients from other projects."""
