/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The steps from a user's bytes to the panel:
 *
 *   text_decode()     bytes to UTF-8 that holds nothing but text, tabs and newlines
 *   text_layout()     text to dots on a page, with the glyphs of font_render()
 *   screen_compose()  a page to cells and CG RAM; --graphics draws the page instead
 */
#ifndef TEXT_H
#define TEXT_H

#include "bitmap.h"

#define CELL_HEIGHT	8
#define GLYPH_COUNT	256

int text_decode(const uint8_t *bytes, size_t size, const char *encoding, char **text);

struct font;

int font_open(const char *path, int size, struct font **font);
void font_close(struct font *font);
int font_height(const struct font *font);
int font_render(struct font *font, const gunichar *characters, int count, struct bitmap **glyph);

/**
 * struct page - text laid out on a grid of cells
 * @cell_width: in dots; 1 when drawing into the framebuffer
 * @cell_height: likewise
 * @columns: cells across
 * @rows: cells down
 * @dots: the rendered characters, and DOT_KEEP wherever the text does not reach
 * @codes: for each cell, the ROM's code, or 0 to go by @dots; NULL if there is no ROM to use
 */
struct page {
	int cell_width;
	int cell_height;
	int columns;
	int rows;
	struct bitmap *dots;
	uint8_t *codes;
};

/**
 * struct placement - where text goes on a page
 * @column: where each line starts
 * @row: where the first line starts
 * @crop: drop the lines that do not fit, rather than fail
 */
struct placement {
	unsigned int column;
	unsigned int row;
	bool crop;
};

void page_init(struct page *page, int columns, int rows, int cell_width, int cell_height);
void page_release(struct page *page);
int text_layout(const char *text, struct font *font, const struct placement *placement,
		struct page *page);

#define ATTRIBUTE_REVERSE	0x05
#define ATTRIBUTE_BLINK		0x08

/* The chip's text layer: a code and an attribute for each cell of a page, and the glyphs. */
struct screen {
	uint8_t *cells;
	uint8_t *attributes;
	uint8_t glyphs[GLYPH_COUNT][CELL_HEIGHT];
};

int screen_compose(struct screen *screen, const struct page *page, uint8_t attribute, bool clear);

#endif
