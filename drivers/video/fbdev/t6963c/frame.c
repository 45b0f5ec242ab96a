// SPDX-License-Identifier: GPL-2.0-only
/* One flush: turn the wanted state into the chip's bytes and registers, and send them. */

#include <linux/bitops.h>
#include <linux/string.h>

#include "t6963c.h"

int t6963c_frame_init(struct t6963c *lcd)
{
	const struct t6963c_glass *glass = &lcd->config.glass;
	unsigned int most = t6963c_layout_stride(glass, __ffs(lcd->fonts)) * glass->height;
	int ret;

	ret = t6963c_shadow_init(&lcd->shadow, lcd->dev, glass->halves, most);
	lcd->scroll.moved = lcd->shadow.trial;
	lcd->may_scroll = true;

	return ret;
}

/* Make the next flush start from nothing, as on a chip that has just been switched on. */
void t6963c_frame_forget(struct t6963c *lcd)
{
	unsigned int id;

	memset(&lcd->frame.layout, 0, sizeof(lcd->frame.layout));
	for (id = 0; id < T6963C_PLANES; id++)
		t6963c_shadow_place(&lcd->shadow, id, 0, 0);
}

/* The text mode that the RAM has room for. */
static unsigned int text_mode(const struct t6963c_frame *frame)
{
	return frame->layout.text_len ? frame->settings.text_mode : T6963C_TEXT_OFF;
}

/* Give the shared RAM to the attributes or the picture, which starts with room on both sides. */
static void place_graphics(struct t6963c_shadow *shadow, const struct t6963c_frame *frame)
{
	const struct t6963c_layout *layout = &frame->layout;
	bool attributes = text_mode(frame) == T6963C_TEXT_ATTRIBUTE;

	t6963c_shadow_place(shadow, T6963C_ATTRIBUTES, layout->first_home,
			    attributes ? layout->text_len : 0);
	t6963c_shadow_place(shadow, T6963C_PICTURE, (layout->first_home + layout->last_home) / 2,
			    attributes ? 0 : layout->picture_len);
}

static u8 chip_attribute(u8 attribute, bool inverse)
{
	static const u8 opposite[] = {
		[T6963C_ATTR_NORMAL] = T6963C_ATTR_REVERSE,
		[T6963C_ATTR_REVERSE] = T6963C_ATTR_NORMAL,
		[T6963C_ATTR_HIDDEN] = T6963C_ATTR_HIDDEN_REVERSE,
		[T6963C_ATTR_HIDDEN_REVERSE] = T6963C_ATTR_HIDDEN,
		[T6963C_ATTR_LOOK] = 0,
	};
	u8 look = attribute & T6963C_ATTR_LOOK;

	return (inverse ? opposite[look] : look) | (attribute & T6963C_ATTR_BLINK);
}

static void copy_text(struct t6963c *lcd)
{
	bool inverse = lcd->settings.contrast_mode == T6963C_CONTRAST_INVERSE;
	const struct t6963c_layout *layout = &lcd->layout;
	struct t6963c_plane *planes = lcd->shadow.planes;
	u8 *attributes = planes[T6963C_ATTRIBUTES].want;
	u8 *text = planes[T6963C_TEXT].want;
	unsigned int row, column, half;

	for (row = 0; row < layout->rows; row++) {
		/* A part cell at the right edge stays empty. */
		for (column = 0; column < layout->stride; column++) {
			bool whole = column < layout->columns;
			u8 code = whole ? lcd->cells.at[row][column] : 0;

			if (code >= T6963C_FIRST_RAM_CODE && !layout->glyphs_len)
				code = T6963C_CODE_MISSING;
			*text++ = code;
			*attributes++ = chip_attribute(whole ? lcd->attributes.at[row][column] : 0,
						       inverse);
		}
	}

	for (half = 0; half < lcd->shadow.halves; half++)
		memcpy(planes[T6963C_GLYPHS].want + half * T6963C_CGRAM_SIZE, lcd->glyphs,
		       T6963C_CGRAM_SIZE);
}

/* Convert what has been drawn; or all of it, if @all or if the tone has changed. */
static void convert_picture(struct t6963c *lcd, bool all)
{
	struct t6963c_frame *frame = &lcd->frame;
	struct t6963c_tone tone = {
		.threshold = frame->settings.threshold,
		.dither = frame->settings.dither == T6963C_DITHER_ORDERED,
		.inverse = frame->settings.contrast_mode == T6963C_CONTRAST_INVERSE,
	};
	struct t6963c_rect damage;

	spin_lock_irq(&lcd->lock);
	frame->pixels = lcd->pixels;
	frame->blanked = lcd->blanked;
	damage = lcd->damage;
	lcd->damage = (struct t6963c_rect) {};
	spin_unlock_irq(&lcd->lock);

	if (all || memcmp(&tone, &frame->tone, sizeof(tone)))
		damage = t6963c_fb_rect(lcd);
	frame->tone = tone;

	t6963c_dots_convert(lcd->shadow.planes[T6963C_PICTURE].want, &lcd->config.glass,
			    frame->layout.font_width, &frame->pixels, &tone, damage);
}

static u8 display_command(const struct t6963c_frame *frame)
{
	static const u8 cursors[] = {
		[T6963C_CURSOR_OFF] = 0,
		[T6963C_CURSOR_STEADY] = T6963C_DISPLAY_CURSOR,
		[T6963C_CURSOR_BLINK] = T6963C_DISPLAY_CURSOR | T6963C_DISPLAY_BLINK,
	};

	if (frame->blanked)
		return T6963C_DISPLAY;
	if (text_mode(frame) == T6963C_TEXT_OFF)
		return T6963C_DISPLAY | T6963C_DISPLAY_GRAPHICS;

	return T6963C_DISPLAY | T6963C_DISPLAY_GRAPHICS | T6963C_DISPLAY_TEXT |
	       cursors[frame->settings.cursor];
}

static void choose_registers(struct t6963c_shadow *shadow, const struct t6963c_frame *frame)
{
	static const u8 modes[] = {
		[T6963C_TEXT_XOR] = T6963C_MODE_XOR,
		[T6963C_TEXT_OR] = T6963C_MODE_OR,
		[T6963C_TEXT_AND] = T6963C_MODE_AND,
		[T6963C_TEXT_ATTRIBUTE] = T6963C_MODE_ATTRIBUTE,
		[T6963C_TEXT_OFF] = T6963C_MODE_OR,
	};
	const struct t6963c_settings *settings = &frame->settings;
	const struct t6963c_layout *layout = &frame->layout;
	const struct t6963c_plane *planes = shadow->planes;
	bool cgram = settings->font_source == T6963C_FONT_RAM && layout->glyphs_len;
	unsigned int half_rows = layout->rows / shadow->halves;
	unsigned int row = settings->cursor_row;
	u16 *want = shadow->want;

	if (row >= half_rows)
		row += T6963C_LOWER_CURSOR_ROW - half_rows;

	want[T6963C_REG_GRAPHIC_HOME] =
		planes[planes[T6963C_PICTURE].len ? T6963C_PICTURE : T6963C_ATTRIBUTES].address;
	want[T6963C_REG_GRAPHIC_AREA] = layout->stride;
	want[T6963C_REG_TEXT_HOME] = planes[T6963C_TEXT].address;
	want[T6963C_REG_TEXT_AREA] = layout->stride;
	want[T6963C_REG_CGRAM_OFFSET] = planes[T6963C_GLYPHS].address / T6963C_CGRAM_SIZE;
	want[T6963C_REG_CURSOR] = row << 8 | settings->cursor_column;
	want[T6963C_REG_CURSOR_HEIGHT] = T6963C_CURSOR_HEIGHT + settings->cursor_height - 1;
	want[T6963C_REG_MODE] = T6963C_MODE | modes[text_mode(frame)] |
				(cgram ? T6963C_MODE_CGRAM : 0);
	want[T6963C_REG_DISPLAY] = display_command(frame);
}

/* Return: whether the RAM changes its meaning, and so would show as noise on the way. */
static bool prepare(struct t6963c *lcd)
{
	struct t6963c_shadow *shadow = &lcd->shadow;
	struct t6963c_plane *picture = &shadow->planes[T6963C_PICTURE];
	struct t6963c_frame *frame = &lcd->frame;
	struct t6963c_layout *layout = &frame->layout;
	bool new_layout, rearranged;

	mutex_lock(&lcd->mutex);
	new_layout = memcmp(layout, &lcd->layout, sizeof(*layout));
	*layout = lcd->layout;
	frame->settings = lcd->settings;
	copy_text(lcd);
	mutex_unlock(&lcd->mutex);

	if (new_layout) {
		t6963c_shadow_place(shadow, T6963C_GLYPHS, 0, layout->glyphs_len);
		t6963c_shadow_place(shadow, T6963C_TEXT, layout->glyphs_len, layout->text_len);
	}
	rearranged = new_layout || !picture->len != (text_mode(frame) == T6963C_TEXT_ATTRIBUTE);
	if (rearranged)
		place_graphics(shadow, frame);

	/* Whoever turns checking off trusts the wires, and wants the fewest bytes. */
	lcd->chip.guard = frame->settings.check_interval_ms;
	lcd->scroll.word_cost = t6963c_chip_word_cost(&lcd->chip);

	convert_picture(lcd, new_layout);
	if (READ_ONCE(lcd->may_scroll) &&
	    t6963c_scroll(&lcd->scroll, picture, layout, shadow->halves))
		lcd->stats.scrolls++;

	choose_registers(shadow, frame);
	t6963c_shadow_plan(shadow, &lcd->chip);

	return rearranged;
}

/* Make the panel show the wanted state. After an error, t6963c_connect() must come next. */
int t6963c_frame_flush(struct t6963c *lcd)
{
	struct t6963c_chip *chip = &lcd->chip;
	ktime_t start = ktime_get();
	bool rearranged;
	int ret = 0;

	rearranged = prepare(lcd);
	lcd->stats.prepare_ns += ktime_to_ns(ktime_sub(ktime_get(), start));
	lcd->stats.flushes++;

	t6963c_chip_begin(chip);
	if (rearranged)
		t6963c_shadow_darken(&lcd->shadow, chip);
	/* Connecting darkens too, so a failure here is tried again. */
	if (lcd->shadow.have[T6963C_REG_DISPLAY] == T6963C_DISPLAY)
		ret = t6963c_power_select_font(lcd, lcd->frame.layout.font_width);
	t6963c_shadow_send(&lcd->shadow, chip);

	return t6963c_chip_end(chip) ?: ret ?: t6963c_power_glass(lcd, true);
}
