# SPDX-License-Identifier: GPL-2.0

.PHONY: tables

tables: ## make the character tables and the sheet of glyphs again
	$(call need,python3 unicode-data)
	cd scripts && $(PY) -m tables
