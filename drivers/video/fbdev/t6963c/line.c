// SPDX-License-Identifier: GPL-2.0-only
/* GPIO lines with timed edges. */

#include <linux/device.h>

#include "line.h"

/* Claim the line in the property NAME-gpios, if there is one, without driving it. */
int t6963c_line_get(struct t6963c_line *line, struct device *dev, const char *name)
{
	line->desc = devm_gpiod_get_optional(dev, name, GPIOD_ASIS);
	if (IS_ERR(line->desc))
		return dev_err_probe(dev, PTR_ERR(line->desc),
				     "%s-gpios must give a line that exists and is free\n", name);

	/* A chip that sleeps has finished when the call returns. */
	line->posted = line->desc && !gpiod_cansleep(line->desc);

	return 0;
}

/* Make the line an output, whatever it was. */
int t6963c_line_drive(struct t6963c_line *line, bool active)
{
	int ret = gpiod_direction_output(line->desc, active);

	t6963c_line_settle(line);

	return ret;
}
