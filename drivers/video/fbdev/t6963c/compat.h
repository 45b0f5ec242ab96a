/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Every difference between the kernels that the driver builds on. Where it can,
 * this gives an old kernel the new interface. The HAVE_ macros are the results
 * of the tests in compat-probe.c.
 */
#ifndef T6963C_COMPAT_H
#define T6963C_COMPAT_H

#include <linux/fb.h>
#include <linux/gpio/consumer.h>
#include <linux/minmax.h>
#include <linux/mm.h>
#include <linux/pwm.h>
#include <linux/sysfs.h>
#include <linux/vmalloc.h>

#include "compat-features.h"

#ifndef HAVE_GPIOD_SET_STATUS
static inline int t6963c_gpiod_set_raw_value_cansleep(struct gpio_desc *desc, int value)
{
	gpiod_set_raw_value_cansleep(desc, value);

	return 0;
}

#define gpiod_set_raw_value_cansleep t6963c_gpiod_set_raw_value_cansleep
#endif

#ifndef HAVE_PWM_APPLY_MIGHT_SLEEP
#define pwm_apply_might_sleep pwm_apply_state
#endif

/* Binary attributes became const in two steps: in their callbacks, and in a group's list. */
#ifdef HAVE_CONST_BIN_ATTRIBUTE
#define t6963c_bin_attr_t const struct bin_attribute
#else
#define t6963c_bin_attr_t struct bin_attribute
#endif
#define t6963c_bin_list_t typeof_member(struct attribute_group, bin_attrs[0])

/*
 * Given more than fits, an old fb_sys_write() copies what it can, yet fails and
 * leaves the position alone. Asked for no more than fits, they all agree.
 */
static inline ssize_t t6963c_fb_sys_write(struct fb_info *info, const char __user *buf,
					  size_t count, loff_t *ppos)
{
	loff_t room = (loff_t)READ_ONCE(info->screen_size) - *ppos;

	return fb_sys_write(info, buf, room > 0 ? min_t(size_t, count, room) : count, ppos);
}

/*
 * Unless a row is a whole number of 32-bit words, an old sys_imageblit() steps
 * four rows at a time. Given one row, they all agree.
 */
static inline void t6963c_sys_imageblit(struct fb_info *info, const struct fb_image *image)
{
	struct fb_image row = *image;

	if (IS_ALIGNED(info->fix.line_length, sizeof(u32))) {
		sys_imageblit(info, image);
		return;
	}

	for (row.height = 1; row.dy < image->dy + image->height; row.dy++) {
		sys_imageblit(info, &row);
		row.data += image->depth == 1 ? BITS_TO_BYTES(image->width) : image->width;
	}
}

/*
 * Until it had mapping_wrprotect_range(), deferred io tied each page that was
 * mapped to the device file, and some versions untie only those that were
 * written. The page allocator rejects the others.
 */
static inline void t6963c_defio_release_pages(struct fb_info *info)
{
#ifndef HAVE_MAPPING_WRPROTECT_RANGE
	unsigned long offset;

	for (offset = 0; offset < info->fix.smem_len; offset += PAGE_SIZE)
		vmalloc_to_page(info->screen_buffer + offset)->mapping = NULL;
#endif
}

/* Hand over now the pages that deferred io is still gathering. */
static inline void t6963c_defio_flush(struct fb_info *info)
{
	flush_delayed_work(&info->deferred_work);
}

/* Without this, blanking the framebuffer would reach every backlight in the system. */
static inline void t6963c_fb_set_backlight(struct fb_info *info, struct backlight_device *backlight)
{
#if IS_ENABLED(CONFIG_FB_BACKLIGHT)
	info->bl_dev = backlight;
#endif
}

#endif
