// SPDX-License-Identifier: GPL-2.0-only
/*
 * The worker, which sends a display to its panel, and keeps it there.
 *
 * It is a thread rather than a work item because it spins for up to a frame
 * at a time, keeps deadlines finer than a jiffy, and may be given a priority.
 */

#include <linux/device.h>
#include <linux/err.h>
#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/sysfs.h>

#include "panel/panel.h"
#include "worker.h"

/* The time between two attempts to reach a lost panel, or to switch a part that failed. */
#define RETRY_MS	500
/* A check that a flush has delayed by up to this does not delay those that follow. */
#define CATCH_UP_MS	100
/* Checks may take this many parts in 10000 of the time: 2% of a CPU, less the cost of waking. */
#define CHECK_SHARE	198

/* Lay the RAM out anew, or log why the picture does not fit and change nothing. */
int t6963c_lay_out(struct t6963c_display *display, unsigned int font, unsigned int ram_size)
{
	const struct t6963c_glass *glass = &display->config.glass;
	int ret = t6963c_layout_init(&display->frame.layout, glass, font, ram_size);

	if (!ret) {
		t6963c_cgram_set_width(&display->frame.text.cgram, font);
		display->stats.ram_size = ram_size;
	} else if (__ratelimit(&display->log_limit)) {
		if (ram_size)
			dev_err(display->dev,
				"%ux%u dots at font %ux8 take %u bytes, but the RAM has %u (see toshiba,ram-size)\n",
				glass->width, glass->height, font,
				t6963c_layout_stride(glass, font) * glass->height, ram_size);
		else
			dev_err(display->dev,
				"no RAM for a lower half: the module is single scan, so leave out toshiba,dual-scan (dual)\n");
	}

	return ret;
}

/* Return: 0, -ENOSPC if the RAM proves too small, or an error from t6963c_panel_connect(). */
static int t6963c_worker_connect(struct t6963c_display *display)
{
	unsigned int ram_size = display->ram_size;
	int ret;

	ret = t6963c_panel_connect(display->panel, &ram_size);
	if (ret || display->ram_size)
		return ret;

	mutex_lock(&display->mutex);
	ret = t6963c_lay_out(display, display->frame.settings.font, ram_size);
	mutex_unlock(&display->mutex);
	if (!ret)
		display->ram_size = ram_size;

	return ret;
}

/*
 * Begin a flush by adding the pixels to the frame. Return: false if a hold has
 * begun since the flush fell due. A chip that has been set up anew does not wait.
 */
static bool t6963c_begin_flush(struct t6963c_display *display)
{
	struct t6963c_frame *frame = &display->frame;
	ktime_t now = ktime_get();

	lockdep_assert_held(&display->lock);

	if (ktime_before(now, display->full_hold.until) && !display->panel_error)
		return false;

	display->flushes_begun++;
	display->flush_wanted = KTIME_MAX;
	display->full_hold.limit = KTIME_MAX;
	frame->picture_only = ktime_before(now, display->text_hold.until);
	if (!frame->picture_only) {
		display->frame_changed = false;
		display->text_hold.limit = KTIME_MAX;
	}

	frame->pixels = display->pixels[t6963c_shown_source(display)];
	frame->blanked = display->blanked[t6963c_shown_source(display)];
	frame->damage = display->damage;
	display->damage = (struct t6963c_rect) {};

	return true;
}

static int t6963c_worker_send(struct t6963c_display *display)
{
	struct t6963c_frame *frame = &display->frame;
	struct t6963c_condition condition;
	bool begun;
	int ret;

	mutex_lock(&display->mutex);
	spin_lock_irq(&display->lock);
	begun = t6963c_begin_flush(display);
	spin_unlock_irq(&display->lock);
	if (begun)
		t6963c_panel_prepare(display->panel, frame);
	mutex_unlock(&display->mutex);
	if (!begun)
		return 0;

	ret = t6963c_panel_send(display->panel);

	condition = t6963c_panel_condition(display->panel);
	mutex_lock(&display->mutex);
	if (display->config.readable)
		frame->settings.byte_time_ns = condition.byte_ns;
	if (condition.loses_bytes) {
		frame->settings.pacing = T6963C_PACING_STATUS;
		dev_warn(display->dev, "the chip keeps losing bytes; pacing is now status\n");
	}
	mutex_unlock(&display->mutex);

	return ret;
}

static void t6963c_worker_report(struct t6963c_display *display, int error)
{
	sysfs_notify(&display->dev->kobj, NULL, "state");

	/* Too small a RAM and a dead supply have been logged by name. */
	if (error == -ENOSPC || error == -EHOSTDOWN || !__ratelimit(&display->log_limit))
		return;

	if (error)
		dev_warn(display->dev,
			 "no answer from the panel (%pe): check its 5 V supply, the cable, and CE, RD and RESET\n",
			 ERR_PTR(error));
	else
		dev_info(display->dev, "the panel answers again\n");
}

/* A single failure is worth a fresh start before the panel counts as lost. */
static void t6963c_worker_flush(struct t6963c_display *display)
{
	bool blanked, changed;
	int ret;

	display->last_flush = ktime_get();

	ret = display->panel_error ?: t6963c_worker_send(display);
	if (ret) {
		display->panel_error = ret;
		ret = t6963c_worker_connect(display) ?: t6963c_worker_send(display);
		display->stats.reconnects += !ret;
	}
	display->panel_error = ret;
	if (ret == -ECANCELED)
		return;

	spin_lock_irq(&display->lock);
	blanked = display->blanked[t6963c_shown_source(display)];
	spin_unlock_irq(&display->lock);
	t6963c_panel_light(display->panel, !blanked);

	spin_lock_irq(&display->lock);
	changed = !display->error != !ret;
	display->error = ret ? -EIO : 0;
	display->flushes_ended = display->flushes_begun;
	spin_unlock_irq(&display->lock);
	wake_up_all(&display->flushed);

	if (changed)
		t6963c_worker_report(display, ret);
}

static ktime_t t6963c_flush_due(struct t6963c_display *display)
{
	unsigned int rate = READ_ONCE(display->frame.settings.refresh_rate);
	ktime_t retry = ktime_add_ms(display->last_flush, RETRY_MS), due, held;
	unsigned long flags;

	if (display->error)
		return retry;

	spin_lock_irqsave(&display->lock, flags);
	due = display->frame_changed ? display->text_hold.until : KTIME_MAX;
	due = min(due, display->flush_wanted);
	held = display->full_hold.until;
	spin_unlock_irqrestore(&display->lock, flags);

	if (t6963c_panel_condition(display->panel).unsettled)
		due = min(due, retry);

	return max3(due, held, ktime_add_ns(display->last_flush, DIV_ROUND_UP(NSEC_PER_SEC, rate)));
}

static ktime_t t6963c_check_due(struct t6963c_display *display)
{
	u64 interval = (u64)READ_ONCE(display->frame.settings.check_interval_ms) * NSEC_PER_MSEC;
	u64 cost = t6963c_panel_condition(display->panel).check_ns;

	if (!interval || !display->flushes_begun || display->panel_error)
		return KTIME_MAX;

	return ktime_add_ns(display->last_check, max(interval, div_u64(cost * 10000, CHECK_SHARE)));
}

static ktime_t t6963c_next_due(struct t6963c_display *display)
{
	return min(t6963c_flush_due(display), t6963c_check_due(display));
}

/* A flush and a check that are both due run one after the other, so neither can starve. */
static void t6963c_worker_step(struct t6963c_display *display)
{
	ktime_t now = ktime_get(), due;

	if (!ktime_after(t6963c_flush_due(display), now))
		t6963c_worker_flush(display);

	due = t6963c_check_due(display);
	if (ktime_after(due, now))
		return;

	display->last_check = max(due, ktime_sub_ms(now, CATCH_UP_MS));
	display->panel_error = t6963c_panel_check(display->panel);
	if (display->panel_error)
		t6963c_worker_flush(display);
}

static int t6963c_worker(void *data)
{
	struct t6963c_display *display = data;

	display->panel_error = t6963c_worker_connect(display);
	display->last_check = ktime_get();
	complete(&display->started);

	while (!kthread_should_stop()) {
		ktime_t due = t6963c_next_due(display), left = ktime_sub(due, ktime_get());

		if (kthread_should_park()) {
			kthread_parkme();
			t6963c_worker_flush(display);
		} else if (left <= 0) {
			t6963c_worker_step(display);
		} else {
			wait_event_interruptible_hrtimeout(display->work,
							   kthread_should_stop() ||
							   kthread_should_park() ||
							   t6963c_next_due(display) < due,
							   due == KTIME_MAX ? KTIME_MAX : left);
		}
	}

	return 0;
}

static void t6963c_worker_stop(void *data)
{
	struct t6963c_display *display = data;

	t6963c_panel_interrupt(display->panel);
	kthread_stop(display->worker);

	spin_lock_irq(&display->lock);
	display->error = -ENODEV;
	spin_unlock_irq(&display->lock);
	wake_up_all(&display->flushed);
}

/* A panel that does not answer is no error: the worker will report it, and keep trying. */
int t6963c_worker_start(struct t6963c_display *display)
{
	int ret;

	display->worker = kthread_run(t6963c_worker, display, "t6963c/%s", dev_name(display->dev));
	if (IS_ERR(display->worker))
		return PTR_ERR(display->worker);

	/* It then sleeps until the first flush is asked for. */
	wait_for_completion(&display->started);
	ret = devm_add_action_or_reset(display->dev, t6963c_worker_stop, display);

	return display->panel_error == -ENOSPC ? -ENOSPC : ret;
}
