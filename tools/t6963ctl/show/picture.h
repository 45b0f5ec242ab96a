/* SPDX-License-Identifier: GPL-2.0-only */
/* From a picture file to dots. */
#ifndef PICTURE_H
#define PICTURE_H

#include <gdk-pixbuf/gdk-pixbuf.h>

#include "bitmap.h"

enum background {
	BACKGROUND_AUTO,
	BACKGROUND_BLACK,
	BACKGROUND_WHITE,
};

/**
 * struct format - a kind of picture file
 * @decoder: gdk-pixbuf's name for it
 * @signature: how its files start
 * @shrinks: the decoder can work at a half, a quarter or an eighth, in as much less memory
 * @is_whole: NULL if the decoder notices a file that is cut short
 * @orientation: the EXIF orientation, or 0; NULL if the decoder sees to it
 */
struct format {
	const char *decoder;
	const char *signature;
	bool shrinks;
	bool (*is_whole)(const uint8_t *bytes, size_t size);
	int (*orientation)(const uint8_t *bytes, size_t size);
};

const struct format *format_identify(const uint8_t *bytes, size_t size);
int picture_load(const char *name, const uint8_t *bytes, size_t size, int width, int height,
		 GdkPixbuf **picture);
void picture_dither(const GdkPixbuf *picture, enum background background, bool invert,
		    struct bitmap *bitmap);

#endif
