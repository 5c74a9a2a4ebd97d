# SPDX-License-Identifier: GPL-2.0

.PHONY: test-tables

test: test-tables

test-tables: ## test that the character tables are current, and what they say
	$(call need,python3-pytest unicode-data)
	cd scripts && $(PY) -m pytest -q -p no:cacheprovider ../tests/tables
