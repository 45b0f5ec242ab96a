// SPDX-License-Identifier: GPL-2.0-only
/*
 * From RAM and registers to dots.
 *
 * The unit is a strip: one row of one cell, 5 to 8 dots wide. The glass is kept
 * up to date after every byte, so that a change is seen however briefly it lasts.
 */
#include "lcm-private.h"

#define BLINK_FRAMES	32
#define LOWER_CURSOR	0x10

enum {
	ATTRIBUTE_HIDDEN = 3,
	ATTRIBUTE_HIDDEN_REVERSE = 4,
	ATTRIBUTE_REVERSE = 5,
	ATTRIBUTE_KIND = 7,
	ATTRIBUTE_BLINK = 8,
};

struct strip {
	unsigned int column;
	unsigned int row;	/* within its half */
	uint16_t half;		/* added to every address */
	bool shown;		/* the blink phase */
	bool noisy;		/* made from RAM that was never written */
};

static struct strip strip_at(const struct lcm *lcm, unsigned int column, unsigned int y, bool shown)
{
	return (struct strip) {
		.column = column,
		.row = y % lcm_scan_rows(lcm),
		.half = y < lcm_scan_rows(lcm) ? 0 : LCM_LOWER_HALF,
		.shown = shown,
	};
}

static uint8_t strip_mask(const struct lcm *lcm)
{
	return (1 << lcm->state.font_width) - 1;
}

static bool shows_attributes(const struct lcm_registers *regs)
{
	return (regs->mode & LCM_MODE_MIX) == LCM_MODE_ATTRIBUTE &&
	       (regs->display & LCM_SHOW_TEXT);
}

static uint16_t text_address(const struct lcm_registers *regs, const struct strip *s)
{
	return s->half + regs->text_home + s->row / LCM_CELL_ROWS * regs->text_area + s->column;
}

static uint16_t graphic_address(const struct lcm_registers *regs, const struct strip *s)
{
	unsigned int line = shows_attributes(regs) ? s->row / LCM_CELL_ROWS : s->row;

	return s->half + regs->graphic_home + line * regs->graphic_area + s->column;
}

static uint16_t glyph_address(const struct lcm_registers *regs, const struct strip *s, uint8_t code)
{
	return s->half + (regs->cg_offset << 11 | code << 3 | s->row % LCM_CELL_ROWS);
}

static uint8_t fetch(const struct lcm *lcm, struct strip *s, uint16_t address, uint8_t mask)
{
	unsigned int index = lcm_ram_index(lcm, address);

	if (lcm->unwritten[index] & mask)
		s->noisy = true;
	return lcm->ram[index] & mask;
}

/*
 * ROM 0201 has a yen sign for the backslash, and symbols and katakana from 40h on.
 * The font has no katakana, so those codes get a shape that no character of 0101 has.
 */
static uint8_t rom_dots(const struct lcm *lcm, uint8_t code, unsigned int row)
{
	const uint8_t backslash = 0x3c, yen = 0x7d;

	if (lcm->config.katakana && code >= LCM_FIRST_KANA)
		return row % 2 ? code & 0x1f : code >> 2;
	return lcm_rom[lcm->config.katakana && code == backslash ? yen : code][row];
}

static uint8_t glyph_dots(const struct lcm *lcm, struct strip *s)
{
	const struct lcm_registers *regs = &lcm->state.regs;
	uint8_t code = fetch(lcm, s, text_address(regs, s), 0xff);

	if (code < LCM_ROM_GLYPHS && !(regs->mode & LCM_MODE_CG_RAM))
		return rom_dots(lcm, code, s->row % LCM_CELL_ROWS);
	return fetch(lcm, s, glyph_address(regs, s, code), strip_mask(lcm));
}

static uint8_t cursor_dots(const struct lcm_registers *regs, const struct strip *s)
{
	unsigned int line = s->row / LCM_CELL_ROWS + (s->half ? LOWER_CURSOR : 0);

	if (!(regs->display & LCM_SHOW_CURSOR) || ((regs->display & LCM_SHOW_BLINK) && !s->shown))
		return 0;
	if (s->column != regs->cursor_x || line != regs->cursor_y)
		return 0;
	return s->row % LCM_CELL_ROWS + regs->cursor_rows >= LCM_CELL_ROWS ? 0xff : 0;
}

static uint8_t styled_dots(const struct lcm *lcm, struct strip *s)
{
	const struct lcm_registers *regs = &lcm->state.regs;
	uint8_t attribute = fetch(lcm, s, graphic_address(regs, s), 0x0f);
	uint8_t kind = attribute & ATTRIBUTE_KIND;
	uint8_t dots = cursor_dots(regs, s);

	if (kind != ATTRIBUTE_HIDDEN && kind != ATTRIBUTE_HIDDEN_REVERSE &&
	    (s->shown || !(attribute & ATTRIBUTE_BLINK)))
		dots |= glyph_dots(lcm, s);
	return kind == ATTRIBUTE_REVERSE || kind == ATTRIBUTE_HIDDEN_REVERSE ? ~dots : dots;
}

static uint8_t mix_layers(const struct lcm *lcm, struct strip *s)
{
	const struct lcm_registers *regs = &lcm->state.regs;
	bool graphics_on = regs->display & LCM_SHOW_GRAPHICS;
	uint8_t text, graphics = 0;

	if (graphics_on && shows_attributes(regs))
		return styled_dots(lcm, s);
	if (graphics_on)
		graphics = fetch(lcm, s, graphic_address(regs, s), strip_mask(lcm));
	if (!(regs->display & LCM_SHOW_TEXT))
		return graphics;
	text = glyph_dots(lcm, s) | cursor_dots(regs, s);
	if (!graphics_on)
		return text;

	switch (regs->mode & LCM_MODE_MIX) {
	case LCM_MODE_XOR:
		return text ^ graphics;
	case LCM_MODE_AND:
		return text & graphics;
	default:
		return text | graphics;
	}
}

uint8_t lcm_compose(const struct lcm *lcm, unsigned int column, unsigned int y, bool shown)
{
	struct strip s = strip_at(lcm, column, y, shown);

	return mix_layers(lcm, &s) & strip_mask(lcm);
}

struct redraw {
	bool changed, noisy;
};

static void draw_strip(struct lcm *lcm, unsigned int column, unsigned int y, struct redraw *result)
{
	unsigned int width = lcm->state.font_width;
	unsigned int left = column * width;
	bool lit = lcm->state.powered && lcm->state.vee && column < lcm->config.columns;

	for (int shown = 0; shown < 2; shown++) {
		struct strip s = strip_at(lcm, column, y, shown);
		uint8_t dots = lit ? mix_layers(lcm, &s) : 0;

		result->noisy |= s.noisy;
		for (unsigned int x = left; x < left + width && x < lcm->config.width; x++) {
			if (lcm_dot(lcm, x, y, shown) == (dots >> (left + width - 1 - x) & 1))
				continue;
			lcm->glass[shown][y][x / 8] ^= 0x80 >> x % 8;
			result->changed = true;
		}
	}
}

static unsigned int visible_columns(const struct lcm *lcm)
{
	return (lcm->config.width + lcm->state.font_width - 1) / lcm->state.font_width;
}

static void finish(struct lcm *lcm, const struct redraw *result)
{
	if (result->changed) {
		lcm->counters.glass_changes++;
		lcm->counters.last_glass_change = lcm->now;
	}
	if (result->noisy && !lcm->noise_shown) {
		lcm->noise_shown = true;
		lcm_report(lcm, LCM_RULE_NOISE_SHOWN, "the glass shows RAM that was never written");
	}
}

void lcm_redraw(struct lcm *lcm)
{
	struct redraw result = {};

	for (unsigned int y = 0; y < lcm->config.height; y++)
		for (unsigned int column = 0; column < visible_columns(lcm); column++)
			draw_strip(lcm, column, y, &result);
	finish(lcm, &result);
	lcm->noise_shown = result.noisy;
}

/* Redraw the strips of row @y that may come from @address or a mirror of it. */
static void redraw_in_row(struct lcm *lcm, unsigned int y, uint16_t address, struct redraw *result)
{
	unsigned int mirror = (lcm->config.ram_size >> lcm->config.dual_scan) - 1;
	const struct lcm_registers *regs = &lcm->state.regs;
	unsigned int columns = visible_columns(lcm);
	struct strip s = strip_at(lcm, 0, y, true);
	unsigned int column, glyph;

	column = (address - graphic_address(regs, &s)) & mirror;
	if (column < columns)
		draw_strip(lcm, column, y, result);
	if (!(regs->display & LCM_SHOW_TEXT))
		return;

	column = (address - text_address(regs, &s)) & mirror;
	if (column < columns)
		draw_strip(lcm, column, y, result);

	glyph = (address - glyph_address(regs, &s, 0)) & mirror;
	if (glyph % LCM_CELL_ROWS || glyph / LCM_CELL_ROWS > 0xff)
		return;
	for (s.column = 0; s.column < columns; s.column++)
		if ((lcm_ram(lcm, text_address(regs, &s)) * LCM_CELL_ROWS & mirror) == glyph)
			draw_strip(lcm, s.column, y, result);
}

void lcm_redraw_address(struct lcm *lcm, uint16_t address)
{
	struct redraw result = {};

	if (!(lcm->state.regs.display & (LCM_SHOW_TEXT | LCM_SHOW_GRAPHICS)))
		return;
	for (unsigned int y = 0; y < lcm->config.height; y++)
		redraw_in_row(lcm, y, address, &result);
	finish(lcm, &result);
}

bool lcm_dot(const struct lcm *lcm, unsigned int x, unsigned int y, bool blink_shown)
{
	return lcm->glass[blink_shown][y][x / 8] & 0x80 >> x % 8;
}

bool lcm_blink_shown(const struct lcm *lcm, int64_t now)
{
	unsigned int frame = LCM_MACHINE_CYCLE * lcm->config.columns * lcm->config.height;

	return !(lcm_clocks_at(lcm, now) / frame / BLINK_FRAMES & 1);
}
