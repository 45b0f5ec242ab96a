/* SPDX-License-Identifier: GPL-2.0-only */
/* Every difference between the kernels that the driver builds on. */
#ifndef T6963C_COMPAT_H
#define T6963C_COMPAT_H

#include <linux/fb.h>
#include <linux/gpio/consumer.h>
#include <linux/mm.h>
#include <linux/vmalloc.h>

/*
 * Deferred io ties each page that is mapped to the device file, but unties
 * only those that were written. The page allocator rejects the others.
 */
static inline void t6963c_defio_release_pages(struct fb_info *info)
{
	unsigned long offset;

	for (offset = 0; offset < info->fix.smem_len; offset += PAGE_SIZE)
		vmalloc_to_page(info->screen_buffer + offset)->mapping = NULL;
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
