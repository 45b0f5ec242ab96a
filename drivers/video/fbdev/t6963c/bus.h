/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef T6963C_BUS_H
#define T6963C_BUS_H

#include <linux/ktime.h>
#include <linux/processor.h>
#include <linux/types.h>

struct platform_device;
struct t6963c_bus;

/* The level of C/D. Reading the command port gives the status. */
enum t6963c_port {
	T6963C_DATA,
	T6963C_COMMAND,
};

/**
 * enum t6963c_lines - what the bus lines do between transfers
 * @T6963C_LINES_LOW: all at 0 V, for a chip without its supply
 * @T6963C_LINES_IDLE: the strobes and CE inactive, from whatever state
 * @T6963C_LINES_SELECTED: CE active, ready for transfers; from idle
 * @T6963C_LINES_DESELECTED: from there back to idle
 */
enum t6963c_lines {
	T6963C_LINES_LOW,
	T6963C_LINES_IDLE,
	T6963C_LINES_SELECTED,
	T6963C_LINES_DESELECTED,
};

/**
 * struct t6963c_bus_ops - single bus cycles, with the datasheet's timing
 * @set_lines: optional
 * @write: write a byte; on a write-only bus, &t6963c_bus.busy_ns after the last
 * @read: return a byte, of which only the bits in @mask need be right
 *
 * All may sleep, and return a negative errno on failure.
 */
struct t6963c_bus_ops {
	int (*set_lines)(struct t6963c_bus *bus, enum t6963c_lines lines);
	int (*write)(struct t6963c_bus *bus, enum t6963c_port port, u8 byte);
	int (*read)(struct t6963c_bus *bus, enum t6963c_port port, u8 mask);
};

/**
 * struct t6963c_bus - the wires to the chip
 * @ops: the back end
 * @readable: the chip can be read, so its status is polled
 * @busy_ns: the time that the chip needs after each transfer, by its clock
 * @tick_ns: the step in which ktime_get() advances
 * @now: the last reading of ktime_get(), which spares many a wait another
 */
struct t6963c_bus {
	const struct t6963c_bus_ops *ops;
	bool readable;
	unsigned int busy_ns;
	unsigned int tick_ns;
	ktime_t now;
};

/*
 * Spin until at least @ns have passed since ktime_get() returned @since.
 *
 * ndelay() will not do. It cannot count time that has already passed, and on
 * arm64 it rounds down to timer ticks, so that 80 ns can be nothing. A reading
 * of the clock can be a whole tick old, hence the margin.
 */
static inline void t6963c_bus_wait(struct t6963c_bus *bus, ktime_t since, unsigned int ns)
{
	ktime_t until = ktime_add_ns(since, ns + bus->tick_ns);

	while (ktime_before(bus->now, until)) {
		cpu_relax();
		bus->now = ktime_get();
	}
}

struct t6963c_bus *t6963c_bus_get(struct platform_device *pdev, u32 clock_hz);
int t6963c_bus_set_lines(struct t6963c_bus *bus, enum t6963c_lines lines);

struct t6963c_bus *t6963c_gpio_bus_get(struct platform_device *pdev);
struct t6963c_bus *t6963c_mmio_bus_get(struct platform_device *pdev);

#endif
