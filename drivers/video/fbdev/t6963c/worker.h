/* SPDX-License-Identifier: GPL-2.0-only */
/* What display.c shares with the worker. No front end includes this. */
#ifndef T6963C_WORKER_H
#define T6963C_WORKER_H

#include <linux/completion.h>
#include <linux/kref.h>
#include <linux/ktime.h>
#include <linux/mutex.h>
#include <linux/ratelimit.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "display.h"
#include "stats.h"

/**
 * struct t6963c_hold - keeps changes off the glass while more of them are to come
 * @until: when it ends
 * @limit: the latest that @until may become before those changes have had a flush
 */
struct t6963c_hold {
	ktime_t until, limit;
};

/**
 * struct t6963c_display - what a panel should show
 * @ref: held by the bound device, and by the sources, which may outlive it
 * @config: the panel and its wiring
 * @mutex: guards @frame; also held while pixels are read, but never on the bus
 * @frame: the settings and the text; at each flush the worker adds the pixels
 * @lock: guards the members from @pixels to @error; the console draws in atomic context
 * @pixels: of each source
 * @blanked: likewise
 * @has_master: a program is still using the DRM card, so a mere pan of the
 *	framebuffer must not take the glass away from it
 * @damage: pixels changed since the worker last looked
 * @flush_wanted: the time from which the sources want a flush, or KTIME_MAX
 * @frame_changed: the settings or the text want one, as soon as @text_hold has ended
 * @text_hold: meanwhile flushes take only the picture
 * @full_hold: meanwhile no flush begins
 * @flushes_begun: counts flushes, for those who wait for one
 * @flushes_ended: likewise
 * @error: -EIO while the panel is lost, -ENODEV after unbind, and otherwise 0
 * @work: the worker waits here
 * @flushed: t6963c_display_wait() waits here
 * @started: the worker has made its first attempt to connect
 * @dev: the device; like the members that follow, of no use after unbind
 * @log_limit: keeps a loose cable from filling the log
 * @worker: owns the members that follow, except while it is parked
 * @panel: the hardware
 * @panel_error: 0 if the chip has been set up and has not failed since, or else why not
 * @ram_size: as given or measured; 0 until then
 * @last_flush: when the last flush began
 * @last_check: when the last check was due
 * @stats: for debugfs
 */
struct t6963c_display {
	struct kref ref;
	struct t6963c_config config;

	struct mutex mutex; /* the settings and the text layer */
	struct t6963c_frame frame;

	spinlock_t lock; /* the sources, and requests to the worker */
	struct t6963c_pixels pixels[T6963C_SOURCES];
	bool blanked[T6963C_SOURCES], has_master;
	struct t6963c_rect damage;
	ktime_t flush_wanted;
	bool frame_changed;
	struct t6963c_hold text_hold, full_hold;
	u64 flushes_begun, flushes_ended;
	int error;

	wait_queue_head_t work, flushed;
	struct completion started;

	struct device *dev;
	struct ratelimit_state log_limit;
	struct task_struct *worker;
	struct t6963c_panel *panel;
	int panel_error;
	unsigned int ram_size;
	ktime_t last_flush, last_check;
	struct t6963c_stats stats;
};

static inline enum t6963c_source t6963c_shown_source(const struct t6963c_display *display)
{
	lockdep_assert_held(&display->lock);

	return display->pixels[T6963C_CARD].base ? T6963C_CARD : T6963C_FB;
}

int t6963c_lay_out(struct t6963c_display *display, unsigned int font, unsigned int ram_size);
int t6963c_worker_start(struct t6963c_display *display);

#endif
