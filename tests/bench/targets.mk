# SPDX-License-Identifier: GPL-2.0

.PHONY: bench

bench: ## measure the driver beside LCDd, lcd4linux and a plain tty; PARTS= chooses
	$(call need,$(GUEST_PACKAGES))
	$(PY) -m bench $(PARTS)
