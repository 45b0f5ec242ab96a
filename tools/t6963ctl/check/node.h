/* SPDX-License-Identifier: GPL-2.0-only */
/* A panel as the running devicetree describes it, whether or not the driver has it. */
#ifndef NODE_H
#define NODE_H

#include "t6963ctl.h"

#define PLATFORM_DEVICES	"/sys/bus/platform/devices"

/**
 * struct node - one panel
 * @device: its platform device's name
 * @name: its node's name, without the address
 * @parameters: the overlay's parameters that would give this node, each after a comma
 * @on_gpio: it has data lines, and is not memory-mapped
 * @chip: the GPIO controller of its lines, as /dev/gpiochipN, or NULL
 * @helpers: the platform devices that the overlay made for its backlight and supplies
 * @obstacle: why the parameters cannot describe its wiring, or NULL
 */
struct node {
	char *device;
	char *name;
	GString *parameters;
	bool on_gpio;
	char *chip;
	GPtrArray *helpers;
	char *obstacle;
};

GPtrArray *nodes_find(void);
char *device_driver(const char *device);

#endif
