// SPDX-License-Identifier: GPL-2.0-only
/* Reading the overlay's parameters, and writing them back as lines for config.txt. */
#include <string.h>

#include "wiring.h"

/* The firmware drops what passes this. */
#define CONFIG_LINE_LIMIT	98

#define MAX_GPIO		1023
#define SUGGESTED_FS		19
#define PWM_GPIOS		(BIT(12) | BIT(13) | BIT(18) | BIT(19))

#define MAX_COLUMNS		80
/* What the driver takes the RAM to be, if it can neither measure it nor is told. */
#define ASSUMED_RAM		8192

/* What may follow a number, and by how much it multiplies. */
struct unit {
	const char *name;
	unsigned int factor;
};

static const struct unit bytes[] = {
	{ "b", 1 }, { "k", 1024 }, { "kb", 1024 }, { "kib", 1024 }, { }
};

static const struct unit hertz[] = {
	{ "hz", 1 }, { "k", 1000 }, { "khz", 1000 }, { "m", 1000000 }, { "mhz", 1000000 }, { }
};

static const struct unit nanoseconds[] = {
	{ "ns", 1 }, { "us", 1000 }, { "\u00b5s", 1000 }, { "\u03bcs", 1000 }, { "ms", 1000000 },
	{ }
};

static const struct unit millimetres[] = { { "mm", 1 }, { } };

#define PIN(word, gpio, text)	{ .name = word, .standard = gpio, .max = MAX_GPIO, .label = text }
#define FLAG(word)		{ .name = word, .max = 1 }

static const struct definition {
	const char *name;
	unsigned int standard;
	unsigned int min;
	unsigned int max;
	const struct unit *units;
	const char *label;
} definitions[PARAM_COUNT] = {
	PIN("d0", 20, "D0"), PIN("d1", 21, "D1"), PIN("d2", 22, "D2"), PIN("d3", 23, "D3"),
	PIN("d4", 24, "D4"), PIN("d5", 25, "D5"), PIN("d6", 26, "D6"), PIN("d7", 27, "D7"),
	[LINE_CD] = PIN("cd", 17, "C/D"),
	[LINE_WR] = PIN("wr", 5, "WR"),
	[LINE_RD] = PIN("rd", UNSET, "RD"),
	[LINE_CE] = PIN("ce", 4, "CE"),
	[LINE_RESET] = PIN("rst", 6, "RESET"),
	[LINE_FS] = PIN("fs", UNSET, "FS"),
	[LINE_FS0] = PIN("fs0", UNSET, "FS0"),
	[LINE_HALT] = PIN("halt", UNSET, "HALT"),
	[LINE_POWER] = PIN("power", UNSET, "POWER"),
	[LINE_VEE] = PIN("vee", UNSET, "VEE"),
	[LINE_BACKLIGHT] = PIN("bl", UNSET, "BACKLIGHT"),
	[LINE_CONTRAST] = PIN("contrast", UNSET, "CONTRAST"),
	[PARAM_NO_CE] = FLAG("no_ce"),
	[PARAM_NO_WR] = FLAG("no_wr"),
	[PARAM_NO_RST] = FLAG("no_rst"),
	[PARAM_WIDTH] = { "width", 240, 8, 640 },
	[PARAM_HEIGHT] = { "height", 128, 8, 256 },
	[PARAM_FONT] = { "font", 8, 5, 8 },
	[PARAM_DUAL] = FLAG("dual"),
	[PARAM_RAM] = { "ram", UNSET, 2048, 65536, bytes },
	[PARAM_CLOCK] = { "clock", UNSET, 400000, 20000000, hertz },
	[PARAM_BYTE_NS] = { "byte_ns", UNSET, 500, 1000000, nanoseconds },
	[PARAM_ROTATE] = { "rotate", 0, 0, 270 },
	[PARAM_INVERTED] = FLAG("inverted"),
	[PARAM_KATAKANA] = FLAG("katakana"),
	[PARAM_WIDTH_MM] = { "width_mm", UNSET, 0, 1000, millimetres },
	[PARAM_HEIGHT_MM] = { "height_mm", UNSET, 0, 1000, millimetres },
};

const char *line_name(enum line line)
{
	return definitions[line].label;
}

/* By its parameter or by its name on the module; -1 if there is no such line. */
int line_find(const char *name)
{
	for (int line = 0; line < DRIVEN_LINES; line++)
		if (!g_ascii_strcasecmp(name, definitions[line].name) ||
		    !g_ascii_strcasecmp(name, definitions[line].label))
			return line;

	return -1;
}

/* The bytes that a row of dots takes. */
unsigned int wiring_columns(const struct wiring *wiring)
{
	return (wiring->value[PARAM_WIDTH] + wiring->value[PARAM_FONT] - 1) /
	       wiring->value[PARAM_FONT];
}

unsigned int wiring_picture_size(const struct wiring *wiring)
{
	return wiring_columns(wiring) * wiring->value[PARAM_HEIGHT];
}

static bool is_flag(const struct definition *definition)
{
	return definition->max == 1;
}

static int parse_flag(const char *name, const char *text, unsigned int *value)
{
	static const char * const words[] = { "off", "on", "0", "1", "no", "yes", "false", "true" };

	for (size_t i = 0; i < G_N_ELEMENTS(words); i++) {
		if (!g_ascii_strcasecmp(text ?: "on", words[i])) {
			*value = i % 2;
			return STATUS_OK;
		}
	}
	return fail(STATUS_USAGE, "%s must stand alone, or be on or off, not '%s'", name, text);
}

/* What follows @prefix, in any letter case, or else all of @text. */
static char *skip(char *text, const char *prefix)
{
	return g_ascii_strncasecmp(text, prefix, strlen(prefix)) ? text : text + strlen(prefix);
}

/* Such as 32k or 3.58MHz, if that makes a whole number within the limits. */
static bool parse_with_unit(const struct definition *definition, const char *text,
			    unsigned int *value)
{
	size_t length = strspn(text, G_CSET_DIGITS ".");
	double number;
	char *end;

	for (const struct unit *unit = definition->units; unit && unit->name; unit++) {
		if (!length || g_ascii_strcasecmp(text + length, unit->name))
			continue;

		number = g_ascii_strtod(text, &end) * unit->factor;
		if (end != text + length || number < definition->min || number > definition->max)
			return false;

		*value = number + 0.5;
		return G_APPROX_VALUE(number, *value, 0.000001);
	}
	return false;
}

static int parse_value(const struct definition *definition, char *text, unsigned int *value)
{
	if (is_flag(definition))
		return parse_flag(definition->name, text, value);
	if (!text)
		return fail(STATUS_USAGE, "%s needs a value: write %s=NUMBER, without spaces",
			    definition->name, definition->name);
	if (parse_with_unit(definition, text, value))
		return STATUS_OK;

	if (definition->label)
		text = skip(skip(text, "bcm"), "gpio");
	if (g_str_has_prefix(text, "0X"))
		text[1] = 'x';

	return parse_number(definition->name, text, definition->min, definition->max, value);
}

static int parse_id(struct wiring *wiring, const char *text)
{
	size_t length = strspn(text, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "._+-");

	if (!length || text[length] || length > MAX_ID_LENGTH)
		return fail(STATUS_USAGE, "id must be 1 to %d letters, digits and ._+-, not '%s'",
			    MAX_ID_LENGTH, text);

	g_strlcpy(wiring->id, text, sizeof(wiring->id));
	return STATUS_OK;
}

static int parse_one(struct wiring *wiring, char *name)
{
	char *text;
	int line;

	/* Lines pasted from config.txt are welcome. */
	if (!*name || !g_ascii_strcasecmp(name, "dtoverlay=t6963c"))
		return STATUS_OK;

	name = skip(name, "dtparam=");
	text = strchr(name, '=');
	if (text)
		*text++ = '\0';
	if (!g_ascii_strcasecmp(name, "id"))
		return parse_id(wiring, text ?: "");

	for (int i = 0; i < PARAM_COUNT; i++)
		if (!g_ascii_strcasecmp(name, definitions[i].name))
			return parse_value(&definitions[i], text, &wiring->value[i]);

	line = line_find(name);
	if (line >= 0)
		return fail(STATUS_USAGE, "the overlay has no parameter '%s'; write '%s'", name,
			    definitions[line].name);

	return fail(STATUS_USAGE, "the overlay has no parameter '%s'; see 't6963ctl check --help'",
		    name);
}

static int check_pins(const struct wiring *wiring)
{
	for (int a = 0; a < ALL_LINES; a++)
		for (int b = a + 1; b < ALL_LINES; b++)
			if (wiring->wired & BIT(a) && wiring->wired & BIT(b) &&
			    wiring->value[a] == wiring->value[b])
				return fail(STATUS_USAGE, "%s and %s are both on GPIO %u; move one",
					    definitions[a].name, definitions[b].name,
					    wiring->value[a]);

	return STATUS_OK;
}

static int check_lines(const struct wiring *wiring)
{
	const unsigned int *value = wiring->value;
	unsigned int contrast = value[LINE_CONTRAST];

	if (value[PARAM_NO_CE] && value[PARAM_NO_WR])
		return fail(STATUS_USAGE, "no_ce and no_wr leave no strobe; wire CE or WR");
	if (value[PARAM_NO_WR] && wiring->wired & BIT(LINE_RD))
		return fail(STATUS_USAGE, "with WR tied low the panel cannot be read; drop rd");
	if (wiring->wired & BIT(LINE_HALT) && !(wiring->wired & BIT(LINE_VEE)))
		return fail(STATUS_USAGE,
			    "halting with the negative supply on ruins the glass; add vee, or tie HALT high and drop halt");
	if (contrast != UNSET && (contrast >= 32 || !(BIT(contrast) & PWM_GPIOS)))
		return fail(STATUS_USAGE, "GPIO %u has no PWM; contrast must be 12, 13, 18 or 19",
			    contrast);

	return check_pins(wiring);
}

static int check_panel_size(const struct wiring *wiring)
{
	const unsigned int *value = wiring->value;
	unsigned int ram = value[PARAM_RAM];

	if (value[PARAM_ROTATE] % 90)
		return fail(STATUS_USAGE, "rotate must be 0, 90, 180 or 270");
	if (ram != UNSET && ram & (ram - 1))
		return fail(STATUS_USAGE, "ram must be a power of two, such as 8192");
	if (value[PARAM_HEIGHT] % (8 << value[PARAM_DUAL]))
		return fail(STATUS_USAGE, "height must be a multiple of 8, or of 16 with dual");
	if (value[PARAM_HEIGHT] > 128 && !value[PARAM_DUAL])
		return fail(STATUS_USAGE, "a panel of more than 128 rows is dual scan; add dual");
	if (wiring_columns(wiring) > MAX_COLUMNS)
		return fail(STATUS_USAGE,
			    "the chip scans %d columns, so %u dots at font=%u; check width and font",
			    MAX_COLUMNS, MAX_COLUMNS * value[PARAM_FONT], value[PARAM_FONT]);

	if (ram == UNSET && !(wiring->wired & BIT(LINE_RD)))
		ram = ASSUMED_RAM;
	if (wiring_picture_size(wiring) > ram)
		return fail(STATUS_USAGE,
			    "the picture takes %u bytes, more than ram=%u; give the RAM's real size",
			    wiring_picture_size(wiring), ram);

	return STATUS_OK;
}

static char **split_words(char **arguments)
{
	g_autofree char *joined = g_strjoinv(",", arguments);

	return g_strsplit_set(joined, ", \t\r\n", 0);
}

/* Each argument is NAME or NAME=VALUE, or several of them with commas between. */
int wiring_parse(struct wiring *wiring, char **arguments)
{
	g_auto(GStrv) words = split_words(arguments);
	unsigned int *value = wiring->value;

	memset(wiring, 0, sizeof(*wiring));
	for (int i = 0; i < PARAM_COUNT; i++)
		value[i] = definitions[i].standard;

	for (char **word = words; *word; word++)
		if (parse_one(wiring, *word))
			return STATUS_USAGE;

	if (value[LINE_FS0] != UNSET && value[LINE_FS] == UNSET)
		value[LINE_FS] = SUGGESTED_FS;
	for (int line = 0; line < ALL_LINES; line++)
		wiring->wired |= value[line] == UNSET ? 0 : BIT(line);
	wiring->wired &= ~(value[PARAM_NO_CE] << LINE_CE | value[PARAM_NO_WR] << LINE_WR |
			   value[PARAM_NO_RST] << LINE_RESET);

	/* Whatever passes goes into config.txt, so the driver must accept it. */
	return check_lines(wiring) ?: check_panel_size(wiring);
}

/* The lines for config.txt, which the caller frees. They leave out the defaults. */
char *wiring_config(const struct wiring *wiring)
{
	GString *text = g_string_new("dtoverlay=t6963c");
	size_t line_start = 0;

	if (*wiring->id)
		g_string_append_printf(text, ",id=%s", wiring->id);

	for (int i = 0; i < PARAM_COUNT; i++) {
		const struct definition *definition = &definitions[i];
		char word[32];

		if (wiring->value[i] == definition->standard)
			continue;

		if (is_flag(definition))
			g_strlcpy(word, definition->name, sizeof(word));
		else
			g_snprintf(word, sizeof(word), "%s=%u", definition->name, wiring->value[i]);

		if (text->len - line_start + 1 + strlen(word) > CONFIG_LINE_LIMIT) {
			line_start = text->len + 1;
			g_string_append(text, "\ndtparam=");
		} else {
			g_string_append_c(text, ',');
		}
		g_string_append(text, word);
	}
	return g_string_free(text, false);
}
