// SPDX-License-Identifier: GPL-2.0-only
/* Framebuffer driver for Toshiba T6963C graphic LCDs: probe, lifetime and power management. */

#include <linux/kthread.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/sizes.h>
#include <linux/slab.h>

#include "t6963c.h"

/* What most modules have at least. Assumed where it is neither given nor measurable. */
#define DEFAULT_RAM_SIZE	SZ_8K

/* At most this many lines about the panel's coming and going in ten minutes. */
#define LOG_BURST		10

static const struct t6963c_settings t6963c_defaults = {
	.contrast = (T6963C_MAX_CONTRAST + 1) / 2,
	.threshold = 128,
	.cursor_height = 1,
	.refresh_rate = 20,
	.check_interval_ms = 250,
};

static void t6963c_release(struct kref *ref)
{
	struct t6963c *lcd = container_of(ref, struct t6963c, ref);

	t6963c_fb_free(lcd);
	mutex_destroy(&lcd->mutex);
	kfree(lcd);
}

void t6963c_put(struct t6963c *lcd)
{
	kref_put(&lcd->ref, t6963c_release);
}

static void t6963c_put_action(void *lcd)
{
	t6963c_put(lcd);
}

/* Not managed memory: a program may have the framebuffer open or mapped long after unbind. */
static struct t6963c *t6963c_alloc(struct device *dev)
{
	struct t6963c *lcd = kzalloc(sizeof(*lcd), GFP_KERNEL);

	if (!lcd)
		return NULL;

	kref_init(&lcd->ref);
	mutex_init(&lcd->mutex);
	spin_lock_init(&lcd->lock);
	init_waitqueue_head(&lcd->work);
	init_waitqueue_head(&lcd->flushed);
	ratelimit_state_init(&lcd->log_limit, 600 * HZ, LOG_BURST);
	ratelimit_set_flags(&lcd->log_limit, RATELIMIT_MSG_ON_RELEASE);
	lcd->dev = dev;
	lcd->settings = t6963c_defaults;
	dev_set_drvdata(dev, lcd);

	return devm_add_action_or_reset(dev, t6963c_put_action, lcd) ? NULL : lcd;
}

static int t6963c_get_resources(struct t6963c *lcd, struct platform_device *pdev)
{
	lcd->chip.bus = t6963c_bus_get(pdev, lcd->config.clock_hz);

	return PTR_ERR_OR_ZERO(lcd->chip.bus) ?: t6963c_power_init(lcd);
}

static int t6963c_init_state(struct t6963c *lcd)
{
	const struct t6963c_config *config = &lcd->config;
	unsigned int ram_size = config->ram_size;
	int ret;

	if (config->inverted)
		lcd->settings.contrast_mode = T6963C_CONTRAST_INVERSE;

	lcd->ram_known = ram_size || !lcd->chip.bus->readable;
	if (!ram_size)
		ram_size = lcd->ram_known ? DEFAULT_RAM_SIZE : T6963C_MAX_RAM;

	mutex_lock(&lcd->mutex);
	ret = t6963c_set_layout(lcd, config->font_width, ram_size);
	mutex_unlock(&lcd->mutex);

	return ret ?: t6963c_frame_init(lcd) ?: t6963c_fb_init(lcd);
}

static void t6963c_power_off_action(void *lcd)
{
	t6963c_power_off(lcd, false);
}

/* A panel that does not answer is no error: the worker reports it, and keeps trying. */
static int t6963c_start_panel(struct t6963c *lcd)
{
	int ret;

	ret = t6963c_power_on(lcd);
	if (ret)
		return dev_err_probe(lcd->dev, ret, "cannot turn power-supply on\n");

	ret = devm_add_action_or_reset(lcd->dev, t6963c_power_off_action, lcd);
	if (ret)
		return ret;

	if (t6963c_connect(lcd) == -ENOSPC)
		return -ENOSPC;

	return t6963c_update_start(lcd);
}

static int t6963c_probe(struct platform_device *pdev)
{
	struct t6963c *lcd = t6963c_alloc(&pdev->dev);
	int ret;

	if (!lcd)
		return -ENOMEM;

	ret = t6963c_read_properties(lcd);
	if (ret)
		return ret;

	ret = t6963c_get_resources(lcd, pdev);
	if (ret)
		return ret;

	ret = t6963c_init_state(lcd);
	if (ret)
		return ret;

	ret = t6963c_start_panel(lcd);
	if (ret)
		return ret;

	ret = t6963c_debugfs_add(lcd);
	if (ret)
		return ret;

	ret = t6963c_fb_register(lcd);
	if (ret)
		return ret;

	dev_info(lcd->dev, "fb%d: %ux%u dots, font %ux8, %s at %u kHz\n", lcd->info->node,
		 lcd->config.glass.width, lcd->config.glass.height, lcd->config.font_width,
		 lcd->chip.bus->readable ? "polled" : "write-only", lcd->config.clock_hz / 1000);

	return 0;
}

static void t6963c_stop_panel(struct t6963c *lcd, bool halt)
{
	/* After a failed resume it is stopped already. */
	if (!lcd->power.on)
		return;

	kthread_park(lcd->worker);
	t6963c_power_off(lcd, halt);
}

static void t6963c_shutdown(struct platform_device *pdev)
{
	t6963c_stop_panel(platform_get_drvdata(pdev), false);
}

/* Drawing goes on into memory meanwhile, and is shown on resume. */
static int t6963c_suspend(struct device *dev)
{
	t6963c_stop_panel(dev_get_drvdata(dev), true);

	return 0;
}

static int t6963c_resume(struct device *dev)
{
	struct t6963c *lcd = dev_get_drvdata(dev);
	int ret;

	/* Without its supply the chip must not be driven, so the worker stays parked. */
	ret = lcd->power.on ? 0 : t6963c_power_on(lcd);
	if (ret)
		return ret;

	t6963c_update_request(lcd, 0);
	kthread_unpark(lcd->worker);

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(t6963c_pm_ops, t6963c_suspend, t6963c_resume);

static const struct attribute_group *t6963c_groups[] = {
	&t6963c_settings_group,
	&t6963c_text_group,
	NULL
};

static const struct of_device_id t6963c_of_match[] = {
	{ .compatible = "toshiba,t6963c" },
	{ }
};
MODULE_DEVICE_TABLE(of, t6963c_of_match);

static struct platform_driver t6963c_driver = {
	.probe = t6963c_probe,
	.shutdown = t6963c_shutdown,
	.driver = {
		.name = KBUILD_MODNAME,
		.of_match_table = t6963c_of_match,
		.dev_groups = t6963c_groups,
		.pm = pm_sleep_ptr(&t6963c_pm_ops),
	},
};

static int __init t6963c_init(void)
{
	int ret;

	t6963c_debugfs_init();
	ret = platform_driver_register(&t6963c_driver);
	if (ret)
		t6963c_debugfs_exit();

	return ret;
}
module_init(t6963c_init);

static void __exit t6963c_exit(void)
{
	platform_driver_unregister(&t6963c_driver);
	t6963c_debugfs_exit();
}
module_exit(t6963c_exit);

MODULE_DESCRIPTION("Framebuffer driver for Toshiba T6963C graphic LCDs");
MODULE_LICENSE("GPL");
