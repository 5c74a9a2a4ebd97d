# SPDX-License-Identifier: GPL-2.0

PACKAGING_PYTEST := $(PY) -m pytest -c tests/packaging/pytest.ini
MATRIX_PACKAGES := $(KERNEL_PACKAGES) $(GUEST_PACKAGES) $(PYTEST_PACKAGES) \
	libssl-dev gcc-arm-linux-gnueabihf libc6-armhf-cross qemu-user
MATRIX_TESTS := $(patsubst %,tests/packaging/test_%.py,kernels built_in)
INSTALL_TESTS := tests/packaging/test_install.py
PACKAGING_TESTS := $(filter-out $(MATRIX_TESTS) $(INSTALL_TESTS), \
	$(sort $(wildcard tests/packaging/test_*.py)))

.PHONY: test-packaging test-install test-kernels test-kernels-quick test-kernels-packages

test-packaging: ## test the installed files, the package, the binding and the overlays
	$(call need,$(DEB_PACKAGES) $(PYTEST_PACKAGES) $(GUEST_PACKAGES) $(PI_PACKAGES) lintian \
		dt-schema python3-libfdt python3-yaml)
	$(PACKAGING_PYTEST) $(ARGS) $(PACKAGING_TESTS)

test-install: ## install, use and remove the driver in a Debian guest (slow)
	$(call need,$(DEB_PACKAGES) $(PYTEST_PACKAGES) $(GUEST_PACKAGES) e2fsprogs git \
		fakeroot mmdebstrap)
	$(PACKAGING_PYTEST) -v $(INSTALL_TESTS) $(ARGS)

test-kernels: ## compile for each kernel, architecture and configuration, and boot one (slow)
	$(call need,$(MATRIX_PACKAGES) gcc-aarch64-linux-gnu)
	$(PACKAGING_PYTEST) -v $(MATRIX_TESTS)

test-kernels-packages:
	$(call need,$(MATRIX_PACKAGES))

test-kernels-quick: test-kernels-packages ## the part of test-kernels that CI runs
	$(PACKAGING_PYTEST) -m quick $(MATRIX_TESTS)
