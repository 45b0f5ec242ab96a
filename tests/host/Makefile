# SPDX-License-Identifier: GPL-2.0-only
#
# Builds the cmocka programs of one suite; pytest calls this and runs them (see conftest.py).
# From the top of the checkout: make -f tests/host/Makefile SUITE=name
#
# Each tests/host/SUITE/test_*.c is one program. build.mk beside it sets SUITE_SRCS,
# SUITE_CFLAGS and SUITE_LIBS.

ifeq ($(SUITE),)
$(error set SUITE to one of: $(patsubst tests/host/%/build.mk,%,$(wildcard tests/host/*/build.mk)))
endif

DIR := tests/host/$(SUITE)
OUT := build/host/$(SUITE)
PROGRAMS := $(patsubst $(DIR)/%.c,$(OUT)/%,$(wildcard $(DIR)/test_*.c))

.DELETE_ON_ERROR:
.PHONY: all
all: $(PROGRAMS)

include $(DIR)/build.mk

FLAGS := -std=gnu11 -O1 -g -Wall -Wextra -Wno-unused-parameter -Wno-sign-compare -Werror \
	 -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
OBJECTS := $(SUITE_SRCS:%.c=$(OUT)/%.o)

$(PROGRAMS): $(OUT)/%: $(OUT)/$(DIR)/%.o $(OBJECTS)
	$(CC) $(FLAGS) $(SUITE_CFLAGS) -o $@ $^ $(SUITE_LIBS) -lcmocka

$(OUT)/%.o: %.c $(DIR)/build.mk tests/host/Makefile
	@mkdir -p $(@D)
	$(CC) $(FLAGS) $(SUITE_CFLAGS) -MMD -MP -c -o $@ $<

-include $(OBJECTS:.o=.d) $(PROGRAMS:$(OUT)/%=$(OUT)/$(DIR)/%.d)
