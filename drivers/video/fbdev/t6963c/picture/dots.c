// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turn pixels into the chip's graphic bytes.
 *
 * The font width is also the number of dots in a graphic byte. At 6x8:
 *
 *            byte 0            byte 1
 *   bit   7 6 5 4 3 2 1 0   7 6 5 4 3 2  1  0
 *   dot   - - 0 1 2 3 4 5   - - 6 7 8 9 10 11
 *
 * Bits that show no dot are kept at 0.
 */

#include <linux/bits.h>
#include <linux/compiler.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include "picture.h"

#define DITHER_RANKS	(T6963C_DITHER_SIZE * T6963C_DITHER_SIZE)

/* Bayer's pattern: the order in which the dots of a tile come on as grey rises. */
static unsigned int t6963c_dither_rank(unsigned int x, unsigned int y)
{
	unsigned int rank = 0, bit;

	for (bit = 1; bit < T6963C_DITHER_SIZE; bit <<= 1)
		rank = 4 * rank + ((x ^ y) & bit ? 2 : 0) + (y & bit ? 1 : 0);

	return rank;
}

/*
 * The darkest grey that counts as white at this dot. Half the ranks are spread
 * up to the threshold and half above it. Always 1 to 255, so pure black and
 * white are never dithered.
 */
static u8 t6963c_white_level(const struct t6963c_tone *tone, unsigned int x, unsigned int y)
{
	unsigned int half = max_t(unsigned int, tone->threshold, 1);
	unsigned int place = 2 * t6963c_dither_rank(x, y) + 1;

	if (!tone->dither)
		return half;
	if (place < DITHER_RANKS)
		return 1 + half * place / DITHER_RANKS;

	return min(255U, half + 1 + (255 - half) * (place - DITHER_RANKS) / DITHER_RANKS);
}

/* @at counts bits at 1 bit a pixel, and bytes at the other depths. */
static __always_inline u8 t6963c_read_grey(const struct t6963c_pixels *pixels, long at,
					   unsigned int bpp)
{
	const u8 *base = pixels->base;
	u32 value;

	switch (bpp) {
	case 1:
		return base[at >> 3] & BIT(at & 7) ? 255 : 0;
	case 8:
		return pixels->palette[base[at]];
	case 16:
		return t6963c_grey_565(*(const u16 *)(base + at));
	case 24:
		/* Stepping first saves an addition for each colour. */
		base += at;
		return t6963c_grey(base[2], base[1], base[0]);
	default:
		/* t6963c_grey() again, with red and blue sharing a multiplication. */
		value = *(const u32 *)(base + at);
		return ((value & 0xff00ff) * (29 << 16 | 77) + (value & 0xff00) * (150 << 8)) >> 24;
	}
}

/**
 * struct walk - the way through the pixels that follows the rows of the glass
 * @origin: where the top left dot's pixel is, in the units of t6963c_read_grey()
 * @right: the step to the next dot
 * @down: the step to the next row of dots
 * @dots: the dots that the damage covers
 */
struct walk {
	long origin, right, down;
	struct t6963c_rect dots;
};

static struct walk t6963c_plan_walk(const struct t6963c_glass *glass,
				    const struct t6963c_pixels *pixels, struct t6963c_rect r)
{
	long pixel = pixels->bpp == 1 ? 1 : pixels->bpp / 8;
	long line = pixels->bpp == 1 ? pixels->pitch * 8 : pixels->pitch;
	unsigned int w = glass->width, h = glass->height;

	switch (pixels->rotation) {
	case 90:
		return (struct walk) { (w - 1) * line, -line, pixel,
				       { w - r.y2, r.x1, w - r.y1, r.x2 } };
	case 180:
		return (struct walk) { (h - 1) * line + (w - 1) * pixel, -pixel, -line,
				       { w - r.x2, h - r.y2, w - r.x1, h - r.y1 } };
	case 270:
		return (struct walk) { (h - 1) * pixel, line, -pixel,
				       { r.y1, h - r.x2, r.y2, h - r.x1 } };
	default:
		return (struct walk) { 0, pixel, line, r };
	}
}

/* A bit for each of @count pixels, the first highest: the difference's sign, set for black. */
static __always_inline unsigned int t6963c_read_dots(const struct t6963c_pixels *pixels, long at,
						     long step, const u8 *level, unsigned int count,
						     unsigned int bpp)
{
	unsigned int bits = 0, i;

#pragma GCC unroll 8
	for (i = 0; i < count; i++, at += step)
		bits = bits << 1 | (u32)(t6963c_read_grey(pixels, at, bpp) - level[i]) >> 31;

	return bits;
}

/* Inlined once for each depth, which keeps the choice of format out of the loop. */
static __always_inline void t6963c_convert_depth(u8 *picture, const struct t6963c_glass *glass,
						 unsigned int font_width,
						 const struct t6963c_pixels *pixels,
						 const struct t6963c_tone *tone,
						 const struct walk *walk, unsigned int bpp)
{
	/* Twice as wide as the tile, so that a byte's levels never wrap round. */
	u8 levels[T6963C_DITHER_SIZE][2 * T6963C_DITHER_SIZE];
	unsigned int stride = t6963c_layout_stride(glass, font_width);
	unsigned int first = walk->dots.x1 / font_width;
	unsigned int flip = tone->inverse ? 0 : 0xff;
	long step = walk->right;
	unsigned int x, y;

	for (y = 0; y < T6963C_DITHER_SIZE; y++)
		for (x = 0; x < 2 * T6963C_DITHER_SIZE; x++)
			levels[y][x] = t6963c_white_level(tone, x, y);

	for (y = walk->dots.y1; y < walk->dots.y2; y++) {
		long at = walk->origin + y * walk->down + first * font_width * step;
		u8 *out = picture + y * stride + first;

		for (x = first * font_width; x < walk->dots.x2; x += font_width) {
			const u8 *level = &levels[y % T6963C_DITHER_SIZE][x % T6963C_DITHER_SIZE];
			unsigned int count = min(font_width, glass->width - x);
			unsigned int bits;

			/* The common widths stand apart, so that their loops unroll. */
			if (count == 8)
				bits = t6963c_read_dots(pixels, at, step, level, 8, bpp);
			else if (count == 6)
				bits = t6963c_read_dots(pixels, at, step, level, 6, bpp);
			else
				bits = t6963c_read_dots(pixels, at, step, level, count, bpp);

			*out++ = ((bits ^ flip) & (BIT(count) - 1)) << (font_width - count);
			at += font_width * step;
		}
	}
}

/**
 * t6963c_dots_convert() - bring the picture up to date with some of the pixels
 * @picture: graphic bytes, in rows of t6963c_layout_stride()
 * @glass: the panel
 * @font_width: dots in a byte
 * @pixels: the framebuffer
 * @tone: how grey becomes dots
 * @damage: the pixels that may have changed; must lie inside the framebuffer
 */
void t6963c_dots_convert(u8 *picture, const struct t6963c_glass *glass, unsigned int font_width,
			 const struct t6963c_pixels *pixels, const struct t6963c_tone *tone,
			 struct t6963c_rect damage)
{
	struct walk walk = t6963c_plan_walk(glass, pixels, damage);

	if (!damage.x2)
		return;

	switch (pixels->bpp) {
	case 1:
		t6963c_convert_depth(picture, glass, font_width, pixels, tone, &walk, 1);
		break;
	case 8:
		t6963c_convert_depth(picture, glass, font_width, pixels, tone, &walk, 8);
		break;
	case 16:
		t6963c_convert_depth(picture, glass, font_width, pixels, tone, &walk, 16);
		break;
	case 24:
		t6963c_convert_depth(picture, glass, font_width, pixels, tone, &walk, 24);
		break;
	default:
		t6963c_convert_depth(picture, glass, font_width, pixels, tone, &walk, 32);
		break;
	}
}
