/* SPDX-License-Identifier: GPL-2.0-only */
/* The little of the kernel that the pure files use. build.mk gives it their headers' names. */
#ifndef TEST_KERNEL_H
#define TEST_KERNEL_H

#include <asm-generic/errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define u8	uint8_t
#define u16	uint16_t
#define u32	uint32_t
#define u64	uint64_t

#define BIT(n)			(1UL << (n))
#define GENMASK(high, low)	((2UL << (high)) - BIT(low))
#define DIV_ROUND_UP(n, d)	({ __auto_type _d = (d); ((n) + _d - 1) / _d; })
#define min(a, b)		({ __auto_type _a = (a); __auto_type _b = (b); _a < _b ? _a : _b; })
#define max(a, b)		({ __auto_type _a = (a); __auto_type _b = (b); _a > _b ? _a : _b; })
#define min_t(type, a, b)	({ type _x = (a), _y = (b); _x < _y ? _x : _y; })
#define max_t(type, a, b)	({ type _x = (a), _y = (b); _x > _y ? _x : _y; })

static inline bool is_power_of_2(unsigned long n)
{
	return n && !(n & (n - 1));
}

static inline const void *memchr_inv(const void *start, int value, size_t count)
{
	for (const u8 *byte = start; count--; byte++)
		if (*byte != value)
			return byte;

	return NULL;
}

static inline void memset16(u16 *words, u16 value, size_t count)
{
	while (count--)
		*words++ = value;
}

#endif
