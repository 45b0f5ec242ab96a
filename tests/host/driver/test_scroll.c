// SPDX-License-Identifier: GPL-2.0-only
/* Scrolling and the layout, against a plain array for the panel's RAM. */

#include "scroll.h"
#include "test.h"

#define MAX_PICTURE	(T6963C_MAX_COLUMNS * 2 * T6963C_MAX_HALF_HEIGHT)
#define PAPER_ROWS	4096

static u8 ram[T6963C_MAX_RAM], paper[PAPER_ROWS * T6963C_MAX_COLUMNS];
static u8 want[MAX_PICTURE], plan[MAX_PICTURE];
static u16 have[MAX_PICTURE], moved[MAX_PICTURE];
static struct t6963c_layout layout;
static struct t6963c_scroll scroll;
static struct t6963c_plane picture;
static unsigned int halves;

/* Bring the RAM up to date with want[], and check it. Return: the bus writes. */
static unsigned int flush(void)
{
	unsigned int writes = t6963c_scroll(&scroll, &picture, &layout, halves) ? 3 : 0, half, i;

	assert_in_range(picture.address, layout.first_home, layout.last_home);
	for (half = 0; half < halves; half++) {
		u8 *shown = ram + half * T6963C_LOWER_HALF + picture.address;
		unsigned int first = half * picture.len;

		writes += t6963c_plan(plan, want + first, have + first, picture.len, 3);
		for (i = 0; i < picture.len; i++) {
			if (have[first + i] != want[first + i])
				shown[i] = want[first + i];
			have[first + i] = want[first + i];
		}
		assert_memory_equal(shown, want + first, picture.len);
	}

	return writes;
}

/* Show the paper from this row down. */
static unsigned int show(unsigned int row)
{
	memcpy(want, paper + row * layout.stride, picture.len * halves);
	return flush();
}

static void start(struct t6963c_glass glass, unsigned int font_width, unsigned int ram_size)
{
	assert_int_equal(t6963c_layout_init(&layout, &glass, font_width, ram_size), 0);
	halves = glass.halves;
	scroll = (struct t6963c_scroll) { .word_cost = 3, .moved = moved };
	picture = (struct t6963c_plane) {
		want, have, plan, (layout.first_home + layout.last_home) / 2, layout.picture_len
	};
	memset16(have, T6963C_UNKNOWN, MAX_PICTURE);
	randomise(ram, sizeof(ram));
	randomise(paper, sizeof(paper));
	show(PAPER_ROWS / 2);
}

static const struct t6963c_glass usual = { 240, 128, 1 };

static void only_the_new_rows_are_sent(void **state)
{
	srandom(1);
	start(usual, 8, 32768);
	assert_int_equal(show(PAPER_ROWS / 2 + 8), 8 * 30 + 5 + 3);
	assert_int_equal(show(PAPER_ROWS / 2 + 5), 3 * 30 + 5 + 3);
	assert_int_equal(show(PAPER_ROWS / 2 + 105), 100 * 30 + 5 + 3);

	start((struct t6963c_glass) { 256, 160, 2 }, 8, 32768);
	assert_int_equal(show(PAPER_ROWS / 2 + 1), 2 * (32 + 5) + 3);
}

static void a_fixed_title_does_not_stop_it(void **state)
{
	u8 title[8 * 30];

	srandom(2);
	start(usual, 8, 32768);
	memcpy(title, want, sizeof(title));
	memcpy(want, paper + (PAPER_ROWS / 2 + 8) * 30, picture.len);
	memcpy(want, title, sizeof(title));
	assert_in_range(flush(), 2 * 8 * 30, 2 * (8 * 30 + 5) + 3);
}

static void long_scrolls_pay_for_their_rewinds(void **state)
{
	static const struct { unsigned int font, ram; int step; unsigned int most; } cases[] = {
		{ 8, 32768, 8, 290 }, { 8, 32768, -8, 290 },
		{ 8, 8192, 8, 720 }, { 6, 8192, 1, 570 },
	};
	unsigned int i, writes;
	int frame;

	srandom(3);
	for (i = 0; i < 4; i++) {
		start(usual, cases[i].font, cases[i].ram);
		for (writes = 0, frame = 1; frame <= 230; frame++)
			writes += show(PAPER_ROWS / 2 + frame * cases[i].step);
		assert_in_range(writes / 230, 1, cases[i].most);
	}
}

/* Any panel, any mixture of moves and scribbles, on paper from dense to almost blank. */
static void the_glass_is_right_and_a_step_never_costs_more(void **state)
{
	unsigned int round, frame, i, scrolls = 0;

	srandom(4);
	for (round = 0; round < 60; round++) {
		struct t6963c_glass glass = { 8 + below(313), 16 * (1 + below(8)), 1 + below(2) };
		unsigned int row = PAPER_ROWS / 2, blank = below(3) ? below(200) : 0;

		start(glass, 5 + below(4), 8192 << below(4));
		for (i = 0; i < sizeof(paper); i++)
			paper[i] = i % (blank + 1) ? 0 : paper[i];

		for (frame = 0; frame < 40; frame++) {
			unsigned int in_place = 0, before = picture.address, writes;

			row += below(41) - (round % 2 ? 20 : 5);
			memcpy(want, paper + row * layout.stride, picture.len * halves);
			for (i = below(3); i; i--)
				want[below(picture.len * halves)] = random();
			for (i = 0; i < halves; i++)
				in_place += t6963c_plan(plan, want + i * picture.len,
							have + i * picture.len, picture.len, 3);

			writes = flush();
			scrolls += picture.address != before;
			if (picture.address != layout.first_home &&
			    picture.address != layout.last_home)
				assert_in_range(writes, 0, in_place);
		}
	}
	assert_in_range(scrolls, 300, 2400);
}

static void everything_fits_8_kib_at_6x8(void **state)
{
	assert_int_equal(t6963c_layout_init(&layout, &usual, 6, 8192), 0);
	assert_int_equal(layout.glyphs_len, 2048);
	assert_int_equal(layout.text_len, 640);
	assert_int_equal(layout.first_home, 2688);
	assert_int_equal(layout.last_home, 3072);
}

static void a_small_ram_gives_up_glyphs_then_text(void **state)
{
	const struct t6963c_glass low = { 240, 64, 1 }, wide = { 401, 8, 1 };

	assert_int_equal(t6963c_layout_init(&layout, &low, 8, 4096), 0);
	assert_true(layout.text_len && !layout.glyphs_len);
	assert_int_equal(t6963c_layout_init(&layout, &usual, 8, 4096), 0);
	assert_true(!layout.text_len && !layout.glyphs_len);

	assert_int_equal(t6963c_layout_init(&layout, &usual, 6, 4096), -ENOSPC);
	assert_int_equal(t6963c_layout_init(&layout, &wide, 5, 4096), -E2BIG);
	assert_int_equal(layout.font_width, 8);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(only_the_new_rows_are_sent),
		cmocka_unit_test(a_fixed_title_does_not_stop_it),
		cmocka_unit_test(long_scrolls_pay_for_their_rewinds),
		cmocka_unit_test(the_glass_is_right_and_a_step_never_costs_more),
		cmocka_unit_test(everything_fits_8_kib_at_6x8),
		cmocka_unit_test(a_small_ram_gives_up_glyphs_then_text),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
