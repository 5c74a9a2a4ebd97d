# SPDX-License-Identifier: GPL-2.0

.PHONY: tables test-tables

tables: ## make the character tables and the sheet of glyphs again
	$(call need,python3 unicode-data)
	cd scripts && $(PY) -m tables

test: test-tables

test-tables: ## test that those are current, and what they say
	$(call need,python3-pytest unicode-data)
	$(PY) -m pytest -q -p no:cacheprovider scripts/tables
