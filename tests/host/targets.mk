# SPDX-License-Identifier: GPL-2.0

# Checkouts share the cache, so each builds in a folder of its own.
HOST_DIR = $(CACHE)/host/$(shell pwd -P | sha256sum | cut -c -12)
HOST_PACKAGES := gcc libc6-dev

# $(call host_make,FOLDER) in a recipe runs tests/host/Makefile, and locks the folder meanwhile.
host_make = mkdir -p $(HOST_DIR)/$(1) && MAKEFLAGS= flock $(HOST_DIR)/$(1) \
	make -ksrR -j"$$(nproc)" --no-print-directory -f tests/host/Makefile OUT=$(HOST_DIR)/$(1)

.PHONY: test-host test-host-runner

test: test-host test-host-runner

test-host: ## run the pure KUnit suites on the host in seconds, or those that match SUITE=
	$(call need,$(HOST_PACKAGES))
	@$(call host_make,suites) run SUITE='$(SUITE)' \
		$(if $(SUITE_OBJECTS),SUITE_OBJECTS='$(SUITE_OBJECTS)')

test-host-runner: ## check that test-host fails when it should
	$(call need,$(HOST_PACKAGES) python3-pytest)
	$(PY) -m pytest -q -p no:cacheprovider tests/host
