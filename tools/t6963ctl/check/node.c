// SPDX-License-Identifier: GPL-2.0-only
/* Turning the running devicetree's panels back into the overlay's parameters. */
#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "node.h"

#define GPIO_DEVICES	"/sys/bus/gpio/devices"

/* Of a GPIO specifier's flags, those that change how a line is driven. */
#define ACTIVE_LOW	0x1
#define DRIVE_FLAGS	0x7

#define SPECIFIER_CELLS	3
#define MAX_CELLS	(8 * SPECIFIER_CELLS)

#define add(node, ...)	g_string_append_printf((node)->parameters, "," __VA_ARGS__)

static char *read_property(const char *folder, const char *name, size_t *size)
{
	g_autofree char *path = g_build_filename(folder, name, NULL);
	char *bytes;

	return g_file_get_contents(path, &bytes, size, NULL) ? bytes : NULL;
}

static bool has_property(const char *folder, const char *name)
{
	g_autofree char *bytes = read_property(folder, name, NULL);

	return bytes;
}

/* Returns how many cells the property has; only the first MAX_CELLS are stored. */
static size_t read_cells(const char *folder, const char *name, uint32_t cells[MAX_CELLS])
{
	size_t size;
	g_autofree uint32_t *raw = (uint32_t *)read_property(folder, name, &size);
	size_t count = raw ? size / sizeof(*raw) : 0;

	for (size_t i = 0; i < MIN(count, MAX_CELLS); i++)
		cells[i] = GUINT32_FROM_BE(raw[i]);

	return count;
}

static bool is_compatible(const char *folder, const char *model)
{
	size_t size;
	g_autofree char *list = read_property(folder, "compatible", &size);

	for (size_t at = 0; list && at < size; at += strlen(list + at) + 1)
		if (!strcmp(list + at, model))
			return true;

	return false;
}

/* Of the nodes whose folders match @pattern, the one with this @phandle, or NULL. */
static char *find_node(const char *pattern, uint32_t phandle)
{
	uint32_t cells[MAX_CELLS];
	glob_t found = { };
	char *folder = NULL;

	glob(pattern, 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc && !folder; i++)
		if (read_cells(found.gl_pathv[i], "phandle", cells) && cells[0] == phandle)
			folder = g_strdup(found.gl_pathv[i]);

	globfree(&found);
	return folder;
}

/* @folder is DEVICE/of_node. */
static char *device_of(const char *folder)
{
	g_autofree char *parent = g_path_get_dirname(folder);

	return g_path_get_basename(parent);
}

static void obstruct(struct node *node, const char *subject, const char *reason)
{
	if (!node->obstacle)
		node->obstacle = g_strconcat(subject, " ", reason, NULL);
}

static void add_line(struct node *node, const char *name, const uint32_t *specifier, uint32_t flags)
{
	g_autofree char *folder = find_node(GPIO_DEVICES "/*/of_node", specifier[0]);
	g_autofree char *device = folder ? device_of(folder) : NULL;
	g_autofree char *chip = g_strconcat("/dev/", device, NULL);

	add(node, "%s=%u", name, specifier[1]);
	if (!folder)
		obstruct(node, name, "is on a GPIO controller that has no driver");
	else if (node->chip && strcmp(chip, node->chip))
		obstruct(node, name, "is on another GPIO controller than d0");
	else if ((specifier[2] & DRIVE_FLAGS) != flags)
		obstruct(node, name, "is inverted, open-drain or open-source");
	else if (!node->chip)
		node->chip = g_steal_pointer(&chip);
}

/* The lines of one property, which may stop short of its @names. Returns whether it has any. */
static bool add_lines(struct node *node, const char *folder, const char *property,
		      const char *names, uint32_t flags)
{
	g_auto(GStrv) list = g_strsplit(names, " ", 0);
	uint32_t cells[MAX_CELLS];
	size_t count = read_cells(folder, property, cells);

	if (count % SPECIFIER_CELLS || count / SPECIFIER_CELLS > g_strv_length(list)) {
		obstruct(node, property, "does not have the overlay's form");
		return true;
	}
	for (size_t i = 0; i < count / SPECIFIER_CELLS; i++)
		add_line(node, list[i], cells + i * SPECIFIER_CELLS, flags);

	return count;
}

/* Others than the overlay's own may serve more than the panel, and are left to their drivers. */
static void add_helper(struct node *node, const char *panel, const char *property, const char *name)
{
	g_autofree char *folder = NULL;
	g_autofree char *title = NULL;
	uint32_t cells[MAX_CELLS];

	if (read_cells(panel, property, cells))
		folder = find_node(PLATFORM_DEVICES "/*/of_node", cells[0]);
	if (!folder)
		return;

	title = file_text("%s/name", folder);
	if (title && g_str_has_prefix(title, "t6963c-")) {
		if (!add_lines(node, folder, "gpio", name, 0))
			add_lines(node, folder, "gpios", name, 0);
		g_ptr_array_add(node->helpers, device_of(folder));
	} else if (g_str_has_suffix(property, "-supply") &&
		   !has_property(folder, "regulator-always-on") &&
		   (has_property(folder, "gpio") || has_property(folder, "gpios"))) {
		obstruct(node, property, "is a switch that only the kernel can work");
	}
}

static void add_contrast(struct node *node, const char *panel)
{
	g_autofree char *folder = NULL;
	uint32_t cells[MAX_CELLS];

	if (read_cells(panel, "pinctrl-0", cells))
		folder = find_node(GPIO_DEVICES "/*/of_node/t6963c-contrast@*", cells[0]);
	if (folder && read_cells(folder, "brcm,pins", cells))
		add(node, "contrast=%u", cells[0]);
}

static void add_wiring(struct node *node, const char *folder)
{
	static const char * const tied[][2] = {
		{ "ce-gpios", "ce" }, { "wr-gpios", "wr" }, { "reset-gpios", "rst" },
	};

	node->on_gpio = add_lines(node, folder, "data-gpios", "d0 d1 d2 d3 d4 d5 d6 d7", 0);
	if (!node->on_gpio) {
		obstruct(node, "the panel", "is not on GPIO lines");
		return;
	}
	add_lines(node, folder, "cd-gpios", "cd", 0);
	for (size_t i = 0; i < G_N_ELEMENTS(tied); i++)
		if (!add_lines(node, folder, tied[i][0], tied[i][1], ACTIVE_LOW))
			add(node, "no_%s", tied[i][1]);

	add_lines(node, folder, "rd-gpios", "rd", ACTIVE_LOW);
	add_lines(node, folder, "halt-gpios", "halt", ACTIVE_LOW);
	add_lines(node, folder, "font-select-gpios", "fs fs0", 0);
	add_helper(node, folder, "power-supply", "power");
	add_helper(node, folder, "vee-supply", "vee");
	add_helper(node, folder, "backlight", "bl");
	add_contrast(node, folder);
}

static void add_glass(struct node *node, const char *folder)
{
	static const char * const properties[][2] = {
		{ "toshiba,width", "width" },
		{ "toshiba,height", "height" },
		{ "toshiba,font-width", "font" },
		{ "toshiba,dual-scan", "dual" },
		{ "toshiba,ram-size", "ram" },
		{ "clock-frequency", "clock" },
		{ "toshiba,byte-time-ns", "byte_ns" },
		{ "rotation", "rotate" },
		{ "toshiba,inverted", "inverted" },
		{ "toshiba,katakana-rom", "katakana" },
		{ "width-mm", "width_mm" },
		{ "height-mm", "height_mm" },
	};
	uint32_t cells[MAX_CELLS];

	for (size_t i = 0; i < G_N_ELEMENTS(properties); i++) {
		if (read_cells(folder, properties[i][0], cells))
			add(node, "%s=%u", properties[i][1], cells[0]);
		else if (has_property(folder, properties[i][0]))
			add(node, "%s", properties[i][1]);
	}
}

static struct node *node_new(const char *folder)
{
	struct node *node = g_new0(struct node, 1);

	node->device = device_of(folder);
	node->name = file_text("%s/name", folder) ?: g_strdup(node->device);
	node->parameters = g_string_new(NULL);
	node->helpers = g_ptr_array_new_with_free_func(g_free);

	if (strcmp(node->name, "t6963c"))
		add(node, "id=%s", node->name);
	add_wiring(node, folder);
	add_glass(node, folder);
	return node;
}

static void node_free(void *pointer)
{
	struct node *node = pointer;

	g_free(node->device);
	g_free(node->name);
	g_string_free(node->parameters, true);
	g_free(node->chip);
	g_ptr_array_unref(node->helpers);
	g_free(node->obstacle);
	g_free(node);
}

/* Every panel, as a struct node. */
GPtrArray *nodes_find(void)
{
	GPtrArray *nodes = g_ptr_array_new_with_free_func(node_free);
	glob_t found = { };

	glob(PLATFORM_DEVICES "/*/of_node", 0, NULL, &found);
	for (size_t i = 0; i < found.gl_pathc; i++)
		if (is_compatible(found.gl_pathv[i], "toshiba,t6963c"))
			g_ptr_array_add(nodes, node_new(found.gl_pathv[i]));

	globfree(&found);
	return nodes;
}

/* The folder of the driver that has a platform device, or NULL. The caller frees it. */
char *device_driver(const char *device)
{
	g_autofree char *link = g_strdup_printf(PLATFORM_DEVICES "/%s/driver", device);

	return realpath(link, NULL);
}
