// SPDX-License-Identifier: GPL-2.0-only
/* t6963ctl show: fit a picture to the panel. */
#include <string.h>

#include "panel.h"
#include "picture.h"

#define MAX_FILE_SIZE	(64 << 20)

static int show(const char *device, const char *path, enum background background, bool invert)
{
	g_autofree struct bitmap *bitmap = NULL;
	DECLARE_AUTO(GByteArray, bytes) = g_byte_array_new();
	DECLARE_AUTO(GdkPixbuf, picture) = NULL;
	struct panel panel;
	int status;

	status = read_input(path, MAX_FILE_SIZE, bytes) ?: panel_open(&panel, device);
	if (status)
		return status;

	status = picture_load(strcmp(path, "-") ? path : "the input", bytes->data, bytes->len,
			      panel.var.xres, panel.var.yres, &picture);
	if (status)
		return status;

	bitmap = bitmap_new(panel.var.xres, panel.var.yres, DOT_BLACK);
	picture_dither(picture, background, invert, bitmap);
	return panel_show(&panel, bitmap);
}

int show_command(char **argv)
{
	g_autofree char *device = NULL;
	g_autofree char *colour = NULL;
	gboolean invert = false;
	const GOptionEntry options[] = {
		{ "background", 'b', 0, G_OPTION_ARG_STRING, &colour,
		  "For margins and transparent parts: auto, black or white", "COLOUR" },
		{ "invert", 'i', 0, G_OPTION_ARG_NONE, &invert, "Show the negative", NULL },
		PANEL_OPTION(&device),
		{ }
	};
	static const char *const colours[] = {
		[BACKGROUND_AUTO] = "auto", [BACKGROUND_BLACK] = "black",
		[BACKGROUND_WHITE] = "white", NULL
	};
	int background = BACKGROUND_AUTO;
	int status;

	status = parse_options(&argv, "FILE",
			       "Fit a PNG, JPEG, GIF or BMP picture to the panel. '-' is standard input.",
			       options);
	if (!status)
		status = parse_choice("--background", colour, colours, &background);
	if (status)
		return status;

	if (!argv[0] || argv[1])
		return fail(STATUS_USAGE, "name one picture, as in 't6963ctl show photo.jpg'");

	return show(device, argv[0], background, invert);
}
