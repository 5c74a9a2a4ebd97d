# SPDX-License-Identifier: GPL-2.0
"""Makes the driver's character tables, and the manual's sheet of its glyphs."""
