// SPDX-License-Identifier: GPL-2.0-only
/*
 * Find faults and mend them. Mending needs no commands of its own: doubt some of
 * the shadow, and the next plan sends what is missing. On a healthy panel that
 * only restates what the chip has, so nothing flickers.
 */

#include <linux/math64.h>
#include <linux/minmax.h>

#include "t6963c.h"

/* Checks to cover all the RAM in use: 4 s at the default interval. */
#define SLICES		16
/* On a slow bus a slice shrinks, so as not to hold up drawing for longer than this. */
#define MAX_SLICE_NS	(8 * NSEC_PER_MSEC)
#define MIN_SLICE	32
/* Unless something is seen to be wrong, one check in this many restates the registers. */
#define REGISTER_TURN	4
/* Checks take one part in this of the time at most, which keeps them under 2% of a CPU. */
#define DUTY		53

/* Two bytes to spoil. They are off the glass, unless the picture has scrolled to the very end. */
static u16 scratch_address(const struct t6963c *lcd)
{
	return lcd->ram_known ? lcd->ram_size / lcd->shadow.halves - 2 : 0;
}

static int learn_ram_size(struct t6963c *lcd)
{
	unsigned int size;
	int ret;

	t6963c_chip_begin(&lcd->chip);
	size = t6963c_chip_measure_ram(&lcd->chip, lcd->shadow.halves);
	/* A cable that came loose meanwhile would pass for a small RAM. */
	t6963c_chip_ping(&lcd->chip, 0);
	ret = t6963c_chip_end(&lcd->chip);
	if (ret)
		return ret;

	mutex_lock(&lcd->mutex);
	ret = t6963c_set_layout(lcd, lcd->layout.font_width, size);
	mutex_unlock(&lcd->mutex);
	lcd->ram_known = !ret;

	return ret;
}

/**
 * t6963c_connect() - take charge of a chip in any state
 * @lcd: the panel
 *
 * Leaves the display off and the shadow true, so that a flush does the rest.
 *
 * Return: 0, -ENOSPC if the RAM proves too small, or another negative errno if
 * the chip does not answer.
 */
int t6963c_connect(struct t6963c *lcd)
{
	struct t6963c_shadow *shadow = &lcd->shadow;
	struct t6963c_chip *chip = &lcd->chip;
	int ret;

	ret = t6963c_power_reset(lcd);
	if (ret)
		return ret;

	t6963c_chip_begin(chip);
	t6963c_chip_leave_auto(chip);
	t6963c_shadow_forget_registers(shadow);
	t6963c_shadow_darken(shadow, chip);
	if (chip->bus->readable) {
		t6963c_chip_ping(chip, scratch_address(lcd));
		t6963c_shadow_doubt(shadow, chip, 0, UINT_MAX);
	} else {
		t6963c_frame_forget(lcd);
	}

	ret = t6963c_chip_end(chip);
	if (!ret && !lcd->ram_known)
		ret = learn_ram_size(lcd);
	lcd->connected = !ret;

	return ret;
}

/* Counts the picture even while it is hidden, since it may be back before the sweep ends. */
static unsigned int slice_len(const struct t6963c *lcd)
{
	const struct t6963c_layout *layout = &lcd->frame.layout;
	unsigned int half = layout->glyphs_len + layout->text_len + layout->picture_len;
	unsigned int len = DIV_ROUND_UP(half * lcd->shadow.halves, SLICES);
	unsigned int byte_ns = lcd->check.byte_ns;

	return min_t(unsigned int, len, max_t(unsigned int, byte_ns ? MAX_SLICE_NS / byte_ns : 0,
					      MIN_SLICE));
}

/* Return: when the next check should start, or KTIME_MAX. */
ktime_t t6963c_check_due(struct t6963c *lcd)
{
	u64 interval = (u64)READ_ONCE(lcd->settings.check_interval_ms) * NSEC_PER_MSEC;
	u64 cost = (u64)lcd->check.byte_ns * lcd->check.transfers;

	return interval ? ktime_add_ns(lcd->check.last, max(interval, cost * DUTY)) : KTIME_MAX;
}

/* Check the next slice of the RAM, and mend all that is wrong. Errors are as from a flush. */
int t6963c_check(struct t6963c *lcd)
{
	struct t6963c_shadow *shadow = &lcd->shadow;
	struct t6963c_check *check = &lcd->check;
	struct t6963c_chip *chip = &lcd->chip;
	u64 transfers = chip->writes + chip->reads;
	unsigned int len = slice_len(lcd), wrong;
	ktime_t start = ktime_get();
	int ret;

	if (check->next_byte >= t6963c_shadow_size(shadow))
		check->next_byte = 0;

	chip->guard = true;
	t6963c_chip_begin(chip);
	t6963c_chip_leave_auto(chip);

	wrong = t6963c_shadow_doubt(shadow, chip, check->next_byte, len);
	check->next_byte += len;
	if (wrong) {
		/* Faults seldom keep to one slice. */
		t6963c_chip_ping(chip, scratch_address(lcd));
		wrong += t6963c_shadow_doubt(shadow, chip, 0, UINT_MAX);
	}

	if (wrong || !(check->turn++ % REGISTER_TURN))
		t6963c_shadow_forget_registers(shadow);
	if (wrong || !chip->bus->readable) {
		t6963c_shadow_plan(shadow, chip);
		t6963c_shadow_send(shadow, chip);
	} else {
		t6963c_shadow_send_registers(shadow, chip);
	}
	ret = t6963c_chip_end(chip);
	if (ret)
		return ret;

	lcd->stats.checks++;
	lcd->stats.wrong_bytes += wrong;

	/* Take the best time, since the others include whatever preempted us. */
	transfers = chip->writes + chip->reads - transfers;
	check->byte_ns = min_not_zero(check->byte_ns,
				      (unsigned int)div64_u64(ktime_sub(ktime_get(), start),
							      transfers));
	/* Mending is not idle work, and must not put off the next check. */
	if (!wrong)
		check->transfers = transfers;

	return 0;
}
