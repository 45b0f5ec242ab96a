/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef T6963C_SHADOW_H
#define T6963C_SHADOW_H

#include <linux/types.h>

#include "chip.h"
#include "plan.h"

struct device;

/* Those that come and go with the text mode are last, so that checks miss none of the others. */
enum t6963c_plane_id {
	T6963C_GLYPHS,
	T6963C_TEXT,
	T6963C_ATTRIBUTES,
	T6963C_PICTURE,
	T6963C_PLANES
};

/* In the order in which they are sent: the display comes on last. */
enum t6963c_register {
	/* These hold a command's parameters, */
	T6963C_REG_GRAPHIC_HOME,
	T6963C_REG_GRAPHIC_AREA,
	T6963C_REG_TEXT_HOME,
	T6963C_REG_TEXT_AREA,
	T6963C_REG_CGRAM_OFFSET,
	T6963C_REG_CURSOR,
	/* and these the command itself. */
	T6963C_REG_CURSOR_HEIGHT,
	T6963C_REG_MODE,
	T6963C_REG_DISPLAY,
	T6963C_REGISTERS
};

/**
 * struct t6963c_shadow - what the chip should hold, beside what it does
 * @halves: 2 on a dual-scan panel, else 1
 * @planes: the RAM; a plane that is not in use has no length
 * @trial: room for a copy of one half of the picture, to try a scroll on
 * @want: what the registers should be
 * @have: what they are, or -1
 */
struct t6963c_shadow {
	unsigned int halves;
	struct t6963c_plane planes[T6963C_PLANES];
	u16 *trial;
	u16 want[T6963C_REGISTERS];
	int have[T6963C_REGISTERS];
};

int t6963c_shadow_init(struct t6963c_shadow *shadow, struct device *dev, unsigned int halves,
		       unsigned int picture_size);
void t6963c_shadow_place(struct t6963c_shadow *shadow, enum t6963c_plane_id id,
			 unsigned int address, unsigned int len);
unsigned int t6963c_shadow_size(const struct t6963c_shadow *shadow);

void t6963c_shadow_forget_registers(struct t6963c_shadow *shadow);
unsigned int t6963c_shadow_doubt(struct t6963c_shadow *shadow, struct t6963c_chip *chip,
				 unsigned int start, unsigned int len);

void t6963c_shadow_plan(struct t6963c_shadow *shadow, const struct t6963c_chip *chip);
void t6963c_shadow_darken(struct t6963c_shadow *shadow, struct t6963c_chip *chip);
void t6963c_shadow_send_registers(struct t6963c_shadow *shadow, struct t6963c_chip *chip);
void t6963c_shadow_send(struct t6963c_shadow *shadow, struct t6963c_chip *chip);

#endif
