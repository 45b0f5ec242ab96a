// SPDX-License-Identifier: GPL-2.0-only
/* Read the panel's description, and refuse one that the chip cannot drive. */

#include <linux/device.h>
#include <linux/log2.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/sizes.h>

#include "t6963c.h"

#define MIN_CLOCK_HZ	400000
#define RATED_CLOCK_HZ	5500000
/* Modules are sold with faster crystals. This is what the largest panel would need. */
#define MAX_CLOCK_HZ	20000000
#define MAX_SIZE_MM	1000

/* Leaves *@value as it is if the property is absent. */
static int read_number(struct device *dev, const char *name, u32 min, u32 max, u32 step, u32 *value)
{
	if (!device_property_present(dev, name))
		return 0;

	if (device_property_count_u32(dev, name) != 1 || device_property_read_u32(dev, name, value))
		return dev_err_probe(dev, -EINVAL, "%s must be one number, from %u to %u\n",
				     name, min, max);
	if (*value < min || *value > max)
		return dev_err_probe(dev, -EINVAL, "%s is %u; it must be from %u to %u\n",
				     name, *value, min, max);
	if (*value % step)
		return dev_err_probe(dev, -EINVAL, "%s is %u; it must be a multiple of %u\n",
				     name, *value, step);

	return 0;
}

static int read_glass(struct device *dev, struct t6963c_glass *glass)
{
	unsigned int halves = device_property_read_bool(dev, "toshiba,dual-scan") ? 2 : 1;
	int ret;

	*glass = (struct t6963c_glass) { .width = 240, .height = 128, .halves = halves };

	ret = read_number(dev, "toshiba,width", 8, T6963C_MAX_COLUMNS * T6963C_MAX_FONT_WIDTH, 1,
			  &glass->width) ?:
	      read_number(dev, "toshiba,height", T6963C_FONT_HEIGHT, 2 * T6963C_MAX_HALF_HEIGHT,
			  T6963C_FONT_HEIGHT * halves, &glass->height);
	if (ret)
		return ret;

	if (glass->height > T6963C_MAX_HALF_HEIGHT * halves)
		return dev_err_probe(dev, -EINVAL,
				     "toshiba,height is %u; over %u it needs toshiba,dual-scan\n",
				     glass->height, T6963C_MAX_HALF_HEIGHT);

	return 0;
}

/*
 * The datasheet's oscillator: 128 clocks a cell at 60 Hz, with the columns and
 * lines that the chip can be strapped to. A narrow font may need more columns,
 * but many modules keep their crystal, and too slow a guess only costs speed.
 */
static u32 default_clock(const struct t6963c_glass *glass)
{
	unsigned int stride = t6963c_layout_stride(glass, T6963C_MAX_FONT_WIDTH);
	unsigned int columns = stride <= 32 ? 32 : stride <= 40 ? 40 : stride <= 64 ? 64 : 80;
	unsigned int lines = round_up(glass->height / T6963C_FONT_HEIGHT, 2);

	return clamp_t(u32, 60 * 128 * columns * lines, MIN_CLOCK_HZ, RATED_CLOCK_HZ);
}

int t6963c_read_properties(struct t6963c *lcd)
{
	struct t6963c_config *config = &lcd->config;
	struct device *dev = lcd->dev;
	int ret;

	ret = read_glass(dev, &config->glass);
	if (ret)
		return ret;

	config->inverted = device_property_read_bool(dev, "toshiba,inverted");
	config->font_width = T6963C_MAX_FONT_WIDTH;
	config->clock_hz = default_clock(&config->glass);

	ret = read_number(dev, "toshiba,font-width", T6963C_MIN_FONT_WIDTH, T6963C_MAX_FONT_WIDTH,
			  1, &config->font_width) ?:
	      read_number(dev, "toshiba,ram-size", SZ_2K, T6963C_MAX_RAM, 1, &config->ram_size) ?:
	      read_number(dev, "clock-frequency", MIN_CLOCK_HZ, MAX_CLOCK_HZ, 1,
			  &config->clock_hz) ?:
	      read_number(dev, "rotation", 0, 270, 90, &config->rotation) ?:
	      read_number(dev, "width-mm", 0, MAX_SIZE_MM, 1, &config->width_mm) ?:
	      read_number(dev, "height-mm", 0, MAX_SIZE_MM, 1, &config->height_mm);
	if (ret)
		return ret;

	if (config->ram_size && !is_power_of_2(config->ram_size))
		return dev_err_probe(dev, -EINVAL,
				     "toshiba,ram-size is %u; it must be a power of two\n",
				     config->ram_size);
	if (config->clock_hz > RATED_CLOCK_HZ)
		dev_notice(dev, "clock-frequency is %u, past the chip's rated %u\n",
			   config->clock_hz, RATED_CLOCK_HZ);

	return 0;
}

/* Lay the RAM out anew, or log why the picture does not fit and change nothing. */
int t6963c_set_layout(struct t6963c *lcd, unsigned int font_width, unsigned int ram_size)
{
	const struct t6963c_glass *glass = &lcd->config.glass;
	unsigned int stride = t6963c_layout_stride(glass, font_width);
	int ret;

	lockdep_assert_held(&lcd->mutex);

	ret = t6963c_layout_init(&lcd->layout, glass, font_width, ram_size);
	if (ret == -E2BIG)
		dev_err(lcd->dev,
			"toshiba,width %u at toshiba,font-width %u takes %u columns; the chip has %u\n",
			glass->width, font_width, stride, T6963C_MAX_COLUMNS);
	else if (ret && __ratelimit(&lcd->log_limit))
		dev_err(lcd->dev,
			"%ux%u dots at font %ux8 take %u bytes, but the RAM has %u (see toshiba,ram-size)\n",
			glass->width, glass->height, font_width, stride * glass->height, ram_size);
	else if (!ret)
		lcd->ram_size = ram_size;

	return ret;
}
