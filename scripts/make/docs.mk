# SPDX-License-Identifier: GPL-2.0-only

.PHONY: docs

# Sphinx repeats no warning about a page that it has read before, so it reads them all afresh.
docs: ## Build the manual into build/docs/; a warning is an error
	@scripts/install-deps docs
	$(PYTHON) -m sphinx -q -E -W --keep-going -D version=$(VERSION) -D release=$(VERSION) \
		Documentation $(BUILD)/docs
