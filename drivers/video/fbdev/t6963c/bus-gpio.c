// SPDX-License-Identifier: GPL-2.0-only
/*
 * The chip's 8080-style bus, made by hand on GPIO lines.
 *
 *          ___ _______________________________ ___
 *   C/D    ___X_______________________________X___
 *             |<- set-up ->|<- strobe ->|<hold>|
 *          ________________              _________
 *   WR, RD                 |____________|
 *
 * CE stays active for a whole update, unless WR is tied low and CE is the write
 * strobe. All times are minimums, so being preempted anywhere does no harm.
 */

#include <linux/bitops.h>
#include <linux/err.h>
#include <linux/gpio/consumer.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "bus.h"
#include "compat.h"

#define CD_SETUP_NS	100
#define STROBE_NS	80	/* also the data set-up, which counts to the strobe's end */
#define ACCESS_NS	150
#define HOLD_NS		50	/* the longest of C/D hold, data hold and output hold */

/**
 * struct t6963c_gpio_bus - a bus on GPIO lines
 * @bus: the common part
 * @data: D0 to D7
 * @cd: C/D
 * @rd: RD, or NULL
 * @strobe: WR, or CE if WR is tied low
 * @select: CE, or NULL if it is tied low or is @strobe
 * @inverted: the data lines that are active low
 * @slow_data: a data line is behind a chip that sleeps, such as an expander
 * @port: the state of @cd
 * @port_since: when it was set
 * @driving: the data lines are outputs
 */
struct t6963c_gpio_bus {
	struct t6963c_bus bus;
	struct gpio_descs *data;
	struct gpio_desc *cd, *rd, *strobe, *select;
	u8 inverted;
	bool slow_data;
	enum t6963c_port port;
	ktime_t port_since;
	bool driving;
};

static struct t6963c_gpio_bus *to_gpio(struct t6963c_bus *bus)
{
	return container_of(bus, struct t6963c_gpio_bus, bus);
}

/* Let the last cycle finish, and turn to @port. */
static int begin_cycle(struct t6963c_gpio_bus *gpio, enum t6963c_port port)
{
	t6963c_bus_wait(&gpio->bus, gpio->bus.last_cycle, HOLD_NS);
	if (gpio->port == port)
		return 0;

	gpio->port = port;
	return t6963c_set_line(gpio->cd, port == T6963C_COMMAND, &gpio->port_since);
}

static int release_data(struct t6963c_gpio_bus *gpio)
{
	int i, ret = 0;

	for (i = 0; i < BITS_PER_BYTE && !ret; i++)
		ret = gpiod_direction_input(gpio->data->desc[i]);
	gpio->driving = ret;

	return ret;
}

/* The raw call skips the pin configuration, which would cost more than the rest of the cycle. */
static int seize_data(struct t6963c_gpio_bus *gpio, u8 levels)
{
	int i, ret = 0;

	gpio->driving = true;
	for (i = 0; i < BITS_PER_BYTE && !ret; i++)
		ret = gpiod_direction_output_raw(gpio->data->desc[i], levels >> i & 1);

	return ret;
}

static int put_data(struct t6963c_gpio_bus *gpio, u8 byte)
{
	unsigned long bits = byte;

	if (!gpio->driving)
		return seize_data(gpio, byte ^ gpio->inverted);

	return gpiod_set_array_value_cansleep(BITS_PER_BYTE, gpio->data->desc, gpio->data->info,
					      &bits);
}

/* An expander gives all lines in one transfer; elsewhere each line is its own cost. */
static int get_data(struct t6963c_gpio_bus *gpio, unsigned long mask)
{
	unsigned long bits = 0;
	int i, ret;

	if (gpio->slow_data) {
		ret = gpiod_get_array_value_cansleep(BITS_PER_BYTE, gpio->data->desc,
						     gpio->data->info, &bits);
		return ret ?: bits;
	}

	for_each_set_bit(i, &mask, BITS_PER_BYTE) {
		ret = gpiod_get_raw_value(gpio->data->desc[i]);
		if (ret < 0)
			return ret;
		bits |= ret << i;
	}

	return bits ^ gpio->inverted;
}

static int t6963c_gpio_write(struct t6963c_bus *bus, enum t6963c_port port, u8 byte)
{
	struct t6963c_gpio_bus *gpio = to_gpio(bus);
	ktime_t strobed;
	int ret;

	ret = begin_cycle(gpio, port) ?: put_data(gpio, byte);
	if (ret)
		return ret;

	t6963c_bus_wait(bus, gpio->port_since, CD_SETUP_NS);
	if (bus->pace_ns)
		t6963c_bus_wait(bus, bus->last_cycle, bus->pace_ns);

	ret = t6963c_set_line(gpio->strobe, true, &strobed);
	t6963c_bus_wait(bus, strobed, STROBE_NS);

	return t6963c_set_line(gpio->strobe, false, &bus->last_cycle) ?: ret;
}

static int t6963c_gpio_read(struct t6963c_bus *bus, enum t6963c_port port, u8 mask)
{
	struct t6963c_gpio_bus *gpio = to_gpio(bus);
	ktime_t strobed;
	int ret;

	ret = begin_cycle(gpio, port);
	if (!ret && gpio->driving)
		ret = release_data(gpio);
	if (ret)
		return ret;

	t6963c_bus_wait(bus, gpio->port_since, CD_SETUP_NS);
	ret = t6963c_set_line(gpio->rd, true, &strobed);
	t6963c_bus_wait(bus, strobed, ACCESS_NS);
	ret = ret ?: get_data(gpio, mask);

	return t6963c_set_line(gpio->rd, false, &bus->last_cycle) ?: ret;
}

/* RD comes late, or the chip would drive against the data lines. */
static int lower_lines(struct t6963c_gpio_bus *gpio)
{
	return gpiod_direction_output_raw(gpio->cd, 0) ?:
	       seize_data(gpio, 0) ?:
	       gpiod_direction_output_raw(gpio->strobe, 0) ?:
	       gpiod_direction_output_raw(gpio->rd, 0) ?:
	       gpiod_direction_output_raw(gpio->select, 0);
}

/* Assumes nothing of the lines: they may be as at boot, or as a failed transfer left them. */
static int idle_lines(struct t6963c_gpio_bus *gpio)
{
	int ret;

	ret = gpiod_direction_output(gpio->select, 0) ?:
	      gpiod_direction_output(gpio->rd, 0) ?:
	      gpiod_direction_output(gpio->strobe, 0);
	if (ret)
		return ret;

	t6963c_bus_wait(&gpio->bus, ktime_get(), HOLD_NS);
	gpio->port = T6963C_DATA;

	return gpiod_direction_output(gpio->cd, 0) ?:
	       t6963c_set_line(gpio->cd, false, &gpio->port_since) ?:
	       (gpio->rd ? release_data(gpio) : seize_data(gpio, 0));
}

static int t6963c_gpio_set_lines(struct t6963c_bus *bus, enum t6963c_lines lines)
{
	struct t6963c_gpio_bus *gpio = to_gpio(bus);

	switch (lines) {
	case T6963C_LINES_LOW:
		return lower_lines(gpio);
	case T6963C_LINES_IDLE:
		return idle_lines(gpio);
	default:
		return gpiod_set_value_cansleep(gpio->select, lines == T6963C_LINES_SELECTED);
	}
}

static const struct t6963c_bus_ops t6963c_gpio_ops = {
	.set_lines = t6963c_gpio_set_lines,
	.write = t6963c_gpio_write,
	.read = t6963c_gpio_read,
};

static int get_control_lines(struct device *dev, struct t6963c_gpio_bus *gpio)
{
	struct gpio_desc *wr, *ce;
	int ret;

	ret = t6963c_get_line(dev, "cd", &gpio->cd) ?: t6963c_get_line(dev, "rd", &gpio->rd) ?:
	      t6963c_get_line(dev, "wr", &wr) ?: t6963c_get_line(dev, "ce", &ce);
	if (ret)
		return ret;

	if (!gpio->cd)
		return dev_err_probe(dev, -EINVAL, "cd-gpios is missing; it must give C/D\n");
	if (!wr && !ce)
		return dev_err_probe(dev, -EINVAL, "needs wr-gpios, ce-gpios or both\n");
	if (gpio->rd && !wr)
		return dev_err_probe(dev, -EINVAL,
				     "rd-gpios needs wr-gpios: with WR tied low, every cycle writes\n");
	if (gpio->rd && device_property_read_bool(dev, "write-only"))
		return dev_err_probe(dev, -EINVAL, "rd-gpios and write-only exclude each other\n");

	gpio->strobe = wr ?: ce;
	gpio->select = wr ? ce : NULL;

	return 0;
}

static int get_data_lines(struct device *dev, struct t6963c_gpio_bus *gpio)
{
	unsigned int i;

	gpio->data = devm_gpiod_get_array(dev, "data", GPIOD_ASIS);
	if (IS_ERR(gpio->data))
		return dev_err_probe(dev, PTR_ERR(gpio->data),
				     "data-gpios must give 8 lines that exist and are free\n");
	if (gpio->data->ndescs != BITS_PER_BYTE)
		return dev_err_probe(dev, -EINVAL, "data-gpios has %u lines; it must have 8\n",
				     gpio->data->ndescs);

	for (i = 0; i < BITS_PER_BYTE; i++) {
		gpio->inverted |= gpiod_is_active_low(gpio->data->desc[i]) << i;
		gpio->slow_data |= gpiod_cansleep(gpio->data->desc[i]);
	}

	return 0;
}

struct t6963c_bus *t6963c_gpio_bus_get(struct platform_device *pdev)
{
	struct t6963c_gpio_bus *gpio;
	int ret;

	gpio = devm_kzalloc(&pdev->dev, sizeof(*gpio), GFP_KERNEL);
	if (!gpio)
		return ERR_PTR(-ENOMEM);

	ret = get_control_lines(&pdev->dev, gpio) ?: get_data_lines(&pdev->dev, gpio);
	if (ret)
		return ERR_PTR(ret);

	gpio->bus.ops = &t6963c_gpio_ops;
	gpio->bus.readable = gpio->rd;

	return &gpio->bus;
}
