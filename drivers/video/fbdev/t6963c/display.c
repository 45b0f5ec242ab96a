// SPDX-License-Identifier: GPL-2.0-only
/* What a panel should show: the requests of the driver and of the front ends to the worker. */

#include <linux/device.h>
#include <linux/err.h>
#include <linux/export.h>
#include <linux/kthread.h>
#include <linux/minmax.h>
#include <linux/vmalloc.h>

#include "display.h"
#include "panel/panel.h"
#include "worker.h"

/* At most this many lines about the panel's coming and going in ten minutes. */
#define LOG_BURST	10
/* Text often comes in parts, so it is held back until there is a pause of this length. */
#define QUIET_MS	40
/* Nothing is held back for longer than this. */
#define MAX_HOLD_MS	200

static void t6963c_hold_for(struct t6963c_hold *hold, unsigned int ms)
{
	ktime_t now = ktime_get();

	hold->limit = min(hold->limit, ktime_add_ms(now, MAX_HOLD_MS));
	hold->until = min(hold->limit, ktime_add_ms(now, ms));
}

static void t6963c_display_free(struct kref *ref)
{
	vfree(container_of(ref, struct t6963c_display, ref));
}

static void t6963c_display_unref(void *data)
{
	struct t6963c_display *display = data;

	kref_put(&display->ref, t6963c_display_free);
}

static int t6963c_init_frame(struct t6963c_display *display)
{
	const struct t6963c_config *config = &display->config;

	display->frame.config = config;
	display->frame.hardware_scroll = true;
	display->frame.settings = (struct t6963c_settings) {
		.contrast_mode = config->inverted ? T6963C_CONTRAST_INVERSE :
						    T6963C_CONTRAST_NORMAL,
		.contrast = (T6963C_MAX_CONTRAST + 1) / 2,
		.threshold = 128,
		.font = config->font_width,
		.font_source = config->katakana ? T6963C_FONT_RAM : T6963C_FONT_ROM,
		.cursor_height = 1,
		.refresh_rate = 20,
		.check_interval_ms = 250,
		.pacing = config->bursts ? T6963C_PACING_BURST : T6963C_PACING_STATUS,
		.byte_time_ns = config->byte_time_ns,
	};
	t6963c_cgram_reset(&display->frame.text.cgram, config->font_width);

	return t6963c_lay_out(display, config->font_width, config->ram_size ?: T6963C_MAX_RAM);
}

/**
 * t6963c_display_create() - make a display and its panel, and start the worker
 * @dev: the device; its unbind stops the worker, and switches the panel off
 * @config: the panel and its wiring; copied
 * @bus: the wires
 *
 * Return: the display, or an ERR_PTR().
 */
struct t6963c_display *t6963c_display_create(struct device *dev, const struct t6963c_config *config,
					     struct t6963c_bus *bus)
{
	/* By pages: kmalloc() would round the text layer up by a third. */
	struct t6963c_display *display = vzalloc(sizeof(*display));
	int ret;

	if (!display)
		return ERR_PTR(-ENOMEM);

	kref_init(&display->ref);
	mutex_init(&display->mutex);
	spin_lock_init(&display->lock);
	init_waitqueue_head(&display->work);
	init_waitqueue_head(&display->flushed);
	init_completion(&display->started);
	ratelimit_state_init(&display->log_limit, 600 * HZ, LOG_BURST);
	ratelimit_set_flags(&display->log_limit, RATELIMIT_MSG_ON_RELEASE);
	display->config = *config;
	display->dev = dev;
	display->ram_size = config->ram_size;
	display->flush_wanted = KTIME_MAX;

	ret = devm_add_action_or_reset(dev, t6963c_display_unref, display);
	if (ret)
		return ERR_PTR(ret);

	display->panel = t6963c_panel_create(dev, &display->config, bus, &display->stats);
	if (IS_ERR(display->panel))
		return ERR_CAST(display->panel);

	ret = t6963c_init_frame(display) ?: t6963c_worker_start(display);

	return ret ? ERR_PTR(ret) : display;
}

/* Switch the panel off; with @halt, its oscillator too. Drawing goes on into memory. */
void t6963c_display_stop(struct t6963c_display *display, bool halt)
{
	t6963c_panel_interrupt(display->panel);
	kthread_park(display->worker);
	t6963c_panel_off(display->panel, halt);
	display->panel_error = -ESHUTDOWN;
}

/* Switch the panel off; or, if it stays on, send one last frame and leave the chip running. */
void t6963c_display_shut_down(struct t6963c_display *display)
{
	if (!display->config.stay_on) {
		t6963c_display_stop(display, false);
		return;
	}

	/* Deferred io may not yet have reported the last stores. */
	t6963c_display_damage(display, T6963C_FB, display->config.rect);
	t6963c_display_wait(display, TASK_UNINTERRUPTIBLE);
	kthread_park(display->worker);
}

/* Switching the panel on can take seconds on a slow bus, and is left to the worker. */
void t6963c_display_resume(struct t6963c_display *display)
{
	kthread_unpark(display->worker);
}

struct t6963c_display *t6963c_display_get(struct t6963c_display *display)
{
	kref_get(&display->ref);

	return display;
}
EXPORT_SYMBOL_GPL(t6963c_display_get);

/* Drop the reference of @source, whose pixels may then be freed. */
void t6963c_display_put(struct t6963c_display *display, enum t6963c_source source)
{
	t6963c_display_set_pixels(display, source, NULL);
	t6963c_display_sync_pixels(display);
	if (source == T6963C_CARD)
		t6963c_display_show(display, 0);
	t6963c_display_unref(display);
}
EXPORT_SYMBOL_GPL(t6963c_display_put);

const struct t6963c_config *t6963c_display_config(const struct t6963c_display *display)
{
	return &display->config;
}
EXPORT_SYMBOL_GPL(t6963c_display_config);

struct t6963c_status t6963c_display_status(struct t6963c_display *display)
{
	struct t6963c_status status = { .max_contrast = T6963C_MAX_CONTRAST };

	mutex_lock(&display->mutex);
	status.settings = display->frame.settings;
	status.layout = display->frame.layout;
	mutex_unlock(&display->mutex);

	spin_lock_irq(&display->lock);
	status.lost = !!display->error;
	if (t6963c_shown_source(display) == T6963C_CARD)
		status.shown = T6963C_SHOWN_CARD;
	else
		status.shown = display->blanked[T6963C_FB] ? T6963C_SHOWN_BLANKED : T6963C_SHOWN_FB;
	spin_unlock_irq(&display->lock);

	return status;
}
EXPORT_SYMBOL_GPL(t6963c_display_status);

struct t6963c_stats *t6963c_display_stats(struct t6963c_display *display)
{
	return &display->stats;
}

/* For debugfs, which may flip it at any time. */
bool *t6963c_display_scroll_switch(struct t6963c_display *display)
{
	return &display->frame.hardware_scroll;
}

/* Have the settings and the text sent, once no more text is expected. */
static void t6963c_show_frame(struct t6963c_display *display)
{
	spin_lock_irq(&display->lock);
	display->frame_changed = true;
	spin_unlock_irq(&display->lock);
	wake_up(&display->work);
}

/**
 * t6963c_display_set() - change a setting
 * @display: the display
 * @setting: from T6963C_SETTING()
 * @value: within the setting's range. The cursor is moved in if it is past the right edge.
 *
 * Return: 0, or -ENOSPC with a line in the log if the picture would not fit with that font.
 */
int t6963c_display_set(struct t6963c_display *display, size_t setting, unsigned int value)
{
	struct t6963c_frame *frame = &display->frame;
	unsigned int *cursor = &frame->settings.cursor_position;
	int ret = 0;

	mutex_lock(&display->mutex);
	if (setting == T6963C_SETTING(font))
		ret = t6963c_lay_out(display, value, frame->layout.ram_size);
	/* The worker reads the rate and the interval without the lock. */
	if (!ret)
		WRITE_ONCE(*(unsigned int *)((void *)&frame->settings + setting), value);
	*cursor = min(*cursor, T6963C_POSITION(frame->layout.columns - 1, T6963C_ROW(*cursor)));
	mutex_unlock(&display->mutex);

	if (!ret)
		t6963c_show_frame(display);

	return ret;
}

/* Return: as t6963c_text_file_read(). */
ssize_t t6963c_display_read_text(struct t6963c_display *display, struct t6963c_text_io io)
{
	ssize_t ret;

	mutex_lock(&display->mutex);
	ret = t6963c_text_file_read(&display->frame.text, &display->frame.layout, io);
	mutex_unlock(&display->mutex);

	return ret;
}

/* Return: as t6963c_text_file_write(). */
ssize_t t6963c_display_write_text(struct t6963c_display *display, struct t6963c_text_io io)
{
	ssize_t ret;

	/* More writes are likely to follow. Hold the text back first, so that no flush slips in. */
	if (io.file == T6963C_FILE_TEXT || io.file == T6963C_FILE_LOANS) {
		spin_lock_irq(&display->lock);
		t6963c_hold_for(&display->text_hold, QUIET_MS);
		spin_unlock_irq(&display->lock);
	}

	mutex_lock(&display->mutex);
	ret = t6963c_text_file_write(&display->frame.text, &display->frame.layout, io);
	mutex_unlock(&display->mutex);
	t6963c_show_frame(display);

	return ret;
}

/* Keep all changes that follow off the glass for a moment; or have them sent, in one flush. */
void t6963c_display_hold(struct t6963c_display *display, bool hold)
{
	/* The mutex waits for a worker that is reading the pixels. */
	mutex_lock(&display->mutex);
	spin_lock_irq(&display->lock);
	t6963c_hold_for(&display->full_hold, hold ? MAX_HOLD_MS : 0);
	display->text_hold = (struct t6963c_hold) {};
	spin_unlock_irq(&display->lock);
	mutex_unlock(&display->mutex);
	t6963c_show_frame(display);
}

/**
 * t6963c_display_set_pixels() - say where a source's pixels are
 * @display: the display
 * @source: whose they are
 * @pixels: copied; the rotation is ignored. NULL if the source has none.
 *
 * Unless the glass changes hands, the caller goes on to say what is damaged. The
 * last pixels may be read until t6963c_display_sync_pixels() has returned.
 */
void t6963c_display_set_pixels(struct t6963c_display *display, enum t6963c_source source,
			       const struct t6963c_pixels *pixels)
{
	enum t6963c_source shown;
	unsigned long flags;

	spin_lock_irqsave(&display->lock, flags);
	shown = t6963c_shown_source(display);
	display->pixels[source] = pixels ? *pixels : (struct t6963c_pixels) {};
	display->pixels[source].rotation = display->config.rotation;
	if (shown != t6963c_shown_source(display))
		display->damage = display->config.rect;
	spin_unlock_irqrestore(&display->lock, flags);
}
EXPORT_SYMBOL_GPL(t6963c_display_set_pixels);

/* Wait until the worker reads only the pixels that were set last. That takes no flush. */
void t6963c_display_sync_pixels(struct t6963c_display *display)
{
	mutex_lock(&display->mutex);
	mutex_unlock(&display->mutex);
}

/* Note pixels that have changed, for the next flush. @damage may reach past the edges. */
void t6963c_display_damage(struct t6963c_display *display, enum t6963c_source source,
			   struct t6963c_rect damage)
{
	unsigned long flags;

	damage.x2 = min(damage.x2, display->config.rect.x2);
	damage.y2 = min(damage.y2, display->config.rect.y2);

	spin_lock_irqsave(&display->lock, flags);
	if (source == t6963c_shown_source(display))
		t6963c_rect_add(&display->damage, damage);
	spin_unlock_irqrestore(&display->lock, flags);
}
EXPORT_SYMBOL_GPL(t6963c_display_damage);

/* Keep the glass dark and the backlight off whenever @source has them. */
void t6963c_display_blank(struct t6963c_display *display, enum t6963c_source source, bool blank)
{
	unsigned long flags;

	spin_lock_irqsave(&display->lock, flags);
	display->blanked[source] = blank;
	spin_unlock_irqrestore(&display->lock, flags);
}
EXPORT_SYMBOL_GPL(t6963c_display_blank);

/* Say whether a program has the right to draw on the DRM card, which DRM calls being its master. */
void t6963c_display_set_master(struct t6963c_display *display, bool has_master)
{
	WRITE_ONCE(display->has_master, has_master);
}
EXPORT_SYMBOL_GPL(t6963c_display_set_master);

/*
 * Give the glass back to the framebuffer, until the card's next commit. The card's
 * last picture can outlast its program; without @force, only such a one is replaced.
 */
void t6963c_display_restore_fb(struct t6963c_display *display, bool force)
{
	if (!READ_ONCE(display->pixels[T6963C_CARD].base) ||
	    (READ_ONCE(display->has_master) && !force))
		return;

	t6963c_display_set_pixels(display, T6963C_CARD, NULL);
	t6963c_display_show(display, 0);
}

/* Have all changes so far sent in @delay_ms, or as soon after that as the refresh rate allows. */
void t6963c_display_show(struct t6963c_display *display, unsigned int delay_ms)
{
	unsigned long flags;
	bool wake;

	spin_lock_irqsave(&display->lock, flags);
	/* The console comes here for every letter, so spare it the clock and the wake-up. */
	wake = !delay_ms || display->flush_wanted == KTIME_MAX;
	if (wake)
		display->flush_wanted = min(display->flush_wanted,
					    ktime_add_ms(ktime_get(), delay_ms));
	spin_unlock_irqrestore(&display->lock, flags);

	if (wake)
		wake_up(&display->work);
}

/* Return: whether flush number @flush has ended, or will not because of *@error. */
static bool t6963c_has_flushed(struct t6963c_display *display, u64 flush, int *error)
{
	bool ended;

	spin_lock_irq(&display->lock);
	ended = display->flushes_ended >= flush;
	*error = display->error;
	spin_unlock_irq(&display->lock);

	return ended || *error;
}

/**
 * t6963c_display_wait() - send all changes so far, and wait until they have been sent
 * @display: the display
 * @task_state: how to sleep, such as TASK_INTERRUPTIBLE
 *
 * That takes a flush, even an empty one, so callers keep to the refresh rate.
 *
 * Return: 0, -EIO while the panel is lost, -ENODEV after unbind, or -ERESTARTSYS.
 */
int t6963c_display_wait(struct t6963c_display *display, unsigned int task_state)
{
	int ret, error;
	u64 flush;

	spin_lock_irq(&display->lock);
	flush = display->flushes_begun + 1;
	display->text_hold = (struct t6963c_hold) {};
	spin_unlock_irq(&display->lock);
	t6963c_display_show(display, 0);

	ret = wait_event_state(display->flushed, t6963c_has_flushed(display, flush, &error),
			       task_state);

	return ret ?: error;
}
EXPORT_SYMBOL_GPL(t6963c_display_wait);
