// SPDX-License-Identifier: GPL-2.0-only
/* Cutting a page into cells, and finding room in CG RAM for those that the ROM lacks. */
#include <string.h>

#include "text.h"

#define FIRST_RAM_CODE	0x80
#define BLANK_CODE	0x00

/* In rising order of how much a code is needed. */
enum use {
	UNUSED,
	LEAVING,	/* on the screen, but only in cells that the page replaces */
	TAKEN,
};

struct tile {
	int cell;
	union {
		uint8_t rows[CELL_HEIGHT];
		int64_t key;
	};
};

static bool covers(const struct page *page, int cell)
{
	return bitmap_get(page->dots, cell % page->columns * page->cell_width,
			  cell / page->columns * CELL_HEIGHT) != DOT_KEEP;
}

/* Returns whether the tile has any dot on. */
static bool cut_tile(const struct page *page, int cell, struct tile *tile)
{
	int left = cell % page->columns * page->cell_width;
	int top = cell / page->columns * CELL_HEIGHT;
	uint8_t ink = 0;

	*tile = (struct tile){ .cell = cell };
	for (int y = 0; y < CELL_HEIGHT; y++) {
		for (int x = 0; x < page->cell_width; x++)
			tile->rows[y] = tile->rows[y] << 1 |
					(bitmap_get(page->dots, left + x, top + y) == DOT_WHITE);
		ink |= tile->rows[y];
	}
	return ink;
}

/* Give the tile's cell a code that holds its dots already, if there is one. */
static bool share_code(struct screen *screen, enum use *uses, const struct tile *tile)
{
	int found = 0;

	for (int code = FIRST_RAM_CODE; code < GLYPH_COUNT; code++)
		if (!memcmp(screen->glyphs[code], tile->rows, CELL_HEIGHT) &&
		    (!found || uses[code] > uses[found]))
			found = code;

	if (found) {
		uses[found] = TAKEN;
		screen->cells[tile->cell] = found;
	}
	return found;
}

/* Codes that are still on the glass go last, since reusing one flickers. */
static bool claim_code(struct screen *screen, enum use *uses, const struct tile *tile)
{
	int best = FIRST_RAM_CODE;

	for (int code = FIRST_RAM_CODE; code < GLYPH_COUNT; code++)
		if (uses[code] < uses[best])
			best = code;

	if (uses[best] == TAKEN)
		return false;

	uses[best] = TAKEN;
	memcpy(screen->glyphs[best], tile->rows, CELL_HEIGHT);
	screen->cells[tile->cell] = best;
	return true;
}

static int assign_codes(struct screen *screen, enum use *uses, const GArray *tiles)
{
	DECLARE_AUTO(GHashTable, homeless) = g_hash_table_new(g_int64_hash, g_int64_equal);
	struct tile *tile = (struct tile *)tiles->data;

	/* First secure the glyphs that are loaded, lest a new one displace them. */
	for (size_t i = 0; i < tiles->len; i++)
		share_code(screen, uses, &tile[i]);

	for (size_t i = 0; i < tiles->len; i++)
		if (!share_code(screen, uses, &tile[i]) && !claim_code(screen, uses, &tile[i]))
			g_hash_table_add(homeless, &tile[i].key);

	if (g_hash_table_size(homeless))
		return fail(STATUS_NO_ROOM,
			    "out of glyphs: the screen would need %u and the chip holds %u; print less, or add --clear or --graphics",
			    GLYPH_COUNT - FIRST_RAM_CODE + g_hash_table_size(homeless),
			    GLYPH_COUNT - FIRST_RAM_CODE);

	return STATUS_OK;
}

/**
 * screen_compose() - put a page on the screen, sparing the glyphs of the text that stays
 * @screen: what the panel holds; of no use after a failure
 * @page: from text_layout()
 * @attribute: for the cells that the page covers
 * @clear: blank all the other cells
 */
int screen_compose(struct screen *screen, const struct page *page, uint8_t attribute, bool clear)
{
	DECLARE_AUTO(GArray, tiles) = g_array_new(false, false, sizeof(struct tile));
	enum use uses[GLYPH_COUNT] = { };
	struct tile tile;

	for (int cell = 0; cell < page->columns * page->rows; cell++) {
		enum use *use = &uses[screen->cells[cell]];
		bool covered = covers(page, cell);

		if (!covered && !clear) {
			*use = TAKEN;
			continue;
		}
		*use = MAX(*use, LEAVING);
		screen->cells[cell] = covered ? page->codes[cell] : BLANK_CODE;
		screen->attributes[cell] = covered ? attribute : 0;
		if (covered && cut_tile(page, cell, &tile))
			g_array_append_val(tiles, tile);
	}
	return assign_codes(screen, uses, tiles);
}
