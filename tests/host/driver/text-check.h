/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TEXT_CHECK_H
#define TEXT_CHECK_H

#include "kernel.h"

bool check_text(const u8 *bytes, size_t len, unsigned int seed);

#endif
