# SPDX-License-Identifier: GPL-2.0-only

TEST_GROUPS := rig $(basename $(notdir $(wildcard scripts/packages/test*.txt)))
PYTEST = $(PYTHON) -m pytest $(if $(KERNEL),--kernel=$(KERNEL)) $(PYTEST_ARGS)

.PHONY: test test-full test-host test-deps

test: test-deps ## Run the host and guest tests (KERNEL, PYTEST_ARGS)
	@T6963C_KERNEL=$(KERNEL) $(PYTHON) -m rig.prepare
	@echo '==> Running the tests (about 5 minutes on two cores)'
	@$(PYTEST) -m 'not full'

test-full: test-deps ## Run every test, the long ones too
	@T6963C_KERNEL=$(KERNEL) $(PYTHON) -m rig.prepare
	@echo '==> Running all the tests (about 15 minutes on two cores)'
	@$(PYTEST)

test-host: test-deps ## Run the tests that need no emulator (SUITE)
	@$(PYTEST) -n0 -m 'not full' tests/host/$(SUITE)

test-deps:
	@scripts/install-deps $(TEST_GROUPS)
