/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef T6963C_LINE_H
#define T6963C_LINE_H

#include <linux/gpio/consumer.h>

#include "clock.h"
#include "compat.h"

/**
 * struct t6963c_line - a GPIO output whose edges are timed
 * @desc: the line, or NULL if it is not wired
 * @posted: a write may still be on its way when the call returns
 * @changed: from t6963c_clock_mark(), once its last edge had happened
 */
struct t6963c_line {
	struct gpio_desc *desc;
	bool posted;
	ktime_t changed;
};

int t6963c_line_get(struct t6963c_line *line, struct device *dev, const char *name);
int t6963c_line_drive(struct t6963c_line *line, bool active);

/*
 * Writes to a GPIO controller can arrive late and bunch up in spite of any wait
 * between them, above all over the Raspberry Pi 5's PCIe. A read cannot pass a
 * write, so an edge has happened once its line has been read back.
 */
static __always_inline void t6963c_line_settle(struct t6963c_line *line)
{
	if (line->posted)
		gpiod_get_raw_value(line->desc);
	line->changed = t6963c_clock_mark();
}

/* Change a line that t6963c_line_drive() has made an output. */
static __always_inline int t6963c_line_set(struct t6963c_line *line, bool active)
{
	/* The first is the same but for a chance to reschedule, which would widen the strobe. */
	int ret = line->posted ? gpiod_set_value(line->desc, active) :
				 gpiod_set_value_cansleep(line->desc, active);

	t6963c_line_settle(line);

	return ret;
}

#endif
