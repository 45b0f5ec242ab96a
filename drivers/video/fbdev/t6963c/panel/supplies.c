// SPDX-License-Identifier: GPL-2.0-only
/* Getting and putting the regulators, which may have to outlive a binding. */

#include <linux/device.h>
#include <linux/err.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/string.h>

#include "../compat/compat.h"
#include "supplies.h"

/*
 * A supply that has to stay on keeps its consumer, or the core could switch it
 * off, and the consumer keeps the device that it points to. The next binding
 * finds it in the platform data, and takes it over. Return: the consumer, if kept.
 */
static struct regulator *t6963c_put_supply(struct device *dev, struct t6963c_part *supply)
{
	if (!supply->regulator || supply->on)
		return supply->regulator;

	regulator_put(supply->regulator);
	put_device(dev);

	return NULL;
}

static void t6963c_put_supplies(void *data)
{
	struct t6963c_supplies *supplies = data;
	struct regulator **kept = dev_get_platdata(supplies->dev);

	kept[1] = t6963c_put_supply(supplies->dev, &supplies->vee);
	kept[0] = t6963c_put_supply(supplies->dev, &supplies->vdd);
}

static int t6963c_get_supply(struct device *dev, const char *id, struct t6963c_part *supply)
{
	struct regulator *regulator;

	/* The core would settle for any regulator that happens to be called @id. */
	if (supply->regulator || !device_property_present(dev, supply->name))
		return 0;

	regulator = regulator_get_optional(dev, id);
	if (IS_ERR(regulator))
		return dev_err_probe(dev, PTR_ERR(regulator), "%s must give a regulator\n",
				     supply->name);

	get_device(dev);
	supply->regulator = regulator;

	return 0;
}

/* The regulator core does not tell, and the other consumer may not have come yet. */
static bool t6963c_supply_is_shared(const struct device_node *own, const char *name)
{
	const __be32 *supply = of_get_property(own, name, NULL);
	struct device_node *node = NULL;
	struct property *property;
	bool shared = false;

	while (supply && (node = of_find_all_nodes(node)))
		for_each_property_of_node(node, property)
			shared |= node != own && strstr(property->name, "-supply") &&
				  property->length == sizeof(*supply) &&
				  !memcmp(property->value, supply, sizeof(*supply)) &&
				  of_device_is_available(node);

	return shared;
}

/* Claim the regulators until unbind, and switch nothing. */
int t6963c_supplies_get(struct t6963c_supplies *supplies, struct device *dev)
{
	struct regulator *none[2] = {}, **kept;

	if (!dev_get_platdata(dev) &&
	    platform_device_add_data(to_platform_device(dev), none, sizeof(none)))
		return -ENOMEM;

	kept = dev_get_platdata(dev);
	supplies->dev = dev;
	supplies->vdd = (struct t6963c_part) { "power-supply", kept[0], .on = kept[0] };
	supplies->vee = (struct t6963c_part) { "vee-supply", kept[1], .on = kept[1] };
	supplies->vee_shared = t6963c_supply_is_shared(dev_of_node(dev), supplies->vee.name);

	return devm_add_action(dev, t6963c_put_supplies, supplies) ?:
	       t6963c_get_supply(dev, "power", &supplies->vdd) ?:
	       t6963c_get_supply(dev, "vee", &supplies->vee);
}
