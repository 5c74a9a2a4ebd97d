# SPDX-License-Identifier: GPL-2.0

.PHONY: test-e2e test-newest test-debug test-debug-quick debug-kernel debug-kernel-packages

# Guests spend much of their time waiting for the wire, so there are more than processors.
# On the debug kernel they compute more, and there are fewer.
GUESTS = $(if $(filter test-e2e test-newest,$@),$$(nproc) * 3,$$(nproc) + 1)
WORKERS ?= $(shell n=$$(($(GUESTS))); echo $$((n < 8 ? n : 8)))
E2E = $(PY) -m pytest tests/e2e -q -n $(WORKERS) --dist loadgroup $(SCOPE) $(ARGS)

test: test-e2e

test-e2e: ## run the end-to-end tests on Debian's kernels; ARGS= goes to pytest
	$(call need,$(GUEST_PACKAGES) $(PI_PACKAGES) $(PYTEST_PACKAGES))
	$(PY) -m qemu build 6.12
	$(E2E)

test-newest: ## run the quick end-to-end tests on Debian's newest kernel; not part of CI
	$(call need,$(GUEST_PACKAGES) $(PYTEST_PACKAGES))
	$(PY) -m qemu build newest
	$(E2E) --quick --kernel newest

debug-kernel-packages:
	$(call need,$(KERNEL_PACKAGES))

debug-kernel: debug-kernel-packages
	$(PY) -m qemu headers debug

test-debug: ## run the end-to-end tests under KASAN, UBSAN, lockdep and kmemleak (slow)
test-debug: SCOPE := --cycles 200

test-debug-quick: ## the part of test-debug that CI runs, which takes each path once
test-debug-quick: SCOPE := --quick

test-debug test-debug-quick: debug-kernel
	$(call need,$(GUEST_PACKAGES) $(PYTEST_PACKAGES))
	$(PY) -m qemu build debug
	$(E2E) --kernel debug
