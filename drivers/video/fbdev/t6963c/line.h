/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef T6963C_LINE_H
#define T6963C_LINE_H

#include <linux/gpio/consumer.h>
#include <linux/minmax.h>

#include "bus.h"
#include "compat.h"

/**
 * struct t6963c_line - a GPIO output whose edges are timed
 * @desc: the line, or NULL if it is not wired
 * @active_low: from the devicetree
 * @posted: writes to it must be flushed
 * @call_ns: the least time that setting it has taken, or 0 if that is not to be relied on
 * @changed: the time from which a wait after its last edge counts
 */
struct t6963c_line {
	struct gpio_desc *desc;
	bool active_low;
	bool posted;
	s64 call_ns;
	ktime_t changed;
};

int t6963c_line_get(struct t6963c_line *line, struct device *dev, const char *name);
int t6963c_line_idle(struct t6963c_line *line, struct t6963c_bus *bus);

/* Inline, because a polled bus makes five of these between ready and the next byte. */
static __always_inline int t6963c_line_set(struct t6963c_line *line, struct t6963c_bus *bus,
					   bool active)
{
	ktime_t now;
	int ret;

	ret = gpiod_set_raw_value_cansleep(line->desc, active ^ line->active_low);
	if (line->posted)
		gpiod_get_raw_value(line->desc);

	/* Taking the least again follows the CPU as it speeds up. */
	now = ktime_get();
	line->call_ns = min(line->call_ns, ktime_sub(now, bus->now));
	line->changed = ktime_sub(now, line->call_ns);
	bus->now = now;

	return ret;
}

/* Keep the next access to any GPIO at least @ns after this line's last edge. */
static inline void t6963c_line_wait(const struct t6963c_line *line, struct t6963c_bus *bus,
				    unsigned int ns)
{
	t6963c_bus_wait(bus, line->changed, ns);
}

#endif
