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
#include <linux/minmax.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "bus.h"
#include "compat.h"
#include "line.h"

#define CD_SETUP_NS	100
#define STROBE_NS	80	/* also the data set-up, which counts to the strobe's end */
#define ACCESS_NS	150
#define HOLD_NS		50	/* the longest of C/D hold, data hold and output hold */

/* Steps by which the first status read moves. Their ratio is how seldom it is too early. */
#define POLL_SOONER_NS	1
#define POLL_LATER_NS	24

/**
 * struct t6963c_gpio_bus - a bus on GPIO lines
 * @bus: the common part
 * @data: D0 to D7
 * @cd: C/D
 * @rd: RD, if it is wired
 * @strobe: WR, or CE if WR is tied low
 * @select: CE, unless it is tied low or is @strobe
 * @inverted: the data lines that are active low
 * @slow_data: a data line is behind a chip that sleeps, such as an expander
 * @port: the state of @cd
 * @driving: the data lines are outputs
 * @polls: status reads since the last transfer
 * @poll_after_ns: how long after a transfer the first of them comes
 */
struct t6963c_gpio_bus {
	struct t6963c_bus bus;
	struct gpio_descs *data;
	struct t6963c_line cd, rd, strobe, select;
	u8 inverted;
	bool slow_data;
	enum t6963c_port port;
	bool driving;
	unsigned int polls;
	int poll_after_ns;
};

static struct t6963c_gpio_bus *to_gpio(struct t6963c_bus *bus)
{
	return container_of(bus, struct t6963c_gpio_bus, bus);
}

static ktime_t last_cycle(const struct t6963c_gpio_bus *gpio)
{
	return max(gpio->strobe.changed, gpio->rd.changed);
}

/* Let the last cycle finish, and turn to @port. */
static int begin_cycle(struct t6963c_gpio_bus *gpio, enum t6963c_port port)
{
	t6963c_bus_wait(&gpio->bus, last_cycle(gpio), HOLD_NS);
	if (gpio->port == port)
		return 0;

	gpio->port = port;
	return t6963c_line_set(&gpio->cd, &gpio->bus, port == T6963C_COMMAND);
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
	int ret;

	ret = begin_cycle(gpio, port) ?: put_data(gpio, byte);
	if (ret)
		return ret;

	gpio->polls = 0;
	t6963c_line_wait(&gpio->cd, bus, CD_SETUP_NS);
	if (!bus->readable)
		t6963c_line_wait(&gpio->strobe, bus, bus->busy_ns);

	ret = t6963c_line_set(&gpio->strobe, bus, true);
	t6963c_line_wait(&gpio->strobe, bus, STROBE_NS);

	return t6963c_line_set(&gpio->strobe, bus, false) ?: ret;
}

/*
 * A status read takes a good part of the chip's busy time, so one that starts
 * just too early is costly. Aim the first at the moment when the chip turns
 * ready, and learn that moment from the misses: it may be sooner than we assume.
 */
static void aim_poll(struct t6963c_gpio_bus *gpio)
{
	gpio->polls++;
	if (gpio->polls == 1) {
		t6963c_bus_wait(&gpio->bus, last_cycle(gpio), gpio->poll_after_ns);
		gpio->poll_after_ns = max(gpio->poll_after_ns - POLL_SOONER_NS, 0);
	} else if (gpio->polls == 2 && gpio->poll_after_ns < (int)gpio->bus.busy_ns) {
		gpio->poll_after_ns += POLL_LATER_NS;
	}
}

static int t6963c_gpio_read(struct t6963c_bus *bus, enum t6963c_port port, u8 mask)
{
	struct t6963c_gpio_bus *gpio = to_gpio(bus);
	int ret;

	ret = begin_cycle(gpio, port);
	if (!ret && gpio->driving)
		ret = release_data(gpio);
	if (ret)
		return ret;

	if (port == T6963C_COMMAND)
		aim_poll(gpio);
	else
		gpio->polls = 0;
	t6963c_line_wait(&gpio->cd, bus, CD_SETUP_NS);

	ret = t6963c_line_set(&gpio->rd, bus, true);
	t6963c_line_wait(&gpio->rd, bus, ACCESS_NS);
	ret = ret ?: get_data(gpio, mask);

	return t6963c_line_set(&gpio->rd, bus, false) ?: ret;
}

/* RD comes late, or the chip would drive against the data lines. */
static int lower_lines(struct t6963c_gpio_bus *gpio)
{
	return gpiod_direction_output_raw(gpio->cd.desc, 0) ?:
	       seize_data(gpio, 0) ?:
	       gpiod_direction_output_raw(gpio->strobe.desc, 0) ?:
	       gpiod_direction_output_raw(gpio->rd.desc, 0) ?:
	       gpiod_direction_output_raw(gpio->select.desc, 0);
}

/* Assumes nothing of the lines: they may be as at boot, or as a failed transfer left them. */
static int idle_lines(struct t6963c_gpio_bus *gpio)
{
	struct t6963c_bus *bus = &gpio->bus;
	int ret;

	ret = t6963c_line_idle(&gpio->select, bus) ?: t6963c_line_idle(&gpio->rd, bus) ?:
	      t6963c_line_idle(&gpio->strobe, bus);
	if (ret)
		return ret;

	t6963c_bus_wait(bus, last_cycle(gpio), HOLD_NS);
	gpio->port = T6963C_DATA;

	return t6963c_line_idle(&gpio->cd, bus) ?:
	       (bus->readable ? release_data(gpio) : seize_data(gpio, 0));
}

/* Not every kernel tells when an expander fails to set a line. All tell when it fails to read. */
static int probe_expanders(struct t6963c_gpio_bus *gpio)
{
	int ret = gpio->slow_data ? get_data(gpio, 0xff) : 0;

	if (ret >= 0 && gpiod_cansleep(gpio->strobe.desc))
		ret = gpiod_get_raw_value_cansleep(gpio->strobe.desc);

	return min(ret, 0);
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
		return t6963c_line_set(&gpio->select, bus, lines == T6963C_LINES_SELECTED) ?:
		       probe_expanders(gpio);
	}
}

static const struct t6963c_bus_ops t6963c_gpio_ops = {
	.set_lines = t6963c_gpio_set_lines,
	.write = t6963c_gpio_write,
	.read = t6963c_gpio_read,
};

static int get_control_lines(struct device *dev, struct t6963c_gpio_bus *gpio)
{
	int ret;

	ret = t6963c_line_get(&gpio->cd, dev, "cd") ?:
	      t6963c_line_get(&gpio->rd, dev, "rd") ?:
	      t6963c_line_get(&gpio->strobe, dev, "wr") ?:
	      t6963c_line_get(&gpio->select, dev, "ce");
	if (ret)
		return ret;

	if (!gpio->cd.desc)
		return dev_err_probe(dev, -EINVAL, "cd-gpios is missing; it must give C/D\n");
	if (!gpio->strobe.desc && !gpio->select.desc)
		return dev_err_probe(dev, -EINVAL, "needs wr-gpios, ce-gpios or both\n");
	if (gpio->rd.desc && !gpio->strobe.desc)
		return dev_err_probe(dev, -EINVAL,
				     "rd-gpios needs wr-gpios: with WR tied low, every cycle writes\n");
	if (gpio->rd.desc && device_property_read_bool(dev, "write-only"))
		return dev_err_probe(dev, -EINVAL, "rd-gpios and write-only exclude each other\n");

	if (!gpio->strobe.desc)
		swap(gpio->strobe, gpio->select);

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
	gpio->bus.readable = gpio->rd.desc;

	return &gpio->bus;
}
