// SPDX-License-Identifier: GPL-2.0-only
/* t6963ctl print: write text to the text layer, or draw it into the framebuffer. */
#include <string.h>
#include <unistd.h>

#include "panel.h"
#include "text.h"

#define MAX_TEXT_SIZE	(64 << 10)
#define MIN_FONT_SIZE	4
#define MAX_FONT_SIZE	256
#define MAX_POSITION	9999

struct request {
	char *device;
	char *at;
	char *file;
	char *encoding;
	char *font;
	char *size;
	gboolean graphics;
	gboolean reverse;
	gboolean blink;
	gboolean clear;
	gboolean crop;
};

static void request_release(struct request *request)
{
	g_free(request->device);
	g_free(request->at);
	g_free(request->file);
	g_free(request->encoding);
	g_free(request->font);
	g_free(request->size);
}

static int parse_position(const char *at, struct placement *placement)
{
	g_auto(GStrv) parts = g_strsplit(at, ",", 0);

	if (g_strv_length(parts) != 2)
		return fail(STATUS_USAGE, "--at takes COLUMN,ROW, such as 0,2, not '%s'", at);

	return parse_number("the column", g_strstrip(parts[0]), 0, MAX_POSITION,
			    &placement->column) ?:
	       parse_number("the row", g_strstrip(parts[1]), 0, MAX_POSITION, &placement->row);
}

static int read_text(const struct request *request, char **words, char **text)
{
	g_autofree char *joined = g_strjoinv(" ", words);
	DECLARE_AUTO(GByteArray, bytes) = g_byte_array_new();

	if (*words && request->file)
		return fail(STATUS_USAGE, "give either text or --file, not both");
	if (*words)
		return text_decode((uint8_t *)joined, strlen(joined), request->encoding, text);

	if (!request->file && request->clear && isatty(STDIN_FILENO))
		return text_decode(NULL, 0, NULL, text);
	if (!request->file && isatty(STDIN_FILENO))
		return fail(STATUS_USAGE, "give the text as arguments, by --file or by a pipe");

	return read_input(request->file ?: "-", MAX_TEXT_SIZE, bytes) ?:
	       text_decode(bytes->data, bytes->len, request->encoding, text);
}

static int draw_page(const struct panel *panel, const struct request *request, struct page *page)
{
	for (int i = 0; i < page->columns * page->rows; i++) {
		uint8_t *dot = &page->dots->dots[i];

		if (*dot != DOT_KEEP)
			*dot ^= !!request->reverse;
		else if (request->clear)
			*dot = DOT_BLACK;
	}
	return panel_show(panel, page->dots);
}

/* Text that needs no glyphs or attributes also works on a panel with no RAM for them. */
static int read_screen(const struct panel *panel, struct screen *screen, size_t count,
		       bool styled, bool rendered)
{
	int status = panel_read(panel, "text_cells", screen->cells, count);

	if (!status && (styled || panel_can_read(panel, "text_attributes")))
		status = panel_read(panel, "text_attributes", screen->attributes, count);
	if (!status && rendered)
		status = panel_read(panel, "cgram", screen->glyphs, sizeof(screen->glyphs));

	return status;
}

static int write_page(const struct panel *panel, const struct request *request,
		      const struct page *page)
{
	uint8_t attribute = (request->reverse ? ATTRIBUTE_REVERSE : 0) |
			    (request->blink ? ATTRIBUTE_BLINK : 0);
	bool rendered = memchr(page->dots->dots, DOT_WHITE, page->dots->width * page->dots->height);
	size_t count = page->columns * page->rows;
	g_autofree uint8_t *memory = g_malloc0(4 * count);
	struct screen old = { .cells = memory, .attributes = memory + count };
	struct screen new = { .cells = memory + 2 * count, .attributes = memory + 3 * count };
	int status;

	status = read_screen(panel, &old, count, attribute, rendered);
	if (status)
		return status;

	memcpy(new.cells, old.cells, count);
	memcpy(new.attributes, old.attributes, count);
	memcpy(new.glyphs, old.glyphs, sizeof(new.glyphs));
	status = screen_compose(&new, page, attribute, request->clear);
	if (status)
		return status;

	/* Glyphs go before the cells that show them. */
	status = panel_update(panel, "cgram", (uint8_t *)old.glyphs, (uint8_t *)new.glyphs,
			      sizeof(new.glyphs)) ?:
		 panel_update(panel, "text_attributes", old.attributes, new.attributes, count) ?:
		 panel_update(panel, "text_cells", old.cells, new.cells, count);

	if (!status)
		status = panel_reveal_text(panel, attribute);

	return status ?: panel_wait(panel);
}

static int print(const struct request *request, const struct placement *placement,
		 const char *text, struct font *font)
{
	struct panel panel;
	struct page page;
	int status;

	status = panel_open(&panel, request->device);
	if (status)
		return status;

	if (request->graphics)
		page_init(&page, panel.var.xres, panel.var.yres, 1, 1);
	else
		page_init(&page, panel_number(&panel, "text_columns"),
			  panel_number(&panel, "text_rows"), panel_number(&panel, "font"),
			  CELL_HEIGHT);

	if (!page.columns || !page.rows)
		status = fail(STATUS_NO_ROOM, "the panel has no text layer; add --graphics");
	else
		status = text_layout(text, font, placement, &page);

	if (!status && request->graphics)
		status = draw_page(&panel, request, &page);
	else if (!status)
		status = write_page(&panel, request, &page);

	page_release(&page);
	return status;
}

static int run(const struct request *request, char **words)
{
	struct placement placement = { .crop = request->crop };
	g_autofree char *text = NULL;
	unsigned int size = 0;
	struct font *font;
	int status;

	if (request->graphics && request->blink)
		return fail(STATUS_USAGE, "only the text layer can blink; drop --graphics");

	status = parse_position(request->at ?: "0,0", &placement);
	if (!status && request->size)
		status = parse_number("--size", request->size, MIN_FONT_SIZE, MAX_FONT_SIZE, &size);
	if (!status)
		status = read_text(request, words, &text);
	if (status)
		return status;

	status = font_open(request->font, size, &font) ?: print(request, &placement, text, font);
	font_close(font);
	return status;
}

int print_command(char **argv)
{
	struct request request = { };
	const GOptionEntry options[] = {
		{ "at", 'a', 0, G_OPTION_ARG_STRING, &request.at,
		  "Where to start, from 0,0: in cells, or in dots with --graphics", "COLUMN,ROW" },
		{ "reverse", 'r', 0, G_OPTION_ARG_NONE, &request.reverse,
		  "Swap light and dark", NULL },
		{ "blink", 'b', 0, G_OPTION_ARG_NONE, &request.blink, "Blink", NULL },
		{ "graphics", 'g', 0, G_OPTION_ARG_NONE, &request.graphics,
		  "Draw into the framebuffer, not the text layer", NULL },
		{ "clear", 'c', 0, G_OPTION_ARG_NONE, &request.clear,
		  "Blank the rest of the layer", NULL },
		{ "crop", 0, 0, G_OPTION_ARG_NONE, &request.crop,
		  "Drop what does not fit, rather than fail", NULL },
		{ "file", 'f', 0, G_OPTION_ARG_FILENAME, &request.file,
		  "Read the text from a file", "FILE" },
		{ "encoding", 'e', 0, G_OPTION_ARG_STRING, &request.encoding,
		  "The text's encoding, such as GB2312 (default: UTF-8)", "NAME" },
		{ "font", 0, 0, G_OPTION_ARG_FILENAME, &request.font,
		  "A font file to try before GNU Unifont", "FILE" },
		{ "size", 's', 0, G_OPTION_ARG_STRING, &request.size,
		  "The font's size (default: 16)", "DOTS" },
		PANEL_OPTION(&request.device),
		{ }
	};
	int status;

	status = parse_options(&argv, "[TEXT...]",
			       "Write text from the arguments, a file or standard input.",
			       options) ?: run(&request, argv);
	request_release(&request);
	return status;
}
