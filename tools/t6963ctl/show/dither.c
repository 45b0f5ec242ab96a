// SPDX-License-Identifier: GPL-2.0-only
/* From colour and transparency to dots, by Floyd and Steinberg's error diffusion. */
#include "picture.h"

#define WHITE	255

/* Greys carry this many fractions, so that rounding loses no error worth having. */
#define FINE	256

struct pixel {
	int grey;
	int alpha;
};

static struct pixel get_pixel(const GdkPixbuf *picture, int x, int y)
{
	int channels = gdk_pixbuf_get_n_channels(picture);
	const uint8_t *at = gdk_pixbuf_read_pixels(picture) +
			    y * gdk_pixbuf_get_rowstride(picture) + x * channels;

	/* The weights of ITU-R BT.601. */
	return (struct pixel){
		.grey = (299 * at[0] + 587 * at[1] + 114 * at[2] + 500) / 1000,
		.alpha = channels == 4 ? at[3] : WHITE,
	};
}

/* A dark drawing on a clear ground, as most logos are, would vanish against black. */
static bool needs_white(const GdkPixbuf *picture)
{
	int64_t light = 0, cover = 0;
	bool clear = false;

	for (int y = 0; y < gdk_pixbuf_get_height(picture); y++) {
		for (int x = 0; x < gdk_pixbuf_get_width(picture); x++) {
			struct pixel pixel = get_pixel(picture, x, y);

			light += pixel.grey * pixel.alpha;
			cover += pixel.alpha;
			clear |= pixel.alpha < WHITE / 2;
		}
	}
	return clear && light < cover * WHITE / 4;
}

/* Centre @picture in @bitmap, which is no smaller, and fill the margins with the background. */
void picture_dither(const GdkPixbuf *picture, enum background background, bool invert,
		    struct bitmap *bitmap)
{
	bool white = background == BACKGROUND_AUTO ? needs_white(picture) :
						     background == BACKGROUND_WHITE;
	int width = gdk_pixbuf_get_width(picture), height = gdk_pixbuf_get_height(picture);
	int left = (bitmap->width - width) / 2, top = (bitmap->height - height) / 2;
	int *errors = g_new0(int, (width + 2) * (height + 1));

	bitmap_fill(bitmap, 0, 0, bitmap->width, bitmap->height, white != invert);

	for (int y = 0; y < height; y++) {
		int *here = errors + y * (width + 2) + 1, *below = here + width + 2;
		/* Turning round at each row's end keeps the error from drifting into streaks. */
		int step = y % 2 ? -1 : 1;

		for (int x = y % 2 ? width - 1 : 0; x >= 0 && x < width; x += step) {
			struct pixel pixel = get_pixel(picture, x, y);
			int grey = pixel.grey * pixel.alpha / WHITE + white * (WHITE - pixel.alpha);
			int error = grey * FINE + here[x];
			bool on = error > WHITE * FINE / 2;

			error -= on * WHITE * FINE;
			here[x + step] += error * 7 / 16;
			below[x - step] += error * 3 / 16;
			below[x] += error * 5 / 16;
			below[x + step] += error / 16;
			bitmap_set(bitmap, left + x, top + y, on != invert);
		}
	}
	g_free(errors);
}
