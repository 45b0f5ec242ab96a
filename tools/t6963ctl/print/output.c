// SPDX-License-Identifier: GPL-2.0-only
/* Putting text on a panel: into its text layer by way of sysfs, or into its framebuffer. */
#include <string.h>

#include "output.h"

/* Where glyphs go. A driver that was loaded before an upgrade has only cgram. */
enum glyph_file {
	GLYPHS_NOWHERE,
	GLYPHS_IN_CGRAM,
	GLYPHS_ON_LOAN,
};

static int draw_page(const struct panel *panel, const struct output *output, struct page *page)
{
	for (int i = 0; i < page->columns * page->rows; i++) {
		uint8_t *dot = &page->dots->dots[i];

		if (*dot != DOT_KEEP)
			*dot ^= !!(output->attribute & ATTRIBUTE_REVERSE);
		else if (output->clear)
			*dot = DOT_BLACK;
	}
	return panel_show(panel, page->dots);
}

static int read_glyphs(const struct panel *panel, enum glyph_file file, struct screen *screen)
{
	struct t6963c_loan loans[T6963C_LOANS];
	int status;

	if (file == GLYPHS_NOWHERE) {
		memset(screen->kept, true, sizeof(screen->kept));
		return STATUS_OK;
	}
	if (file == GLYPHS_IN_CGRAM)
		return panel_read(panel, "cgram", screen->glyphs, sizeof(screen->glyphs));

	status = panel_read(panel, "cgram_loans", loans, sizeof(loans));
	for (int i = 0, code = T6963C_FIRST_RAM_CODE; i < T6963C_LOANS && !status; i++, code++) {
		screen->characters[code] = loans[i].character[0] | loans[i].character[1] << 8;
		screen->kept[code] = loans[i].kept;
		memcpy(screen->glyphs[code], loans[i].rows, CELL_HEIGHT);
	}
	return status;
}

static void make_loans(const struct screen *screen, struct t6963c_loan *loans)
{
	for (int i = 0, code = T6963C_FIRST_RAM_CODE; i < T6963C_LOANS; i++, code++) {
		loans[i] = (struct t6963c_loan){
			.character = { screen->characters[code], screen->characters[code] >> 8 },
			.kept = screen->kept[code],
		};
		memcpy(loans[i].rows, screen->glyphs[code], CELL_HEIGHT);
	}
}

static int write_glyphs(const struct panel *panel, enum glyph_file file, const struct screen *old,
			const struct screen *new)
{
	struct t6963c_loan loans[2][T6963C_LOANS];

	if (file != GLYPHS_ON_LOAN)
		return panel_update(panel, "cgram", (uint8_t *)old->glyphs, (uint8_t *)new->glyphs,
				    sizeof(new->glyphs));

	make_loans(old, loans[0]);
	make_loans(new, loans[1]);
	return panel_update(panel, "cgram_loans", (uint8_t *)loans[0], (uint8_t *)loans[1],
			    sizeof(loans[1]));
}

/* Text that needs no glyphs also works on a panel with no RAM for them, and so does a log. */
static enum glyph_file choose_glyph_file(const struct panel *panel, const struct output *output,
					 const struct page *page)
{
	if (!memchr(page->dots->dots, DOT_WHITE, page->dots->width * page->dots->height))
		return GLYPHS_NOWHERE;
	if (panel_can_read(panel, "cgram_loans"))
		return GLYPHS_ON_LOAN;
	if (output->placement.scroll && !panel_can_read(panel, "cgram"))
		return GLYPHS_NOWHERE;

	return GLYPHS_IN_CGRAM;
}

static int read_screen(const struct panel *panel, enum glyph_file file, struct screen *screen,
		       size_t count)
{
	int status = panel_read(panel, "text_cells", screen->cells, count);

	if (!status)
		status = panel_read(panel, "text_attributes", screen->attributes, count);
	if (!status)
		status = read_glyphs(panel, file, screen);

	return status;
}

/* Glyphs go before the cells that show them. */
static int write_screen(const struct panel *panel, enum glyph_file file, const struct screen *old,
			const struct screen *new, size_t count)
{
	int status = write_glyphs(panel, file, old, new);

	if (!status)
		status = panel_update(panel, "text_attributes", old->attributes, new->attributes,
				      count);
	if (!status)
		status = panel_update(panel, "text_cells", old->cells, new->cells, count);

	return status;
}

/* @crowded, unless NULL, is set in place of writing a scrolling page that lacks glyphs. */
static int write_page(const struct panel *panel, const struct output *output,
		      const struct page *page, bool *crowded)
{
	g_autofree uint8_t *memory = g_malloc0(4 * page->columns * page->rows);
	enum glyph_file file = choose_glyph_file(panel, output, page);
	size_t count = page->columns * page->rows;
	struct screen old = { .cells = memory, .attributes = memory + count }, new;
	int status;

	status = read_screen(panel, file, &old, count);
	if (status)
		return status;

	new = old;
	new.cells = memcpy(memory + 2 * count, old.cells, count);
	new.attributes = memcpy(memory + 3 * count, old.attributes, count);
	if (!output->placement.scroll) {
		status = screen_compose(&new, page, output->attribute, output->clear);
	} else if (screen_fill(&new, page, output->attribute, output->clear) && crowded &&
		   memchr(old.kept + T6963C_FIRST_RAM_CODE, false, T6963C_LOANS)) {
		*crowded = true;
		return STATUS_OK;
	}

	if (!status)
		status = write_screen(panel, file, &old, &new, count);
	if (!status)
		status = panel_reveal_text(panel, output->attribute);
	if (!status)
		status = panel_wait(panel);

	return status;
}

static int show_text(const struct panel *panel, const struct output *output, const char *text,
		     bool *crowded)
{
	struct page page;
	int status;

	if (output->graphics)
		page_init(&page, panel->var.xres, panel->var.yres, 1, 1);
	else
		page_init(&page, panel_number(panel, "text_columns"),
			  panel_number(panel, "text_rows"), panel_number(panel, "font"),
			  CELL_HEIGHT);

	if (!page.columns || !page.rows)
		status = fail(STATUS_NO_ROOM, "the panel has no text layer; add --graphics");
	else
		status = text_layout(text, output->font, &output->placement, &page);

	if (!status && output->graphics)
		status = draw_page(panel, output, &page);
	else if (!status)
		status = write_page(panel, output, &page, crowded);

	page_release(&page);
	return status;
}

/* Returns once the glass shows @text, and leaves the panel to others again. */
int output_text(const struct output *output, const char *text)
{
	struct panel panel;
	int status;

	status = panel_open(&panel, output->device);
	if (status)
		return status;

	status = show_text(&panel, output, text, NULL);
	panel_close(&panel);
	return status;
}

/* Likewise for a text that scrolls. It loses the lines for which there is no row or no glyph. */
int output_tail(const struct output *output, GString *text)
{
	struct panel panel;
	bool crowded;
	int status, lines;

	status = panel_open(&panel, output->device);
	if (status)
		return status;

	lines = output->graphics ? (int)panel.var.yres / font_height(output->font, false) :
				   panel_number(&panel, "text_rows");
	do {
		lines = text_keep_last(text, lines ?: INT_MAX) - 1;
		crowded = false;
		status = show_text(&panel, output, text->str, lines > 0 ? &crowded : NULL);
	} while (crowded);

	panel_close(&panel);
	return status;
}
