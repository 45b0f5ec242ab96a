// SPDX-License-Identifier: GPL-2.0-only
/* What the glass shows for given RAM and registers. */
#include <stdlib.h>

#include "host.h"

/* The top row of the first cell has text 11110000 over graphics 11001100. */
static void start_layers(void)
{
	start_clear(standard());
	poke(0x1c00, 0xf0);
	poke(TEXT_HOME, 0x80);
	poke(GRAPHIC_HOME, 0xcc);
}

static void layers_mix(void **state)
{
	static const unsigned char cases[][3] = {
		{ 0x80, 0x9c, 0xfc }, { 0x81, 0x9c, 0x3c }, { 0x83, 0x9c, 0xc0 },
		{ 0x83, 0x94, 0xf0 }, { 0x83, 0x98, 0xcc }, { 0x80, 0x90, 0x00 },
		{ 0x84, 0x94, 0xf0 },
	};

	start_layers();
	for (int i = 0; i < 7; i++) {
		command(cases[i][0]);
		command(cases[i][1]);
		assert_int_equal(dots(0, 0, 8, true), cases[i][2]);
	}
}

static void attributes_style_a_cell(void **state)
{
	static const unsigned char cases[][3] = {
		{ 0x00, 0xf0, 0xf0 }, { 0x05, 0x0f, 0x0f }, { 0x03, 0x00, 0x00 },
		{ 0x04, 0xff, 0xff }, { 0x08, 0xf0, 0x00 }, { 0xfd, 0x0f, 0xff },
	};

	start_layers();
	poke(TEXT_HOME + 32 + 1, 0x80);
	command(0x84);
	for (int i = 0; i < 6; i++) {
		poke(GRAPHIC_HOME + 32 + 1, cases[i][0]);
		assert_int_equal(dots(8, 8, 8, true), cases[i][1]);
		assert_int_equal(dots(8, 8, 8, false), cases[i][2]);
	}
}

static void low_codes_come_from_rom_or_ram(void **state)
{
	static const unsigned char letter_a[] = { 0x00, 0x0c, 0x12, 0x12, 0x1e, 0x12, 0x12, 0x00 };

	start_clear(standard());
	poke(TEXT_HOME, 'A' - 0x20);
	poke(0x1800 + 8 * ('A' - 0x20) + 4, 0x81);
	for (int y = 0; y < 8; y++)
		assert_int_equal(dots(0, y, 8, true), letter_a[y]);
	command(0x88);
	assert_int_equal(dots(0, 4, 8, true), 0x81);
}

static void cursor_grows_from_the_bottom(void **state)
{
	start_clear(standard());
	set(0x21, 0x0203);
	command(0x97);
	for (int rows = 1; rows <= 8; rows++) {
		command(0xa0 + rows - 1);
		for (int y = 15; y <= 24; y++)
			assert_int_equal(dots(23, y, 10, true),
					 y >= 24 - rows && y < 24 ? 0x1fe : 0);
	}
	assert_int_equal(dots(24, 23, 8, false), 0);
	command(0x96);
	assert_int_equal(dots(24, 23, 8, false), 0xff);
	command(0x9a);
	assert_int_equal(dots(24, 23, 8, true), 0);
}

static void status_follows_the_blink_phase(void **state)
{
	start(standard());
	assert_true(read_cycle(true) & 0x80);
	elapse(600 * MS);
	assert_false(read_cycle(true) & 0x80);
	elapse(600 * MS);
	assert_true(read_cycle(true) & 0x80);
}

static void font_width_applies_to_graphics(void **state)
{
	for (int width = 5; width <= 8; width++) {
		unsigned int mask = (1 << width) - 1;

		start_clear(lcm_standard_config(160, 64, width, false));
		poke(GRAPHIC_HOME, 0xd3);
		poke(GRAPHIC_HOME + 1, 0xac);
		assert_int_equal(dots(0, 0, 2 * width, true),
				 (0xd3 & mask) << width | (0xac & mask));
	}
}

static void fs_repacks_at_once_and_columns_end_the_row(void **state)
{
	struct lcm_config config = standard();

	wire(&config, LCM_BIT(LCM_FS1));
	start_clear(config);
	poke(GRAPHIC_HOME + 31, 0xff);
	poke(GRAPHIC_HOME + 32, 0xff);
	drive(LCM_BIT(LCM_FS1), LCM_BIT(LCM_FS1));
	assert_int_equal(dots(185, 0, 8, true), 0x7e);
	assert_int_equal(dots(0, 1, 8, true), 0xfc);
}

static void dual_scan_has_a_second_bank(void **state)
{
	start_clear(lcm_standard_config(256, 160, 8, true));
	poke(0x8000 + GRAPHIC_HOME, 0x81);
	poke(0x8000 + TEXT_HOME + 1, 0x80);
	poke(0x9c00, 0x42);
	set(0x21, 0x1002);
	command(0xa7);
	command(0x9e);
	assert_int_equal(dots(0, 80, 24, true), 0x8142ff);
	assert_int_equal(dots(0, 0, 24, true), 0);
}

static void only_real_changes_count(void **state)
{
	start_layers();
	lcm_clear_counters(lcm);
	poke(GRAPHIC_HOME, 0xfc);	/* under the text */
	poke(GRAPHIC_HOME + 30, 0xff);	/* past the right edge */
	command(0x9c);
	assert_int_equal(lcm_counters(lcm)->glass_changes, 0);
	assert_int_equal(lcm_counters(lcm)->register_changes, 0);
	command(0x90);
	command(0x9c);
	assert_int_equal(lcm_counters(lcm)->glass_changes, 2);
	assert_int_equal(lcm_counters(lcm)->register_changes, 2);
	assert_int_equal(lcm_counters(lcm)->last_glass_change, now - 40);
}

static void photograph(bool picture[2][32][60])
{
	for (int i = 0; i < 2 * 32 * 60; i++)
		picture[i % 2][i / 120][i / 2 % 60] = lcm_dot(lcm, i / 2 % 60, i / 120, i % 2);
}

/* The RAM is small, so that the areas overlap and wrap. */
static void redrawing_by_the_byte_equals_redrawing_all(void **state)
{
	static const unsigned char modes[] = { 0x80, 0x81, 0x83, 0x84, 0x89, 0x8c };
	bool piecemeal[2][32][60], whole[2][32][60];

	srand(1);
	for (int round = 0; round < 48; round++) {
		struct lcm_config config = lcm_standard_config(60, 32, 5 + round % 4, round & 4);
		unsigned int display = 0x94 + rand() % 12;

		config.ram_size = 2048;
		start(config);
		for (int code = 0x40; code <= 0x43; code++)
			set(code, rand() & (code & 1 ? 0x1f : 0xffff));
		command(modes[rand() % 6]);
		command(display);
		for (int i = 0; i < 300; i++)
			poke(rand() & 0xffff, rand() & 0xff);
		photograph(piecemeal);
		command(0x90);
		command(display);
		photograph(whole);
		assert_memory_equal(piecemeal, whole, sizeof(whole));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(layers_mix),
		cmocka_unit_test(attributes_style_a_cell),
		cmocka_unit_test(low_codes_come_from_rom_or_ram),
		cmocka_unit_test(cursor_grows_from_the_bottom),
		cmocka_unit_test(status_follows_the_blink_phase),
		cmocka_unit_test(font_width_applies_to_graphics),
		cmocka_unit_test(fs_repacks_at_once_and_columns_end_the_row),
		cmocka_unit_test(dual_scan_has_a_second_bank),
		cmocka_unit_test(only_real_changes_count),
		cmocka_unit_test(redrawing_by_the_byte_equals_redrawing_all),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
