# SPDX-License-Identifier: GPL-2.0

DEBDIR ?= $(CACHE)/deb

DEB_PACKAGES := build-essential debhelper dh-dkms device-tree-compiler

.PHONY: install uninstall deb

install: ## install the driver with DKMS, its udev rule, service and overlays; takes DESTDIR=
	@DESTDIR="$(DESTDIR)" NO_INSTALL="$(NO_INSTALL)" scripts/packaging/install.sh install

uninstall: ## remove all of that
	@DESTDIR="$(DESTDIR)" scripts/packaging/install.sh uninstall

deb: ## build a DKMS package and print its path; takes DEBDIR=
	$(call need,$(DEB_PACKAGES))
	@scripts/packaging/build-deb.sh "$(DEBDIR)"
