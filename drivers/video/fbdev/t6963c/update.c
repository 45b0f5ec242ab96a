// SPDX-License-Identifier: GPL-2.0-only
/*
 * The worker: when to flush and to check, and what to do when that fails.
 *
 * It is a thread rather than a work item because it spins for up to a frame at
 * a time, keeps deadlines finer than a jiffy, and may be given a priority.
 */

#include <linux/device.h>
#include <linux/kthread.h>
#include <linux/minmax.h>
#include <linux/sysfs.h>

#include "t6963c.h"

/* The least time between two attempts to reach a lost panel. */
#define RETRY_NS	(500 * NSEC_PER_MSEC)
/* A check that a flush has delayed by up to this does not delay those that follow. */
#define CATCH_UP_NS	(100 * NSEC_PER_MSEC)

/* Ask for a flush, no sooner than in @delay_ns. Callable from any context. */
void t6963c_update_request(struct t6963c *lcd, unsigned int delay_ns)
{
	unsigned long flags;
	bool sooner = false;

	spin_lock_irqsave(&lcd->lock, flags);
	if (!delay_ns || lcd->flush_wanted == KTIME_MAX) {
		ktime_t when = ktime_add_ns(ktime_get(), delay_ns);

		sooner = ktime_before(when, lcd->flush_wanted);
		if (sooner)
			lcd->flush_wanted = when;
	}
	spin_unlock_irqrestore(&lcd->lock, flags);

	/* Without a delay, this may be a new rate or interval, which moves the deadlines. */
	if (sooner || !delay_ns)
		wake_up(&lcd->work);
}

/* Return: 0 once flush number @flush has ended, -EBUSY until then, or why it will not. */
static int flush_result(struct t6963c *lcd, u64 flush)
{
	int ret;

	spin_lock_irq(&lcd->lock);
	if (lcd->gone)
		ret = -ENODEV;
	else if (lcd->lost)
		ret = -EIO;
	else
		ret = lcd->flushes_ended < flush ? -EBUSY : 0;
	spin_unlock_irq(&lcd->lock);

	return ret;
}

/* Wait until all that was asked for so far has been sent. That takes a flush, even an empty one. */
int t6963c_update_wait(struct t6963c *lcd)
{
	u64 flush;
	int ret;

	spin_lock_irq(&lcd->lock);
	flush = lcd->flushes_begun + 1;
	spin_unlock_irq(&lcd->lock);
	t6963c_update_request(lcd, 0);

	return wait_event_interruptible(lcd->flushed,
					(ret = flush_result(lcd, flush)) != -EBUSY) ?: ret;
}

static ktime_t flush_due(struct t6963c *lcd)
{
	unsigned int period = DIV_ROUND_UP(NSEC_PER_SEC, READ_ONCE(lcd->settings.refresh_rate));
	unsigned long flags;
	ktime_t wanted;

	spin_lock_irqsave(&lcd->lock, flags);
	wanted = lcd->flush_wanted;
	spin_unlock_irqrestore(&lcd->lock, flags);

	return max(wanted, ktime_add_ns(lcd->last_flush, period));
}

static ktime_t next_due(struct t6963c *lcd)
{
	ktime_t due = min(flush_due(lcd), t6963c_check_due(lcd));

	return lcd->lost ? max(due, ktime_add_ns(lcd->last_flush, RETRY_NS)) : due;
}

static void report_state(struct t6963c *lcd, int error)
{
	sysfs_notify(&lcd->dev->kobj, NULL, "state");

	/* Too small a RAM has been logged with its numbers. */
	if (error == -ENOSPC || !__ratelimit(&lcd->log_limit))
		return;

	if (error)
		dev_warn(lcd->dev,
			 "no answer from the panel (%pe): check its 5 V supply, the cable, and CE, RD and RESET\n",
			 ERR_PTR(error));
	else
		dev_info(lcd->dev, "the panel answers again\n");
}

/* A single failure is worth a fresh start before the panel counts as lost. */
static void flush(struct t6963c *lcd)
{
	bool blanked, changed;
	int ret = -ENOTCONN;

	spin_lock_irq(&lcd->lock);
	lcd->flush_wanted = KTIME_MAX;
	lcd->flushes_begun++;
	blanked = lcd->blanked;
	spin_unlock_irq(&lcd->lock);
	lcd->last_flush = ktime_get();

	if (lcd->connected)
		ret = t6963c_frame_flush(lcd);
	if (ret) {
		ret = t6963c_connect(lcd) ?: t6963c_frame_flush(lcd);
		lcd->stats.reconnects += !ret;
	}

	lcd->connected = !ret;
	if (ret)
		t6963c_power_glass(lcd, false);
	t6963c_power_backlight(lcd, !blanked);

	spin_lock_irq(&lcd->lock);
	changed = lcd->lost != !!ret;
	lcd->lost = ret;
	lcd->flushes_ended = lcd->flushes_begun;
	spin_unlock_irq(&lcd->lock);
	wake_up_all(&lcd->flushed);

	if (changed)
		report_state(lcd, ret);
}

/* A flush and a check that are both due run one after the other, so neither can starve. */
static void do_due_work(struct t6963c *lcd)
{
	ktime_t now = ktime_get(), check_due = t6963c_check_due(lcd);

	if (!ktime_after(flush_due(lcd), now) || !lcd->connected)
		flush(lcd);
	if (ktime_after(check_due, now))
		return;

	lcd->check.last = max(check_due, ktime_sub(now, CATCH_UP_NS));
	if (lcd->connected && t6963c_check(lcd)) {
		lcd->connected = false;
		flush(lcd);
	}
}

static int t6963c_worker(void *data)
{
	struct t6963c *lcd = data;

	while (!kthread_should_stop()) {
		ktime_t due = next_due(lcd), left = ktime_sub(due, ktime_get());

		if (kthread_should_park())
			kthread_parkme();
		else if (left <= 0)
			do_due_work(lcd);
		else
			wait_event_interruptible_hrtimeout(lcd->work,
							   kthread_should_stop() ||
							   kthread_should_park() ||
							   ktime_before(next_due(lcd), due),
							   due == KTIME_MAX ? KTIME_MAX : left);
	}

	return 0;
}

static void t6963c_update_stop(void *data)
{
	struct t6963c *lcd = data;

	kthread_stop(lcd->worker);

	spin_lock_irq(&lcd->lock);
	lcd->gone = true;
	spin_unlock_irq(&lcd->lock);
	wake_up_all(&lcd->flushed);
}

/* Start the worker, until unbind. It begins with a flush. */
int t6963c_update_start(struct t6963c *lcd)
{
	lcd->check.last = ktime_get();
	lcd->flush_wanted = lcd->check.last;

	lcd->worker = kthread_run(t6963c_worker, lcd, "t6963c/%s", dev_name(lcd->dev));
	if (IS_ERR(lcd->worker))
		return PTR_ERR(lcd->worker);

	return devm_add_action_or_reset(lcd->dev, t6963c_update_stop, lcd);
}
