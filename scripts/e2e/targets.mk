# SPDX-License-Identifier: GPL-2.0

.PHONY: test-e2e test-debug

# Guests spend much of their time waiting for the wire, so there are more than processors.
WORKERS ?= $(shell n=$$(($$(nproc) + 1)); echo $$((n < 8 ? n : 8)))
E2E = $(PY) -m pytest scripts/e2e -q -n $(WORKERS) --dist loadgroup $(ARGS)

test: test-e2e

test-e2e: ## run the end-to-end tests on Debian's kernels; ARGS= goes to pytest
	$(call need,$(GUEST_PACKAGES) $(PI_PACKAGES) $(PYTEST_PACKAGES))
	$(PY) -m qemu build 6.12
	$(E2E)

test-debug: ## run the end-to-end tests under KASAN, UBSAN, lockdep and kmemleak
	$(call need,$(KERNEL_PACKAGES) $(GUEST_PACKAGES) $(PYTEST_PACKAGES))
	$(PY) -m qemu build debug
	$(E2E) --kernel debug
