/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Minimum times that hold on any clock source.
 *
 * ndelay() will not do. It cannot count time that has already passed, and on
 * arm64 it rounds down to timer ticks, so that 80 ns can be nothing. Nor is one
 * reading of the clock enough, since it can be a whole tick old. The first that
 * differs from it is later than all that came before, whatever the tick.
 *
 * The raw clock is used because NTP can hurry the other by a tenth.
 */
#ifndef T6963C_CLOCK_H
#define T6963C_CLOCK_H

#include <linux/delay.h>
#include <linux/math.h>
#include <linux/processor.h>
#include <linux/timekeeping.h>

/* A clock that stands still for this many readings is too coarse to wait on. */
#define T6963C_CLOCK_READINGS	64

/* Return: a time by which all that has been done so far had happened, or 0 if none is to be had. */
static inline ktime_t t6963c_clock_mark(void)
{
	ktime_t first = ktime_get_raw();
	unsigned int i;

	for (i = 0; i < T6963C_CLOCK_READINGS; i++) {
		ktime_t now = ktime_get_raw();

		if (now != first)
			return now;
	}

	return 0;
}

/* Spin until at least @ns after @mark. Return: a time that has passed, or 0 if @mark is 0. */
static inline ktime_t t6963c_clock_wait(ktime_t mark, unsigned int ns)
{
	ktime_t now = mark;

	/* udelay() too may count a tick of its timer that has all but passed. */
	if (!mark && ns)
		udelay(DIV_ROUND_UP(ns, NSEC_PER_USEC) + 1);

	while (mark && ktime_sub(now, mark) < ns) {
		cpu_relax();
		now = ktime_get_raw();
	}

	return now;
}

#endif
