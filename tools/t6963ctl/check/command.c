// SPDX-License-Identifier: GPL-2.0-only
/* t6963ctl check: test the wiring from user space, or toggle one line for a multimeter. */
#include "check.h"

#define TOGGLE_TIME	(2000 * MILLISECOND)

#define SUMMARY \
	"Test the wiring, before the driver is loaded. The parameters are the overlay's:\n" \
	"  d0=20 to d7=27, cd=17, wr=5, ce=4, rst=6      GPIO numbers, not header pins\n" \
	"  rd, fs, fs0, halt, power, vee, bl, contrast   likewise; not wired by default\n" \
	"  width=240, height=128, font=8, rotate=0       the panel\n" \
	"  ram, clock, width_mm, height_mm, id           likewise\n" \
	"  no_ce, no_wr, no_rst, dual, inverted          these take no value\n" \
	"Only with rd is the panel ever read. It then drives 5 V: use a level shifter.\n\n" \
	"Example: t6963ctl check rd=16 height=64"

struct request {
	char *chip;
	char *toggle;
	char *count;
	gboolean unplugged;
};

static int choose_line(const struct request *request, const struct wiring *wiring, int *line)
{
	const uint32_t harmful = BIT(LINE_RESET) | BIT(LINE_HALT) | BIT(LINE_POWER) | BIT(LINE_VEE);

	*line = line_find(request->toggle);
	if (*line < 0)
		return fail(STATUS_USAGE, "there is no line '%s'; name one such as d3, cd or wr",
			    request->toggle);
	if (!(wiring->wired & BIT(*line)))
		return fail(STATUS_USAGE, "%s has no GPIO; give it one among the parameters",
			    line_name(*line));
	if (BIT(*line) & harmful && !request->unplugged)
		return fail(STATUS_USAGE,
			    "toggling %s slowly would harm the panel; unplug it, add --unplugged and measure at the cable",
			    line_name(*line));

	return STATUS_OK;
}

/* @count is 0 to go on until interrupted. */
static void toggle(struct lines *lines, const struct wiring *wiring, int line, unsigned int count)
{
	printf("Measure between %s on the module and ground. Ctrl-C stops.\n", line_name(line));

	/* Holding the data lines low shows up a neighbour, but must not fight a read. */
	lines_drive(lines, CONTROL_MASK | (line <= LINE_D7 ? DRIVE_DATA : 0));
	for (unsigned int i = 0; !count || i < 2 * count; i++) {
		lines_switch(lines, line, i % 2);
		printf("%s (GPIO %u) is %s\n", line_name(line), wiring->value[line],
		       i % 2 ? "high" : "low");
		fflush(stdout);
		lines_pause(lines, TOGGLE_TIME);
	}
}

static int run(const struct request *request, char **parameters)
{
	unsigned int count = 0;
	struct wiring wiring;
	struct lines *lines;
	int status, line = 0;

	if (!request->toggle && (request->count || request->unplugged))
		return fail(STATUS_USAGE, "--count and --unplugged go with --toggle");

	status = wiring_parse(&wiring, parameters);
	if (!status && request->toggle)
		status = choose_line(request, &wiring, &line);
	if (!status && request->count)
		status = parse_number("--count", request->count, 1, 10000, &count);
	if (status)
		return status;

	status = lines_open(&wiring, request->chip, &lines);
	if (!status && request->toggle)
		toggle(lines, &wiring, line, count);
	else if (!status)
		status = check_panel(lines, &wiring, stdin, stdout);

	lines_close(lines);
	return status;
}

int check_command(char **argv)
{
	struct request request = { };
	const GOptionEntry options[] = {
		{ "toggle", 't', 0, G_OPTION_ARG_STRING, &request.toggle,
		  "Only switch one line every two seconds, for a multimeter", "LINE" },
		{ "count", 'n', 0, G_OPTION_ARG_STRING, &request.count,
		  "Stop toggling after so many cycles", "N" },
		{ "unplugged", 0, 0, G_OPTION_ARG_NONE, &request.unplugged,
		  "The panel is unplugged, so any line may be toggled", NULL },
		{ "chip", 0, 0, G_OPTION_ARG_FILENAME, &request.chip,
		  "The GPIO controller (default: a Raspberry Pi's header)", "DEVICE" },
		{ }
	};
	int status;

	status = parse_options(&argv, "[PARAMETER[=VALUE]...]", SUMMARY, options) ?:
		 run(&request, argv);
	g_free(request.chip);
	g_free(request.toggle);
	g_free(request.count);
	return status;
}
