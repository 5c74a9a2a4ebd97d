# SPDX-License-Identifier: GPL-2.0
"""Sphinx's settings for "make docs"."""

import re
from pathlib import Path

project = "matrix-orbital"
author = copyright = "the matrix-orbital contributors"
release = re.findall(r'PACKAGE_VERSION="(.*)"',
                     (Path(__file__).parent.parent / "dkms.conf").read_text())[0]
highlight_language = "none"
