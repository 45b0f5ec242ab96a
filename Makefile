# SPDX-License-Identifier: GPL-2.0-only
#
# `make help` lists the targets. Each topic keeps its own in scripts/make/.

BUILD := build
DRIVER := drivers/video/fbdev/t6963c

# Debian's Python packages are invisible to any other python3 on the PATH.
# The warnings are of libfdt's bindings on Debian 13, and would follow the count of tests.
PYTHON := PYTHONPATH="$(CURDIR)/tools" PYTHONPYCACHEPREFIX="$(CURDIR)/$(BUILD)/pycache" \
	PYTHONWARNINGS='ignore:builtin type' /usr/bin/python3

MAKEFLAGS += --no-print-directory
.DELETE_ON_ERROR:
.PHONY: all clean help

all: module overlays ## Build the module and the overlays (KDIR, ARCH, CROSS_COMPILE)

include $(sort $(wildcard scripts/make/*.mk))

clean: ## Remove build/, but not the cache of downloads and the emulator
	rm -rf $(BUILD)

help: ## List the targets
	@sed -n 's/^\([a-z0-9-]*\):.*## /\1\t/p' $(MAKEFILE_LIST) | \
		awk -F '\t' '{ printf "  %-14s %s\n", $$1, $$2 }'
