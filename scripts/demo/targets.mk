# SPDX-License-Identifier: GPL-2.0

.PHONY: demo

demo: ## try the driver in QEMU; MODEL= names the display, LINK= is uart, usb, tty or i2c
	$(call need,$(GUEST_PACKAGES))
	@$(PY) -m demo $(addprefix --model=,$(MODEL)) $(addprefix --link=,$(LINK))
