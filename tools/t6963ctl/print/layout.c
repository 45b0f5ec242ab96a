// SPDX-License-Identifier: GPL-2.0-only
/* Laying text out in lines: joining, wrapping, right-to-left order and placing on the page. */
#include <string.h>

#include <fribidi.h>

#include "text.h"

#define TAB_STOP	8

/* Codes 60h to 7Fh of character ROM 0101. Codes 00h to 5Eh are ASCII less 20h. */
#define ROM_EXTRAS	"ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ"
#define ROM_EXTRAS_CODE	0x60

/**
 * struct item - one character, with its marks, waiting for its line to be complete
 * @glyph: its dots, or NULL if the ROM has it
 * @code: the ROM's code
 * @columns: its width in cells
 * @level: its depth in the Unicode bidirectional algorithm; odd runs from right to left
 */
struct item {
	struct bitmap *glyph;
	uint8_t code;
	int columns;
	int level;
};

/**
 * struct cursor - the state of the layout
 * @font: for what the ROM lacks
 * @page: the result
 * @left: the column where lines start
 * @row: the top of the current line
 * @items: the current line
 * @used: its width in cells
 * @trailing: only blanks are left of the paragraph, and they need not fit
 * @needed: the current line holds more than such blanks
 * @full: a character did not fit on the page
 */
struct cursor {
	struct font *font;
	struct page *page;
	int left;
	int row;
	GArray *items;
	int used;
	bool trailing;
	bool needed;
	bool full;
};

/* Cells of more than one dot are those of the text layer, which has the ROM. */
void page_init(struct page *page, int columns, int rows, int cell_width, int cell_height)
{
	*page = (struct page){
		.cell_width = cell_width,
		.cell_height = cell_height,
		.columns = columns,
		.rows = rows,
		.dots = bitmap_new(columns * cell_width, rows * cell_height, DOT_KEEP),
		.codes = cell_height > 1 ? g_malloc0(columns * rows) : NULL,
	};
}

void page_release(struct page *page)
{
	g_free(page->dots);
	g_free(page->codes);
}

static int rom_code(gunichar character)
{
	static const char extras[] = ROM_EXTRAS;
	const char *extra;

	if (character >= ' ' && character <= '~')
		return character - ' ';

	extra = g_utf8_strchr(extras, -1, character);
	return extra ? ROM_EXTRAS_CODE + g_utf8_pointer_to_offset(extras, extra) : -1;
}

static int cells_for(int dots, int cell)
{
	return (dots + cell - 1) / cell;
}

static void free_item(void *item)
{
	g_free(((struct item *)item)->glyph);
}

static void reverse(struct item *items, int count)
{
	for (int i = 0; i < count / 2; i++) {
		struct item first = items[i];

		items[i] = items[count - 1 - i];
		items[count - 1 - i] = first;
	}
}

/* Rule L2 of the bidirectional algorithm, applied to whole items so that marks stay put. */
static void reorder(struct item *items, int count)
{
	int deepest = 0;

	for (int i = 0; i < count; i++)
		deepest = MAX(deepest, items[i].level);

	for (int level = deepest; level > 0; level--) {
		for (int start = 0, end = 0; start < count; start = ++end) {
			while (end < count && items[end].level >= level)
				end++;
			reverse(items + start, end - start);
		}
	}
}

/* Characters stand on the bottom of their line, which ends above row @below. */
static void place(struct page *page, const struct item *item, int column, int below)
{
	const struct bitmap *glyph = item->glyph;

	if (!glyph) {
		page->codes[(below - 1) * page->columns + column] = item->code;
		return;
	}
	for (int y = 0; y < glyph->height; y++)
		for (int x = 0; x < glyph->width; x++)
			bitmap_set(page->dots, column * page->cell_width + x,
				   below * page->cell_height - glyph->height + y,
				   bitmap_get(glyph, x, y));
}

static void end_line(struct cursor *cursor)
{
	struct item *items = (struct item *)cursor->items->data;
	int count = cursor->items->len, column = cursor->left;
	struct page *page = cursor->page;
	bool tall = !page->codes;
	int rows;

	for (int i = 0; i < count; i++)
		tall |= !!items[i].glyph;
	rows = tall ? cells_for(font_height(cursor->font), page->cell_height) : 1;

	if (cursor->row + rows <= page->rows) {
		bitmap_fill(page->dots, column * page->cell_width, cursor->row * page->cell_height,
			    cursor->used * page->cell_width, rows * page->cell_height, DOT_BLACK);
		reorder(items, count);
		for (int i = 0; i < count; column += items[i++].columns)
			place(page, &items[i], column, cursor->row + rows);
	} else if (cursor->needed) {
		cursor->full = true;
	}
	cursor->row = MIN(cursor->row + rows, page->rows);
	cursor->used = 0;
	cursor->needed = false;
	g_array_set_size(cursor->items, 0);
}

static int make_item(struct cursor *cursor, const gunichar *characters, int count,
		     struct item *item)
{
	int code = cursor->page->codes && count == 1 ? rom_code(*characters) : -1;
	int status;

	if (code >= 0) {
		item->code = code;
		item->columns = 1;
		return STATUS_OK;
	}

	status = font_render(cursor->font, characters, count, &item->glyph);
	if (status)
		free_item(item);
	else
		item->columns = cells_for(item->glyph->width, cursor->page->cell_width);

	return status;
}

static int add(struct cursor *cursor, const gunichar *characters, int count, int level)
{
	int room = cursor->page->columns - cursor->left;
	bool tab = *characters == '\t';
	struct item item = { .level = level };
	const gunichar space = ' ';
	int status;

	status = make_item(cursor, tab ? &space : characters, tab ? 1 : count, &item);
	if (status)
		return status;

	if (cursor->trailing && cursor->used + item.columns > room) {
		free_item(&item);
		return STATUS_OK;
	}
	if (cursor->used && cursor->used + item.columns > room)
		end_line(cursor);

	if (cursor->full || item.columns > room) {
		cursor->full = true;
		free_item(&item);
		return STATUS_OK;
	}
	if (tab) {
		int stop = TAB_STOP * item.columns;

		item.columns = MIN(stop - cursor->used % stop, room - cursor->used);
	}
	g_array_append_val(cursor->items, item);
	cursor->used += item.columns;
	cursor->needed |= !cursor->trailing;
	return STATUS_OK;
}

/* Find each character's direction, and give Arabic letters their joined forms. */
static void shape(gunichar *characters, int count, FriBidiLevel *levels)
{
	g_autofree FriBidiBracketType *brackets = g_new(FriBidiBracketType, count);
	g_autofree FriBidiArabicProp *joins = g_new(FriBidiArabicProp, count);
	g_autofree FriBidiCharType *types = g_new(FriBidiCharType, count);
	FriBidiParType direction = FRIBIDI_PAR_ON;

	fribidi_get_bidi_types(characters, count, types);
	fribidi_get_bracket_types(characters, count, types, brackets);
	if (!fribidi_get_par_embedding_levels_ex(types, brackets, count, &direction, levels))
		return;

	fribidi_get_joining_types(characters, count, joins);
	fribidi_join_arabic(types, count, levels, joins);
	fribidi_shape(FRIBIDI_FLAGS_DEFAULT | FRIBIDI_FLAGS_ARABIC, levels, count, joins,
		      characters);
}

/* Spacing marks get a cell of their own, like letters. */
static bool is_overlaid(gunichar character)
{
	return g_unichar_ismark(character) && g_unichar_iszerowidth(character);
}

static int add_paragraph(struct cursor *cursor, const char *text, size_t size)
{
	glong count;
	g_autofree gunichar *characters = g_utf8_to_ucs4_fast(text, size, &count);
	g_autofree FriBidiLevel *levels = g_new0(FriBidiLevel, count);
	int status = STATUS_OK, blanks = count;

	while (blanks && g_unichar_isspace(characters[blanks - 1]))
		blanks--;
	if (count)
		shape(characters, count, levels);

	for (int start = 0, end = 1; start < count && !status && !cursor->full; start = end++) {
		/* What steered the joining, and what a ligature leaves over. */
		if (g_unichar_type(characters[start]) == G_UNICODE_FORMAT)
			continue;
		while (end < count && is_overlaid(characters[end]))
			end++;
		cursor->trailing = start >= blanks;
		status = add(cursor, characters + start, end - start, levels[start]);
	}
	end_line(cursor);
	return status;
}

/* @text comes from text_decode(). */
int text_layout(const char *text, struct font *font, const struct placement *placement,
		struct page *page)
{
	DECLARE_AUTO(GArray, items) = g_array_new(false, false, sizeof(struct item));
	const char *unit = page->codes ? "cells" : "dots";
	struct cursor cursor = {
		.font = font,
		.page = page,
		.left = placement->column,
		.row = placement->row,
		.items = items,
	};
	int status = STATUS_OK, line;

	if (cursor.left >= page->columns || cursor.row >= page->rows)
		return fail(STATUS_USAGE,
			    "--at %d,%d is off the panel, which has %dx%d %s from 0,0",
			    cursor.left, cursor.row, page->columns, page->rows, unit);

	g_array_set_clear_func(items, free_item);
	for (line = 0; *text && !status && !cursor.full; line++) {
		size_t size = strcspn(text, "\n");

		status = add_paragraph(&cursor, text, size);
		text += size + !!text[size];
	}
	if (!status && cursor.full && !placement->crop)
		return fail(STATUS_NO_ROOM,
			    "line %d of the text runs off the panel's %dx%d %s; shorten the text, or add --crop",
			    line, page->columns, page->rows, unit);

	return status;
}
