# SPDX-License-Identifier: GPL-2.0-only

FUZZER := $(BUILD)/host/driver/fuzz-text
FUZZ_SECONDS := 60

.PHONY: fuzz

fuzz: ## Fuzz the parser of the sysfs file `text` (FUZZ_SECONDS)
	@scripts/install-deps fuzz
	@$(MAKE) -s -f tests/host/Makefile SUITE=driver $(FUZZER)
	@mkdir -p $(FUZZER)-corpus
	$(FUZZER) -max_total_time=$(FUZZ_SECONDS) -artifact_prefix=$(FUZZER)- $(FUZZER)-corpus
