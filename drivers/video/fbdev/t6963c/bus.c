// SPDX-License-Identifier: GPL-2.0-only
/* What the bus back ends share. */

#include <linux/err.h>
#include <linux/gpio/consumer.h>
#include <linux/minmax.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "bus.h"
#include "compat.h"

#define TICK_SAMPLES	32

/* No call gives the clock's true step: ktime_get_resolution_ns() is that of timers. */
static unsigned int measure_tick(void)
{
	s64 tick = NSEC_PER_SEC;
	unsigned int i;

	for (i = 0; i < TICK_SAMPLES; i++) {
		ktime_t start = ktime_get(), now;

		do {
			now = ktime_get();
		} while (now == start);
		tick = min(tick, ktime_to_ns(ktime_sub(now, start)));
	}

	/* Readings are rounded down to whole nanoseconds. */
	return tick + 1;
}

/**
 * t6963c_bus_get() - claim the bus that the devicetree describes
 * @pdev: the panel
 * @busy_ns: the time for which the chip is busy after a transfer
 *
 * No line is driven yet, since the chip may be without its supply.
 *
 * Return: the bus, managed by @pdev, or an ERR_PTR().
 */
struct t6963c_bus *t6963c_bus_get(struct platform_device *pdev, unsigned int busy_ns)
{
	bool gpio = device_property_present(&pdev->dev, "data-gpios");
	struct t6963c_bus *bus;

	if (gpio == device_property_present(&pdev->dev, "reg"))
		return ERR_PTR(dev_err_probe(&pdev->dev, -EINVAL,
					     "needs either data-gpios or reg, and not both\n"));

	bus = gpio ? t6963c_gpio_bus_get(pdev) : t6963c_mmio_bus_get(pdev);
	if (IS_ERR(bus))
		return bus;

	bus->pace_ns = bus->readable ? 0 : busy_ns;
	bus->tick_ns = measure_tick();

	return bus;
}

int t6963c_bus_set_lines(struct t6963c_bus *bus, enum t6963c_lines lines)
{
	return bus->ops->set_lines ? bus->ops->set_lines(bus, lines) : 0;
}

/* Claim the line in the property NAME-gpios, if there is one, without driving it. */
int t6963c_get_line(struct device *dev, const char *name, struct gpio_desc **line)
{
	*line = devm_gpiod_get_optional(dev, name, GPIOD_ASIS);
	if (IS_ERR(*line))
		return dev_err_probe(dev, PTR_ERR(*line),
				     "%s-gpios must give a line that exists and is free\n", name);

	return 0;
}

/*
 * Set a control line, and note a time by which it has changed. Writes can be
 * posted, as over the Raspberry Pi 5's PCIe link, and would then bunch up in
 * spite of any delay; a read cannot pass them. Chips that sleep do not post.
 */
int t6963c_set_line(struct gpio_desc *line, bool active, ktime_t *when)
{
	int ret = gpiod_set_value_cansleep(line, active);

	if (!gpiod_cansleep(line))
		gpiod_get_raw_value(line);
	*when = ktime_get();

	return ret;
}
