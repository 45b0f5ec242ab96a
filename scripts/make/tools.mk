# SPDX-License-Identifier: GPL-2.0-only

.PHONY: tools

tools: ## Build t6963ctl and its manual page, in build/t6963ctl/
	@[ ! -e /etc/debian_version ] || scripts/install-deps tools
	$(MAKE) -C tools/t6963ctl O=$(abspath $(BUILD))/t6963ctl
