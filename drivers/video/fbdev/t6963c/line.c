// SPDX-License-Identifier: GPL-2.0-only
/*
 * GPIO lines with timed edges. An edge falls somewhere inside a gpiolib call,
 * which may take less than the datasheet's 80 ns or many times more:
 *
 *   |<---- call ---->|<- wait ->|<---- call ---->|
 *   ________                             ________
 *           |___________________________|
 *
 * So two edges are a whole call further apart than the wait, which can be that
 * much shorter. We count the quickest call yet: whatever slows one down only
 * adds to the gap.
 *
 * That fails where writes are posted over a long link, such as the Raspberry
 * Pi 5's PCIe. They arrive after the call, and can bunch up in spite of any
 * wait. There we read the line back, since a read cannot pass a write, and then
 * wait in full.
 */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/minmax.h>

#include "line.h"

#define SAMPLES		32
/* A read that takes this much longer than a write has left the SoC. PCIe takes about 1 us. */
#define FAR_NS		250

/* Claim the line in the property NAME-gpios, if there is one, without driving it. */
int t6963c_line_get(struct t6963c_line *line, struct device *dev, const char *name)
{
	struct gpio_desc *desc = devm_gpiod_get_optional(dev, name, GPIOD_ASIS);

	if (IS_ERR(desc))
		return dev_err_probe(dev, PTR_ERR(desc),
				     "%s-gpios must give a line that exists and is free\n", name);

	*line = (struct t6963c_line) { desc, desc && gpiod_is_active_low(desc) };

	return 0;
}

static void measure(struct t6963c_line *line, struct t6963c_bus *bus)
{
	s64 read_ns = S64_MAX;
	unsigned int i;

	line->posted = false;
	line->call_ns = S64_MAX;
	for (i = 0; i < SAMPLES; i++) {
		ktime_t before = ktime_get();

		gpiod_get_raw_value(line->desc);
		bus->now = ktime_get();
		read_ns = min(read_ns, ktime_sub(bus->now, before));
		t6963c_line_set(line, bus, false);
	}

	line->posted = read_ns > line->call_ns + FAR_NS;
	if (line->posted)
		line->call_ns = 0;
}

/* Make the line an inactive output, whatever it was. Must come before t6963c_line_set(). */
int t6963c_line_idle(struct t6963c_line *line, struct t6963c_bus *bus)
{
	int ret;

	ret = gpiod_direction_output(line->desc, 0);
	if (ret || !line->desc)
		return ret;

	/* A chip that sleeps has finished when the call returns, and is too slow to tune. */
	if (!gpiod_cansleep(line->desc))
		measure(line, bus);

	return t6963c_line_set(line, bus, false);
}
