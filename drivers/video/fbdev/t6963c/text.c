// SPDX-License-Identifier: GPL-2.0-only
/*
 * UTF-8 to the codes of character ROM 0101, and back. Pure: also built on the
 * host, for tests.
 *
 * utf8_to_utf32() is of no use here: a write may end inside a character, and it
 * cannot tell that from a wrong byte.
 */

#include <linux/errno.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "text.h"

#define TAB_WIDTH		8
#define BYTE_ORDER_MARK		0xfeff
#define REPLACEMENT_CHARACTER	0xfffd

/* Codes 00h to 5Eh are printable ASCII, 5Fh is blank, and these follow. */
#define CODE_BLANK		0x5f
#define FIRST_EXTRA_CODE	0x60

static const u16 extra_characters[T6963C_FIRST_RAM_CODE - FIRST_EXTRA_CODE] = {
	0x00c7, 0x00fc, 0x00e9, 0x00e2, 0x00e4, 0x00e0, 0x00e5, 0x00e7,	/* Çüéâäàåç */
	0x00ea, 0x00eb, 0x00e8, 0x00ef, 0x00ee, 0x00ec, 0x00c4, 0x00c5,	/* êëèïîìÄÅ */
	0x00c9, 0x00e6, 0x00c6, 0x00f4, 0x00f6, 0x00f2, 0x00fb, 0x00f9,	/* ÉæÆôöòûù */
	0x00ff, 0x00d6, 0x00dc, 0x00a2, 0x00a3, 0x00a5, 0x20a7, 0x0192,	/* ÿÖÜ¢£¥₧ƒ */
};

static u8 code_of(u32 character)
{
	unsigned int code;

	if (character >= ' ' && character <= '~')
		return character - ' ';

	for (code = FIRST_EXTRA_CODE; code < T6963C_FIRST_RAM_CODE; code++)
		if (extra_characters[code - FIRST_EXTRA_CODE] == character)
			return code;

	return T6963C_CODE_MISSING;
}

static u16 character_of(u8 code)
{
	if (code < CODE_BLANK)
		return code + ' ';
	if (code == CODE_BLANK)
		return ' ';
	if (code < T6963C_FIRST_RAM_CODE)
		return extra_characters[code - FIRST_EXTRA_CODE];

	return REPLACEMENT_CHARACTER;
}

/*
 * Take in a byte, or return false if it cannot come next. The character is
 * whole when pen->missing is 0. The bounds on a second byte, from RFC 3629,
 * rule out overlong forms, surrogates and all past U+10FFFF.
 */
static bool decode(struct t6963c_pen *pen, u8 byte)
{
	if (pen->missing) {
		if (byte < pen->low || byte > pen->high)
			return false;
		pen->code_point = pen->code_point << 6 | (byte & 0x3f);
		pen->missing--;
	} else if (byte < 0x80) {
		pen->code_point = byte;
	} else if (byte >= 0xc2 && byte <= 0xf4) {
		pen->missing = 1 + (byte >= 0xe0) + (byte >= 0xf0);
		pen->code_point = byte & 0x3f >> pen->missing;
	} else {
		return false;
	}

	pen->low = byte == 0xe0 ? 0xa0 : byte == 0xf0 ? 0x90 : 0x80;
	pen->high = byte == 0xed ? 0x9f : byte == 0xf4 ? 0x8f : 0xbf;

	return true;
}

static void next_row(struct t6963c_pen *pen, const struct t6963c_layout *layout)
{
	pen->column = 0;
	pen->row = min(pen->row + 1, layout->rows);
}

/* Wraps only when it must, so that a full line and its line feed take one row. */
static void put_code(struct t6963c_grid *cells, struct t6963c_pen *pen,
		     const struct t6963c_layout *layout, u8 code)
{
	if (pen->column >= layout->columns)
		next_row(pen, layout);
	if (pen->row < layout->rows)
		cells->at[pen->row][pen->column++] = code;
}

static void put_character(struct t6963c_grid *cells, struct t6963c_pen *pen,
			  const struct t6963c_layout *layout, u32 character)
{
	if (pen->after_cr && character != '\n')
		put_code(cells, pen, layout, T6963C_CODE_MISSING);
	pen->after_cr = character == '\r';

	if (character == '\n')
		next_row(pen, layout);
	else if (character == '\t')
		pen->column = min((pen->column / TAB_WIDTH + 1) * TAB_WIDTH, layout->columns);
	else if (character != '\r' && (character != BYTE_ORDER_MARK || pen->begun))
		put_code(cells, pen, layout, code_of(character));

	pen->begun = true;
}

/**
 * t6963c_text_write() - put UTF-8 text into the cells
 * @cells: the text layer
 * @pen: what the last write left
 * @layout: gives the columns and rows
 * @how: how this write relates to the last
 * @bytes: the text, which may begin and end inside a character
 * @len: its length; at least 1
 *
 * Return: 0, or -EILSEQ with nothing changed.
 */
int t6963c_text_write(struct t6963c_grid *cells, struct t6963c_pen *pen,
		      const struct t6963c_layout *layout, enum t6963c_text_write how,
		      const u8 *bytes, size_t len)
{
	struct t6963c_pen start = {}, trial;
	size_t i;

	if (how != T6963C_TEXT_NEW)
		start = *pen;

	/*
	 * Unless it finishes a character, an appending writer brings a text of
	 * its own: with its own mark, and no blame for another's loose end.
	 */
	if (how == T6963C_TEXT_APPEND && (bytes[0] & 0xc0) != 0x80) {
		start.missing = 0;
		start.begun = false;
	}

	trial = start;
	for (i = 0; i < len; i++)
		if (!decode(&trial, bytes[i]))
			return -EILSEQ;

	if (how == T6963C_TEXT_NEW)
		memset(cells, 0, sizeof(*cells));

	*pen = start;
	for (i = 0; i < len; i++)
		if (decode(pen, bytes[i]) && !pen->missing)
			put_character(cells, pen, layout, pen->code_point);

	return 0;
}

/* Of all that is put into it, keeps the @room bytes that follow the first @skip. */
struct window {
	size_t skip, room;
	u8 *out;
};

static void emit(struct window *window, u8 byte)
{
	if (window->skip) {
		window->skip--;
	} else if (window->room) {
		window->room--;
		*window->out++ = byte;
	}
}

static void encode(struct window *window, u16 character)
{
	if (character < 0x80) {
		emit(window, character);
		return;
	}

	if (character < 0x800) {
		emit(window, 0xc0 | character >> 6);
	} else {
		emit(window, 0xe0 | character >> 12);
		emit(window, 0x80 | (character >> 6 & 0x3f));
	}
	emit(window, 0x80 | (character & 0x3f));
}

static unsigned int row_length(const u8 *row, unsigned int columns)
{
	while (columns && character_of(row[columns - 1]) == ' ')
		columns--;

	return columns;
}

/**
 * t6963c_text_read() - give the cells back as UTF-8
 * @cells: the text layer
 * @layout: gives the columns and rows
 * @skip: the offset in the text at which to start
 * @bytes: the result
 * @len: the room there
 *
 * The text has a line for each row, less trailing blanks and trailing empty rows.
 *
 * Return: the number of bytes stored.
 */
size_t t6963c_text_read(const struct t6963c_grid *cells, const struct t6963c_layout *layout,
			size_t skip, u8 *bytes, size_t len)
{
	struct window window = { skip, len, bytes };
	unsigned int rows = layout->rows, row, column;

	while (rows && !row_length(cells->at[rows - 1], layout->columns))
		rows--;

	for (row = 0; row < rows; row++) {
		unsigned int length = row_length(cells->at[row], layout->columns);

		for (column = 0; column < length; column++)
			encode(&window, character_of(cells->at[row][column]));
		emit(&window, '\n');
	}

	return window.out - bytes;
}
