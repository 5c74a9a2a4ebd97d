# SPDX-License-Identifier: GPL-2.0
"""The benchmark. Documentation/performance.rst has its method and the figures of one run."""
