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

int picture_load(const char *name, const uint8_t *bytes, size_t size, int width, int height,
		 GdkPixbuf **picture);
void picture_dither(const GdkPixbuf *picture, enum background background, bool invert,
		    struct bitmap *bitmap);

#endif
