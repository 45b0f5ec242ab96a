// SPDX-License-Identifier: GPL-2.0-only
/* What the bus back ends share. */

#include <linux/err.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "bus.h"

/* Two machine cycles. The datasheet gives no figure; application notes give this one. */
#define BUSY_CLOCKS	32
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
 * @clock_hz: the module's oscillator
 *
 * No line is driven yet, since the chip may be without its supply.
 *
 * Return: the bus, managed by @pdev, or an ERR_PTR().
 */
struct t6963c_bus *t6963c_bus_get(struct platform_device *pdev, u32 clock_hz)
{
	bool gpio = device_property_present(&pdev->dev, "data-gpios");
	struct t6963c_bus *bus;

	if (gpio == device_property_present(&pdev->dev, "reg"))
		return ERR_PTR(dev_err_probe(&pdev->dev, -EINVAL,
					     "needs either data-gpios or reg, and not both\n"));

	bus = gpio ? t6963c_gpio_bus_get(pdev) : t6963c_mmio_bus_get(pdev);
	if (IS_ERR(bus))
		return bus;

	bus->busy_ns = DIV_ROUND_UP_ULL((u64)BUSY_CLOCKS * NSEC_PER_SEC, clock_hz);
	bus->tick_ns = measure_tick();

	return bus;
}

int t6963c_bus_set_lines(struct t6963c_bus *bus, enum t6963c_lines lines)
{
	return bus->ops->set_lines ? bus->ops->set_lines(bus, lines) : 0;
}
