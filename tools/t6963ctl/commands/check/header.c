// SPDX-License-Identifier: GPL-2.0-only
/* What a Raspberry Pi's header offers, by the label of its GPIO controller. */
#include <string.h>

#include "wiring.h"

#define HEADER_GPIOS		28
#define FIRST_PULLED_DOWN	9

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

/* On a Pi 5 these two are channels 2 and 3, and the overlay would run 0 or 1. */
static int check_pwm(const char *name, unsigned int gpio)
{
	if (gpio == 18 || gpio == 19)
		return fail(STATUS_USAGE,
			    "on a Pi 5 the overlay has no PWM for GPIO %u; %s must be 12 or 13",
			    gpio, name);

	return STATUS_OK;
}

int header_check_pi_5(const struct wiring *wiring)
{
	int status = check_pwm("contrast", wiring->value[LINE_CONTRAST]);

	if (status || !wiring->dimmed)
		return status;

	return check_pwm(DIMMER_PARAMETER, wiring->value[LINE_BACKLIGHT]);
}

int header_check(const char *label, const struct wiring *wiring)
{
	const unsigned int *value = wiring->value;

	if (!header_has_label(label))
		return STATUS_OK;

	if (!strcmp(label, PI_5_LABEL) && header_check_pi_5(wiring))
		return STATUS_USAGE;

	for (int line = 0; line < ALL_LINES; line++)
		if (wiring->wired & BIT(line) && value[line] >= HEADER_GPIOS)
			warn_of(line_name(line), value[line]);

	if (value[PARAM_STAY_ON] && wiring->wired & BIT(LINE_RESET) &&
	    value[LINE_RESET] >= FIRST_PULLED_DOWN && value[LINE_RESET] < HEADER_GPIOS)
		complain("warning: the Pi pulls GPIO %u down; stay_on needs a pull-up on RESET",
			 value[LINE_RESET]);

	return STATUS_OK;
}
