// SPDX-License-Identifier: GPL-2.0-only
/* t6963ctl print: decoding, layout and the sharing out of CG RAM. */
#include "print/text.h"
#include "support.h"

#define COLUMNS		30
#define ROWS		16
#define CELLS		(COLUMNS * ROWS)
#define FIRST_HANZI	0x9b40

/* String literals hold NULs here, so their size comes along. */
#define BYTES(literal)	{ (const uint8_t *)(literal), sizeof(literal) - 1 }

struct sample {
	struct {
		const uint8_t *bytes;
		size_t size;
	} in;
	const char *encoding;
	const char *result;
};

static struct font *font;

static int open_font(void **state)
{
	return font_open(NULL, 0, &font);
}

static int close_font(void **state)
{
	font_close(font);
	return 0;
}

static void text_is_read_as_people_save_it(void **state)
{
	static const struct sample samples[] = {
		{ BYTES("\xef\xbb\xbfz中\r\nb"), NULL, "z中\nb" },
		{ BYTES("\xff\xfez\0\x2d\x4e\r\0\n\0"), NULL, "z中\n" },
		{ BYTES("\xfe\xff\0a\x4e\x2d\xd8\x3d\xde\x00"), NULL, "a中😀" },
		{ BYTES("\xff\xfe\0\0a\0\0\0"), NULL, "a" },
		{ BYTES("\xef\xbb\xbf中"), "GB2312", "中" },
		{ BYTES("a\0\x2d\x4e"), "UTF-16LE", "a中" },
		{ BYTES("test:\xd6\xd0\xce\xc4"), "GB2312", "test:中文" },
		{ BYTES("caf\xe9"), "CP1252", "café" },
		{ BYTES("Vie"), "CP1258", "Vie" },
		{ BYTES("cafe\xcc\x81"), NULL, "café" },
		{ BYTES("a\rb\n\rc\xe2\x80\xa8"), NULL, "a\nb\n\nc\n" },
		{ BYTES("a\r\r\nb"), NULL, "a\nb" },
		{ BYTES("a\r\n\x1a"), NULL, "a\n" },
		{ BYTES("1\xc2\xa0km\xe2\x80\x8b\xef\xb8\x8f"), NULL, "1 km" },
		{ BYTES("\x1b[2J\b\a\f\x7f\xc2\x9b\t"), NULL, "?[2J?????\t" },
		{ BYTES("a\0b"), "UTF-8", "a?b" },
		{ BYTES(""), NULL, "" },
	};

	for (const struct sample *s = samples; s < samples + G_N_ELEMENTS(samples); s++) {
		g_autofree char *text = NULL;

		assert_int_equal(text_decode(s->in.bytes, s->in.size, s->encoding, &text),
				 STATUS_OK);
		assert_string_equal(text, s->result);
	}
}

static void invalid_text_has_its_cause_named(void **state)
{
	static const struct sample samples[] = {
		{ BYTES("ok\r\n\xd6\xd0"), NULL, "UTF-8: line 2 has the byte 0xd6, at offset 4" },
		{ BYTES("caf\xe9 "), NULL, "--encoding" },
		{ BYTES("\xe4\xb8"), NULL, "ends within the character" },
		{ BYTES("\xed\xa0\x80"), NULL, "not valid UTF-8" },
		{ BYTES("\xf4\x90\x80\x80"), NULL, "not valid UTF-8" },
		{ BYTES("a\0b\0"), NULL, "--encoding UTF-16LE" },
		{ BYTES("\0a\0b"), NULL, "--encoding UTF-16BE" },
		{ BYTES("\xff\xfez\0b"), NULL, "damaged" },
		{ BYTES("\x81\x40"), "GB2312", "not valid GB2312" },
		{ BYTES("a"), "Klingon", "no encoding 'Klingon'" },
	};
	char *text;

	for (const struct sample *s = samples; s < samples + G_N_ELEMENTS(samples); s++) {
		assert_int_not_equal(text_decode(s->in.bytes, s->in.size, s->encoding, &text),
				     STATUS_OK);
		assert_contains(complaint, s->result);
	}
}

static int lay_out(struct page *page, const char *text, int column, int row, bool crop)
{
	page_init(page, COLUMNS, ROWS, 8, CELL_HEIGHT);
	return text_layout(text, font, &(struct placement){ column, row, crop }, page);
}

static void the_rom_serves_what_it_has(void **state)
{
	struct page page;

	assert_int_equal(lay_out(&page, "WELCOME!\nÇƒ\t~", 0, 0, false), STATUS_OK);
	assert_memory_equal(page.codes, "\x37\x25\x2c\x23\x2f\x2d\x25\x01", 8);
	assert_memory_equal(page.codes + COLUMNS, "\x60\x7f\0\0\0\0\0\0\x5e", 9);
	assert_null(memchr(page.dots->dots, DOT_WHITE, CELLS * 64));
	page_release(&page);
}

static void lines_wrap_to_their_first_column(void **state)
{
	struct page page;

	assert_int_equal(lay_out(&page, "ABCD\nE\n\n\n", 28, 13, false), STATUS_OK);
	assert_memory_equal(page.codes + 13 * COLUMNS + 28, "\x21\x22\0", 3);
	assert_memory_equal(page.codes + 14 * COLUMNS + 27, "\0\x23\x24", 3);
	assert_int_equal(page.codes[15 * COLUMNS + 28], 0x25);
	page_release(&page);
}

static void trailing_blanks_erase_but_do_not_wrap(void **state)
{
	struct page page;

	assert_int_equal(lay_out(&page, "AB \t\u3000\nC  \t\n  ", 28, 14, false), STATUS_OK);
	assert_memory_equal(page.codes + 14 * COLUMNS + 28, "\x21\x22", 2);
	assert_memory_equal(page.codes + 15 * COLUMNS + 28, "\x23\0", 2);
	assert_int_equal(bitmap_get(page.dots, 29 * 8, 15 * 8), DOT_BLACK);
	page_release(&page);
}

static void what_does_not_fit_is_refused_or_cropped(void **state)
{
	static const struct {
		const char *text;
		int column, row;
		bool crop;
		int status;
	} cases[] = {
		{ "A\nB", 0, 15, false, STATUS_NO_ROOM },
		{ "A\nB", 0, 15, true, STATUS_OK },
		{ "A\n B ", 0, 15, false, STATUS_NO_ROOM },
		{ "中", 29, 0, false, STATUS_NO_ROOM },
		{ "中", 0, 15, false, STATUS_NO_ROOM },
		{ "中", 28, 14, false, STATUS_OK },
		{ "A", 30, 0, true, STATUS_USAGE },
		{ "\U0010fffd", 0, 0, false, STATUS_BAD_INPUT },
	};
	struct page page;

	for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
		assert_int_equal(lay_out(&page, cases[i].text, cases[i].column, cases[i].row,
					 cases[i].crop), cases[i].status);
		page_release(&page);
	}
}

/* Does the page show, at @column, just what @alone shows by itself? */
static bool shows(const struct page *page, int column, const char *alone)
{
	struct page other;
	bool same = true;

	assert_int_equal(lay_out(&other, alone, column, 0, false), STATUS_OK);
	for (int i = 0; i < CELLS * 64; i++)
		same &= other.dots->dots[i] == DOT_KEEP ||
			other.dots->dots[i] == page->dots->dots[i];
	page_release(&other);
	return same;
}

static void scripts_keep_their_direction_joins_and_marks(void **state)
{
	struct page page;

	lay_out(&page, "aאב1", 0, 0, false);
	assert_true(shows(&page, 2, "ב") && shows(&page, 3, "א"));
	assert_int_equal(page.codes[COLUMNS + 1], '1' - ' ');
	page_release(&page);

	/* Beh twice: its initial form stands to the right of its final one. */
	lay_out(&page, "\u0628\u0628", 0, 0, false);
	assert_true(shows(&page, 0, "\ufe90") && shows(&page, 1, "\ufe91"));
	assert_false(shows(&page, 1, "\u0628"));
	page_release(&page);

	lay_out(&page, "ж\u0301Z", 0, 0, false);
	assert_false(shows(&page, 0, "ж"));
	assert_int_equal(page.codes[COLUMNS + 1], 'Z' - ' ');
	page_release(&page);
}

static bool glass_dot(const struct screen *screen, int x, int y)
{
	uint8_t code = screen->cells[y / 8 * COLUMNS + x / 8];

	return code >= 0x80 && screen->glyphs[code][y % 8] & 0x80 >> x % 8;
}

/* Whatever is printed wherever, the glass shows the new text over the old, and no other change. */
static void glyphs_on_the_screen_survive_any_printing(void **state)
{
	DECLARE_AUTO(GRand, random) = g_rand_new_with_seed(128);
	uint8_t cells[2][CELLS] = { }, attributes[CELLS];
	struct screen old = { .cells = cells[0] }, new;
	int refused = 0;

	for (int round = 0; round < 150; round++) {
		DECLARE_AUTO(GString, text) = g_string_new(NULL);
		bool clear = round % 25 == 0;
		struct page page;

		for (int i = g_rand_int_range(random, 1, 6); i; i--)
			g_string_append_unichar(text, FIRST_HANZI + g_rand_int(random) % 60);
		lay_out(&page, text->str, g_rand_int_range(random, 0, COLUMNS - 1),
			g_rand_int_range(random, 0, ROWS - 1), true);

		new = old;
		new.cells = memcpy(cells[1], cells[0], CELLS);
		new.attributes = attributes;
		if (screen_compose(&new, &page, 0, clear)) {
			refused++;
			page_release(&page);
			continue;
		}
		for (int i = 0; i < CELLS * 64; i++) {
			int x = i % (COLUMNS * 8), y = i / (COLUMNS * 8);
			enum dot dot = bitmap_get(page.dots, x, y);

			assert_int_equal(glass_dot(&new, x, y),
					 dot == DOT_KEEP ? !clear && glass_dot(&old, x, y) : dot);
		}
		old = new;
		old.cells = memcpy(cells[0], cells[1], CELLS);
		page_release(&page);
	}
	assert_in_range(refused, 1, 100);
	assert_contains(complaint, "out of glyphs");
}

static void any_bytes_are_survived(void **state)
{
	static const char * const encodings[] = { NULL, "UTF-16LE", "GB18030", "CP1256" };
	DECLARE_AUTO(GRand, random) = g_rand_new_with_seed(1);
	int shown = 0;

	for (int round = 0; round < 600; round++) {
		g_autofree char *text = NULL;
		uint8_t bytes[24];
		struct page page;

		for (size_t i = 0; i < sizeof(bytes); i++)
			bytes[i] = g_rand_int(random);
		if (text_decode(bytes, round % sizeof(bytes), encodings[round / 24 % 4], &text))
			continue;

		assert_true(g_utf8_validate(text, -1, NULL));
		shown += !lay_out(&page, text, round % COLUMNS, round % ROWS, true);
		page_release(&page);
	}
	assert_true(shown > 100);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(text_is_read_as_people_save_it),
		cmocka_unit_test(invalid_text_has_its_cause_named),
		cmocka_unit_test(the_rom_serves_what_it_has),
		cmocka_unit_test(lines_wrap_to_their_first_column),
		cmocka_unit_test(trailing_blanks_erase_but_do_not_wrap),
		cmocka_unit_test(what_does_not_fit_is_refused_or_cropped),
		cmocka_unit_test(scripts_keep_their_direction_joins_and_marks),
		cmocka_unit_test(glyphs_on_the_screen_survive_any_printing),
		cmocka_unit_test(any_bytes_are_survived),
	};

	return cmocka_run_group_tests(tests, open_font, close_font);
}
