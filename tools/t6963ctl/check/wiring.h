/* SPDX-License-Identifier: GPL-2.0-only */
/* The panel and its wiring as the user describes them, in the overlay's parameters. */
#ifndef WIRING_H
#define WIRING_H

#include "t6963ctl.h"

/* A set of lines, or their levels, is a word with BIT(line) for each. */
enum line {
	LINE_D0,
	LINE_D7 = 7,
	LINE_CD,
	LINE_WR,
	LINE_RD,
	LINE_CE,
	LINE_RESET,
	BUS_LINES,
	LINE_FS = BUS_LINES,
	LINE_FS0,
	LINE_HALT,
	LINE_POWER,
	LINE_VEE,
	LINE_BACKLIGHT,
	DRIVEN_LINES,
	LINE_CONTRAST = DRIVEN_LINES,
	ALL_LINES
};

#define DATA_MASK	(BIT(LINE_CD) - 1)
#define BUS_MASK	(BIT(BUS_LINES) - 1)
#define CONTROL_MASK	(BUS_MASK & ~DATA_MASK)

/* The parameters, which start with the GPIO of each line. */
enum parameter {
	PARAM_NO_CE = ALL_LINES,
	PARAM_NO_WR,
	PARAM_NO_RST,
	PARAM_WIDTH,
	PARAM_HEIGHT,
	PARAM_FONT,
	PARAM_DUAL,
	PARAM_RAM,
	PARAM_CLOCK,
	PARAM_BYTE_NS,
	PARAM_ROTATE,
	PARAM_INVERTED,
	PARAM_KATAKANA,
	PARAM_WIDTH_MM,
	PARAM_HEIGHT_MM,
	PARAM_COUNT
};

#define UNSET		(~0U)
#define MAX_ID_LENGTH	31

/**
 * struct wiring - the parameters
 * @id: the node's name, or empty
 * @value: by enum line and enum parameter; UNSET where there is no default either
 * @wired: the lines that have a GPIO
 * @in_force: these are the running devicetree's parameters
 * @borrowed: the driver takes the panel back when the check ends
 */
struct wiring {
	char id[MAX_ID_LENGTH + 1];
	unsigned int value[PARAM_COUNT];
	uint32_t wired;
	bool in_force;
	bool borrowed;
};

int wiring_parse(struct wiring *wiring, char **arguments);
char *wiring_config(const struct wiring *wiring);
unsigned int wiring_columns(const struct wiring *wiring);
unsigned int wiring_picture_size(const struct wiring *wiring);
int line_find(const char *name);
const char *line_name(enum line line);

#define PI_5_LABEL	"pinctrl-rp1"

bool header_has_label(const char *label);
int header_check(const char *label, const struct wiring *wiring);

#endif
