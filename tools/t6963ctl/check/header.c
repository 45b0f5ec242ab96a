// SPDX-License-Identifier: GPL-2.0-only
/* What a Raspberry Pi's header offers, by the label of its GPIO controller. */
#include <string.h>

#include "wiring.h"

#define HEADER_GPIOS	28

/* Where each GPIO is on the header. */
static const uint8_t header_pins[HEADER_GPIOS] = {
	27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33,
	8, 10, 36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37, 13,
};

/* The header's chip has had several numbers, but always one of these labels. */
bool header_has_label(const char *label)
{
	static const char * const labels[] = {
		"pinctrl-bcm2835", "pinctrl-bcm2711", PI_5_LABEL, NULL
	};

	return g_strv_contains(labels, label);
}

/* A Compute Module has such GPIOs, but most who name one have counted the header's pins. */
static void warn_of(const char *name, unsigned int number)
{
	char hint[64] = "";

	for (int gpio = 0; gpio < HEADER_GPIOS; gpio++)
		if (header_pins[gpio] == number)
			g_snprintf(hint, sizeof(hint), "; the header's pin %u is GPIO %d", number,
				   gpio);

	complain("warning: %s is on GPIO %u, which is not on the 40-pin header%s", name, number,
		 hint);
}

int header_check(const char *label, const struct wiring *wiring)
{
	unsigned int contrast = wiring->value[LINE_CONTRAST];

	if (!header_has_label(label))
		return STATUS_OK;

	/* There they are channels 2 and 3, and the overlay would run 0 or 1. */
	if (!strcmp(label, PI_5_LABEL) && (contrast == 18 || contrast == 19))
		return fail(STATUS_USAGE,
			    "on a Pi 5 the overlay has no PWM for GPIO %u; contrast must be 12 or 13",
			    contrast);

	for (int line = 0; line < ALL_LINES; line++)
		if (wiring->wired & BIT(line) && wiring->value[line] >= HEADER_GPIOS)
			warn_of(line_name(line), wiring->value[line]);

	return STATUS_OK;
}
