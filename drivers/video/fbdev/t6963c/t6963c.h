/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Framebuffer driver for Toshiba T6963C graphic LCDs.
 *
 * Programs, the console and sysfs only change what the panel should show, and
 * wake the worker. The worker alone touches the hardware. It keeps a shadow of
 * what the chip holds, and sends the fewest bytes that make the two equal.
 *
 *   mmap, write, fbcon -> fb.c ----+
 *                                  +-> frame.c -> shadow.c -> chip.c -> bus-*.c
 *   sysfs.c, sysfs-text.c ---------+
 *                                      `----------- update.c, the worker ------'
 */
#ifndef T6963C_H
#define T6963C_H

#include <linux/fb.h>
#include <linux/kref.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/ratelimit.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "chip.h"
#include "dots.h"
#include "layout.h"
#include "line.h"
#include "scroll.h"
#include "shadow.h"
#include "text.h"

#define T6963C_MAX_CONTRAST	255

enum { T6963C_CONTRAST_NORMAL, T6963C_CONTRAST_INVERSE };
enum { T6963C_DITHER_ORDERED, T6963C_DITHER_NONE };
enum { T6963C_FONT_ROM, T6963C_FONT_RAM };
enum { T6963C_TEXT_XOR, T6963C_TEXT_OR, T6963C_TEXT_AND, T6963C_TEXT_ATTRIBUTE, T6963C_TEXT_OFF };
enum { T6963C_CURSOR_OFF, T6963C_CURSOR_STEADY, T6963C_CURSOR_BLINK };

/* The sysfs files of the same names. All of one type, so that sysfs.c can use a table. */
struct t6963c_settings {
	unsigned int contrast_mode, contrast;
	unsigned int dither, threshold;
	unsigned int font_source, text_mode;
	unsigned int cursor, cursor_column, cursor_row, cursor_height;
	unsigned int refresh_rate, check_interval_ms;
};

/**
 * struct t6963c_config - what the devicetree says; fixed after probe
 * @glass: the dots
 * @rotation: degrees by which the panel is mounted counter-clockwise
 * @width_mm: size of the glass, or 0
 * @height_mm: likewise
 * @font_width: the strapped width, or the first
 * @ram_size: in bytes, or 0 if not given
 * @clock_hz: the module's oscillator
 * @inverted: start with the contrast inverse
 */
struct t6963c_config {
	struct t6963c_glass glass;
	u32 rotation;
	u32 width_mm, height_mm;
	u32 font_width;
	u32 ram_size;
	u32 clock_hz;
	bool inverted;
};

/**
 * struct t6963c_power - the supplies and the pins beside the bus; each may be absent
 * @vdd: the logic supply
 * @vee: the negative LCD supply
 * @reset: RESET
 * @halt: HALT
 * @font_select: FS1, then FS0
 * @pwm: drives the contrast voltage
 * @backlight: the backlight
 * @vdd_notifier: lowers the lines before @vdd goes
 * @on: we hold @vdd on
 * @glass_on: we hold @vee and @pwm on
 * @lit: we have turned @backlight on
 */
struct t6963c_power {
	struct regulator *vdd, *vee;
	struct t6963c_line reset, halt;
	struct gpio_descs *font_select;
	struct pwm_device *pwm;
	struct backlight_device *backlight;
	struct notifier_block vdd_notifier;
	bool on, glass_on, lit;
};

/**
 * struct t6963c_frame - the worker's copy of the wanted state, so that it needs no lock
 * @settings: from &t6963c.settings
 * @layout: from &t6963c.layout; all zeroes until the RAM has been laid out
 * @pixels: from &t6963c.pixels
 * @tone: what the picture was converted with
 * @blanked: from &t6963c.blanked
 */
struct t6963c_frame {
	struct t6963c_settings settings;
	struct t6963c_layout layout;
	struct t6963c_pixels pixels;
	struct t6963c_tone tone;
	bool blanked;
};

/**
 * struct t6963c_check - progress of the search for faults
 * @next_byte: where the next check starts, counting through the RAM in use
 * @turn: counts checks, to restate the registers in some
 * @transfers: bytes moved by the last check that found nothing wrong
 * @byte_ns: the least time that a check has taken for each byte, or 0
 * @last: when the last check was due
 */
struct t6963c_check {
	unsigned int next_byte;
	unsigned int turn;
	unsigned int transfers;
	unsigned int byte_ns;
	ktime_t last;
};

/* The debugfs files of the same names. */
struct t6963c_stats {
	u64 flushes, scrolls, prepare_ns, checks, wrong_bytes, reconnects;
};

/**
 * struct t6963c - one panel
 * @ref: held by the bound device, and by the framebuffer until its last close
 * @dev: the device; like all that it manages, gone after unbind
 * @config: from the devicetree
 * @fonts: bit n is set if the wiring allows the font width n
 * @info: the framebuffer
 * @defio: its deferred io, which the last close still uses
 * @console_colours: the pseudo palette: black and white
 * @mutex: guards the members from @settings to @glyphs; never held on the bus
 * @settings: what sysfs has set
 * @ram_size: bytes of RAM; the most there can be, until it is known
 * @layout: of the RAM, for the chosen font
 * @cells: the text layer, in the chip's codes
 * @attributes: its attributes
 * @pen: where the next text goes
 * @glyphs: CG RAM
 * @lock: guards the members from @pixels to @gone; the console draws in atomic context
 * @pixels: the framebuffer's format
 * @black: the darkest colour in its palette
 * @white: the brightest
 * @damage: pixels changed since the worker last looked
 * @blanked: the display should be off
 * @flush_wanted: the time from which a flush is wanted, or KTIME_MAX
 * @flushes_begun: counts flushes, for those who wait for one
 * @flushes_ended: likewise
 * @lost: the panel does not answer
 * @gone: the device has been unbound
 * @work: the worker waits here
 * @flushed: FBIO_WAITFORVSYNC waits here
 * @worker: owns the members from @power on; whoever parks it borrows them
 * @power: supplies and side pins
 * @chip: the chip and its bus
 * @connected: the chip has been set up, and has not failed since
 * @ram_known: @ram_size has been given or measured
 * @frame: the wanted state at the last flush
 * @shadow: what the chip holds
 * @scroll: hardware scrolling
 * @may_scroll: cleared through debugfs, to measure what scrolling gains
 * @last_flush: when the last flush began
 * @check: the search for faults
 * @log_limit: keeps a loose cable from filling the log
 * @stats: for debugfs
 */
struct t6963c {
	struct kref ref;
	struct device *dev;
	struct t6963c_config config;
	unsigned long fonts;

	struct fb_info *info;
	struct fb_deferred_io defio;
	u32 console_colours[16];

	struct mutex mutex; /* the settings and the text layer */
	struct t6963c_settings settings;
	unsigned int ram_size;
	struct t6963c_layout layout;
	struct t6963c_grid cells, attributes;
	struct t6963c_pen pen;
	u8 glyphs[T6963C_CGRAM_SIZE];

	spinlock_t lock; /* the framebuffer's state, and requests to the worker */
	struct t6963c_pixels pixels;
	u8 black, white;
	struct t6963c_rect damage;
	bool blanked;
	ktime_t flush_wanted;
	u64 flushes_begun, flushes_ended;
	bool lost, gone;

	wait_queue_head_t work, flushed;

	struct task_struct *worker;
	struct t6963c_power power;
	struct t6963c_chip chip;
	bool connected, ram_known;
	struct t6963c_frame frame;
	struct t6963c_shadow shadow;
	struct t6963c_scroll scroll;
	bool may_scroll;
	ktime_t last_flush;
	struct t6963c_check check;
	struct ratelimit_state log_limit;
	struct t6963c_stats stats;
};

/* core.c */
void t6963c_put(struct t6963c *lcd);

/* properties.c */
int t6963c_read_properties(struct t6963c *lcd);
int t6963c_set_layout(struct t6963c *lcd, unsigned int font_width, unsigned int ram_size);

/* power.c */
int t6963c_power_init(struct t6963c *lcd);
int t6963c_power_on(struct t6963c *lcd);
void t6963c_power_off(struct t6963c *lcd, bool halt);
int t6963c_power_reset(struct t6963c *lcd);
int t6963c_power_select_font(struct t6963c *lcd, unsigned int font_width);
int t6963c_power_glass(struct t6963c *lcd, bool on);
void t6963c_power_backlight(struct t6963c *lcd, bool on);

/* fb.c */
int t6963c_fb_init(struct t6963c *lcd);
int t6963c_fb_register(struct t6963c *lcd);
void t6963c_fb_free(struct t6963c *lcd);
struct t6963c_rect t6963c_fb_rect(const struct t6963c *lcd);
void t6963c_fb_damage(struct t6963c *lcd, struct t6963c_rect rect);

/* fb-mode.c */
int t6963c_fb_init_mode(struct fb_info *info);
int t6963c_fb_check_var(struct fb_var_screeninfo *var, struct fb_info *info);
int t6963c_fb_set_par(struct fb_info *info);
int t6963c_fb_setcmap(struct fb_cmap *cmap, struct fb_info *info);
u32 t6963c_fb_console_colour(struct fb_info *info, u32 paper, u32 colour);

/* frame.c */
int t6963c_frame_init(struct t6963c *lcd);
void t6963c_frame_forget(struct t6963c *lcd);
int t6963c_frame_flush(struct t6963c *lcd);

/* check.c */
int t6963c_connect(struct t6963c *lcd);
ktime_t t6963c_check_due(struct t6963c *lcd);
int t6963c_check(struct t6963c *lcd);

/* update.c */
int t6963c_update_start(struct t6963c *lcd);
void t6963c_update_request(struct t6963c *lcd, unsigned int delay_ns);
int t6963c_update_wait(struct t6963c *lcd);

/* sysfs.c, sysfs-text.c */
enum t6963c_feature {
	T6963C_NEEDS_PICTURE,
	T6963C_NEEDS_TEXT,
	T6963C_NEEDS_GLYPHS,
};

#define T6963C_MAX_LINE		64

extern const struct attribute_group t6963c_settings_group, t6963c_text_group;
int t6963c_sysfs_lock(struct t6963c *lcd, enum t6963c_feature feature);
ssize_t t6963c_sysfs_commit(struct t6963c *lcd, ssize_t ret);
char *t6963c_sysfs_line(char line[T6963C_MAX_LINE], const char *buf, size_t count);
char *t6963c_sysfs_word(char **line);
int t6963c_sysfs_number(char **line, unsigned int min, unsigned int max, unsigned int *value);

/* debugfs.c */
void t6963c_debugfs_init(void);
void t6963c_debugfs_exit(void);
int t6963c_debugfs_add(struct t6963c *lcd);

#endif
