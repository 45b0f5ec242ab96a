// SPDX-License-Identifier: GPL-2.0-only
/* t6963ctl show: odd sizes, damaged files and the error diffusion. */
#include "show/picture.h"
#include "support.h"

static const char * const writable_formats[] = { "png", "jpeg", "bmp" };

static GdkPixbuf *new_picture(int width, int height, bool alpha)
{
	return gdk_pixbuf_new(GDK_COLORSPACE_RGB, alpha, 8, width, height);
}

static GBytes *make_file(const char *format, int width, int height, uint8_t grey)
{
	DECLARE_AUTO(GdkPixbuf, picture) = new_picture(width, height, false);
	gsize size;
	char *bytes;

	gdk_pixbuf_fill(picture, grey * 0x01010100U);
	assert_true(gdk_pixbuf_save_to_buffer(picture, &bytes, &size, format, NULL, NULL));
	return g_bytes_new_take(bytes, size);
}

static GdkPixbuf *load(const uint8_t *bytes, size_t size)
{
	GdkPixbuf *picture = NULL;
	int status = picture_load("it", bytes, size, 240, 128, &picture);

	assert_int_equal(status, picture ? STATUS_OK : STATUS_BAD_INPUT);
	return picture;
}

static void any_shape_is_fitted(void **state)
{
	static const int cases[][4] = {
		{ 1, 1, 128, 128 }, { 32767, 1, 240, 1 }, { 1, 32767, 1, 128 },
		{ 241, 128, 240, 127 }, { 2000, 1500, 171, 128 }, { 60, 16, 240, 64 },
	};

	for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
		g_autofree struct bitmap *bitmap = bitmap_new(240, 128, DOT_KEEP);
		DECLARE_AUTO(GBytes, file) = make_file("jpeg", cases[i][0], cases[i][1], 255);
		DECLARE_AUTO(GdkPixbuf, picture) = load(g_bytes_get_data(file, NULL),
							g_bytes_get_size(file));
		int lit = 0;

		assert_int_equal(gdk_pixbuf_get_width(picture), cases[i][2]);
		assert_int_equal(gdk_pixbuf_get_height(picture), cases[i][3]);
		picture_dither(picture, BACKGROUND_AUTO, false, bitmap);
		for (int dot = 0; dot < 240 * 128; dot++)
			lit += bitmap->dots[dot];
		assert_int_equal(lit, cases[i][2] * cases[i][3]);
	}
}

static void every_grey_keeps_its_share_of_dots(void **state)
{
	g_autofree struct bitmap *bitmap = bitmap_new(240, 128, DOT_KEEP);
	DECLARE_AUTO(GdkPixbuf, picture) = new_picture(240, 128, true);

	for (unsigned int grey = 0; grey <= 255; grey += 15) {
		int lit = 0;

		/* By turns an opaque grey, and white that is as much transparent. */
		gdk_pixbuf_fill(picture, grey % 2 ? grey * 0x01010100U | 0xff : 0xffffff00 | grey);
		picture_dither(picture, BACKGROUND_BLACK, false, bitmap);
		for (int dot = 0; dot < 240 * 128; dot++)
			lit += bitmap->dots[dot];
		assert_float_equal(255.0 * lit / (240 * 128), grey, 1);
	}
}

static void a_file_cut_short_anywhere_is_refused(void **state)
{
	for (size_t i = 0; i < G_N_ELEMENTS(writable_formats); i++) {
		DECLARE_AUTO(GBytes, file) = make_file(writable_formats[i], 16, 16, 99);

		for (size_t size = 0; size + 3 < g_bytes_get_size(file); size++) {
			g_autofree uint8_t *part = g_memdup2(g_bytes_get_data(file, NULL), size);

			assert_null(load(part, size));
		}
	}
}

static void damaged_files_are_survived(void **state)
{
	DECLARE_AUTO(GRand, random) = g_rand_new_with_seed(3);
	int refused = 0;

	for (int round = 0; round < 300; round++) {
		DECLARE_AUTO(GBytes, file) = make_file(writable_formats[round % 3], 4, 4, round);
		size_t size = g_bytes_get_size(file);
		uint8_t *bytes = g_memdup2(g_bytes_get_data(file, NULL), size);
		DECLARE_AUTO(GdkPixbuf, picture) = NULL;

		bytes[g_rand_int_range(random, 0, size)] = g_rand_int(random);
		picture = load(bytes, size);
		refused += !picture;
		g_free(bytes);
	}
	assert_in_range(refused, 50, 250);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(any_shape_is_fitted),
		cmocka_unit_test(every_grey_keeps_its_share_of_dots),
		cmocka_unit_test(a_file_cut_short_anywhere_is_refused),
		cmocka_unit_test(damaged_files_are_survived),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
