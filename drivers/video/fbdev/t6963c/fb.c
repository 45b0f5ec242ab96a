// SPDX-License-Identifier: GPL-2.0-only
/*
 * The framebuffer device. Its operations only record what has changed: they run
 * under locks that the whole console shares, and some in atomic context.
 */

#include <linux/fb.h>
#include <linux/minmax.h>
#include <linux/module.h>
#include <linux/vmalloc.h>

#include "compat.h"
#include "t6963c.h"

/* After a quiet spell, give a program this long to finish its frame. */
#define GATHER_MS	8

/* All the pixels. */
struct t6963c_rect t6963c_fb_rect(const struct t6963c *lcd)
{
	const struct t6963c_glass *glass = &lcd->config.glass;

	if (lcd->config.rotation % 180)
		return (struct t6963c_rect) { .x2 = glass->height, .y2 = glass->width };

	return (struct t6963c_rect) { .x2 = glass->width, .y2 = glass->height };
}

static void record_damage(struct t6963c *lcd, struct t6963c_rect rect)
{
	struct t6963c_rect all = t6963c_fb_rect(lcd);
	unsigned long flags;

	rect.x2 = min(rect.x2, all.x2);
	rect.y2 = min(rect.y2, all.y2);

	spin_lock_irqsave(&lcd->lock, flags);
	t6963c_rect_add(&lcd->damage, rect);
	spin_unlock_irqrestore(&lcd->lock, flags);
}

/* Have these pixels sent to the panel soon. Callable from any context. */
void t6963c_fb_damage(struct t6963c *lcd, struct t6963c_rect rect)
{
	record_damage(lcd, rect);
	t6963c_update_request(lcd, GATHER_MS * NSEC_PER_MSEC);
}

/* The rows that a run of bytes touches. */
static struct t6963c_rect rows_of(struct fb_info *info, unsigned int offset, unsigned int len)
{
	unsigned int pitch = READ_ONCE(info->fix.line_length);

	return (struct t6963c_rect) {
		.y1 = offset / pitch, .x2 = UINT_MAX, .y2 = DIV_ROUND_UP(offset + len, pitch)
	};
}

static void damage_area(struct fb_info *info, u32 x, u32 y, u32 width, u32 height)
{
	t6963c_fb_damage(info->par, (struct t6963c_rect) { x, y, x + width, y + height });
}

/* Page faults wait for this to return, so it must not wait for the bus. */
static void t6963c_fb_deferred_io(struct fb_info *info, struct list_head *pagerefs)
{
	struct fb_deferred_io_pageref *pageref;

	list_for_each_entry(pageref, pagerefs, list)
		record_damage(info->par, rows_of(info, pageref->offset, PAGE_SIZE));

	/* Deferred io has done the gathering. */
	t6963c_update_request(info->par, 0);
}

static ssize_t t6963c_fb_write(struct fb_info *info, const char __user *buf, size_t count,
			       loff_t *ppos)
{
	loff_t offset = *ppos;
	ssize_t ret;

	/* fb_sys_write() would cut a large offset down to a long. */
	if (offset > info->fix.smem_len)
		return -EFBIG;

	ret = t6963c_fb_sys_write(info, buf, count, ppos);
	/* A copy that faults has zeroed the rest of its bytes. */
	if (ret > 0 || ret == -EFAULT)
		t6963c_fb_damage(info->par,
				 rows_of(info, offset, min_t(size_t, count, info->fix.smem_len)));

	return ret;
}

static void t6963c_fb_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	struct fb_fillrect plain = *rect;

	plain.color = t6963c_fb_console_colour(info, rect->color, rect->color);
	sys_fillrect(info, &plain);
	damage_area(info, rect->dx, rect->dy, rect->width, rect->height);
}

static void t6963c_fb_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	sys_copyarea(info, area);
	damage_area(info, area->dx, area->dy, area->width, area->height);
}

static void t6963c_fb_imageblit(struct fb_info *info, const struct fb_image *image)
{
	struct fb_image plain = *image;

	if (image->depth == 1) {
		plain.bg_color = t6963c_fb_console_colour(info, image->bg_color, image->bg_color);
		plain.fg_color = t6963c_fb_console_colour(info, image->bg_color, image->fg_color);
	}
	t6963c_sys_imageblit(info, &plain);
	damage_area(info, image->dx, image->dy, image->width, image->height);
}

static int t6963c_fb_blank(int blank, struct fb_info *info)
{
	struct t6963c *lcd = info->par;
	unsigned long flags;

	spin_lock_irqsave(&lcd->lock, flags);
	lcd->blanked = blank != FB_BLANK_UNBLANK;
	spin_unlock_irqrestore(&lcd->lock, flags);
	t6963c_update_request(lcd, 0);

	return 0;
}

/* The argument would choose a display. There is one, and some programs pass NULL. */
static int wait_for_vsync(struct fb_info *info)
{
	t6963c_defio_flush(info);

	return t6963c_update_wait(info->par);
}

static int t6963c_fb_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	int ret;

	if (cmd != FBIO_WAITFORVSYNC)
		return -ENOTTY;

	/* Others wait for this lock while they hold the console's. The open file keeps @info. */
	unlock_fb_info(info);
	ret = wait_for_vsync(info);
	lock_fb_info(info);

	return ret;
}

/* Unlike the above, called without the lock. */
static int t6963c_fb_compat_ioctl(struct fb_info *info, unsigned int cmd, unsigned long arg)
{
	return cmd == FBIO_WAITFORVSYNC ? wait_for_vsync(info) : -ENOIOCTLCMD;
}

static void t6963c_fb_destroy(struct fb_info *info)
{
	t6963c_put(info->par);
}

static const struct fb_ops t6963c_fb_ops = {
	.owner = THIS_MODULE,
	.fb_read = fb_sys_read,
	.fb_write = t6963c_fb_write,
	.fb_mmap = fb_deferred_io_mmap,
	.fb_check_var = t6963c_fb_check_var,
	.fb_set_par = t6963c_fb_set_par,
	.fb_setcmap = t6963c_fb_setcmap,
	.fb_blank = t6963c_fb_blank,
	.fb_fillrect = t6963c_fb_fillrect,
	.fb_copyarea = t6963c_fb_copyarea,
	.fb_imageblit = t6963c_fb_imageblit,
	.fb_ioctl = t6963c_fb_ioctl,
	.fb_compat_ioctl = t6963c_fb_compat_ioctl,
	.fb_destroy = t6963c_fb_destroy,
};

/* Allocate the framebuffer. Even after a failure, it is t6963c_fb_free() that cleans up. */
int t6963c_fb_init(struct t6963c *lcd)
{
	const struct t6963c_glass *glass = &lcd->config.glass;
	struct fb_info *info;
	int ret;

	info = framebuffer_alloc(0, lcd->dev);
	if (!info)
		return -ENOMEM;

	lcd->info = info;
	info->par = lcd;
	info->fbops = &t6963c_fb_ops;
	info->flags = FBINFO_VIRTFB | FBINFO_READS_FAST;
	info->skip_vt_switch = true;
	t6963c_fb_set_backlight(info, lcd->power.backlight);

	strscpy(info->fix.id, KBUILD_MODNAME, sizeof(info->fix.id));
	info->fix.type = FB_TYPE_PACKED_PIXELS;
	/* Always room for the deepest format, so that a mapping outlives a change of depth. */
	info->fix.smem_len = glass->width * glass->height * sizeof(u32);
	info->screen_buffer = vzalloc(info->fix.smem_len);
	if (!info->screen_buffer)
		return -ENOMEM;

	ret = t6963c_fb_init_mode(info);
	if (ret)
		return ret;

	lcd->defio.delay = msecs_to_jiffies(GATHER_MS);
	lcd->defio.deferred_io = t6963c_fb_deferred_io;
	info->fbdefio = &lcd->defio;
	ret = fb_deferred_io_init(info);
	if (ret)
		info->fbdefio = NULL;

	return ret;
}

void t6963c_fb_free(struct t6963c *lcd)
{
	struct fb_info *info = lcd->info;

	if (!info)
		return;

	if (info->fbdefio) {
		fb_deferred_io_cleanup(info);
		t6963c_defio_release_pages(info);
	}
	fb_dealloc_cmap(&info->cmap);
	vfree(info->screen_buffer);
	framebuffer_release(info);
}

static void t6963c_fb_unregister(void *info)
{
	unregister_framebuffer(info);
}

/* Publish /dev/fbN, until unbind. Those who have it open by then keep its memory. */
int t6963c_fb_register(struct t6963c *lcd)
{
	int ret;

	ret = register_framebuffer(lcd->info);
	if (ret)
		return dev_err_probe(lcd->dev, ret, "cannot register the framebuffer\n");

	kref_get(&lcd->ref);
	return devm_add_action_or_reset(lcd->dev, t6963c_fb_unregister, lcd->info);
}
