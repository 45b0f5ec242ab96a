# SPDX-License-Identifier: GPL-2.0-only
SUITE_SRCS := $(wildcard tools/emulator/model/*.c) tests/host/model/host.c
SUITE_CFLAGS := -Itools/emulator/model
