# SPDX-License-Identifier: GPL-2.0

.PHONY: test-kunit

test: test-kunit

test-kunit: ## run the KUnit suites, or those that match SUITE=
	$(call need,$(KERNEL_PACKAGES) cpio)
	$(PY) -m qemu kunit '$(SUITE)'
