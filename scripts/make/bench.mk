# SPDX-License-Identifier: GPL-2.0-only

.PHONY: bench

bench: ## Measure bytes, time, memory and recovery in the emulator (PARTS)
	@scripts/install-deps rig bench
	@echo '==> Measuring (about 20 minutes for all the parts)'
	@$(PYTHON) tests/bench $(PARTS)
