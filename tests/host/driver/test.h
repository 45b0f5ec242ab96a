/* SPDX-License-Identifier: GPL-2.0-only */
/* What the driver's host tests share. */
#ifndef TEST_H
#define TEST_H

#include <setjmp.h>
#include <stdarg.h>

#include "kernel.h"

#include <cmocka.h>

/* A number below @limit. Each test calls srandom(), so that it is the same every time. */
static inline unsigned int below(unsigned int limit)
{
	return random() % limit;
}

static inline void randomise(u8 *bytes, size_t len)
{
	while (len--)
		*bytes++ = random();
}

#endif
