# SPDX-License-Identifier: GPL-2.0
"""Checks that the driver and the emulator keep to their layers."""
