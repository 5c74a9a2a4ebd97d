# SPDX-License-Identifier: GPL-2.0

.PHONY: test-emulator

test: test-emulator

test-emulator: ## test the emulator against the manuals, LCDd and lcd4linux
	$(call need,python3-pytest)
	$(PY) -m pytest -q -p no:cacheprovider tests/emulator/tests
