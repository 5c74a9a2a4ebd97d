# SPDX-License-Identifier: GPL-2.0

.PHONY: coverage

GCOV_DATA = $(CACHE)/gcov

coverage: ## measure the driver's line coverage over the end-to-end tests; fails under 90 %
	$(call need,$(KERNEL_PACKAGES) $(GUEST_PACKAGES) $(PYTEST_PACKAGES))
	rm -rf "$(GCOV_DATA)"
	$(PY) -m qemu build debug GCOV_PROFILE=y
	$(E2E) --kernel debug --make GCOV_PROFILE=y --gcov="$(GCOV_DATA)"; \
		status=$$?; $(PY) -m gcov "$(GCOV_DATA)" && exit $$status
