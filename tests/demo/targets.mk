# SPDX-License-Identifier: GPL-2.0

.PHONY: demo

demo: ## try the driver in QEMU; takes MODEL=, LINK= (uart, usb, tty or i2c) and PROGRAM=lcdd
	$(call need,$(GUEST_PACKAGES))
	@$(PY) -m demo $(addprefix --model=,$(MODEL)) $(addprefix --link=,$(LINK)) \
		$(addprefix --program=,$(PROGRAM))
