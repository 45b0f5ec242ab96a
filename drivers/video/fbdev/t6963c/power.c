// SPDX-License-Identifier: GPL-2.0-only
/*
 * The supplies, and the pins beside the bus. Two rules set the order of things:
 *
 * - Direct current ruins the glass. RESET and HALT stop the alternating drive,
 *   so RESET is only pulsed, and the negative supply is on only while the chip
 *   is known to run.
 * - No input may be above the logic supply, so the lines go low before it does.
 */

#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/pwm.h>
#include <linux/regulator/consumer.h>

#include "compat.h"
#include "t6963c.h"

#define START_UP_US	2000	/* twice what the datasheet asks */
#define RESET_NS	20000	/* over 6 clocks of the slowest oscillator */

/* The pins FS1 and FS0 count down from the widest font. */
int t6963c_power_select_font(struct t6963c *lcd, unsigned int font_width)
{
	struct gpio_descs *pins = lcd->power.font_select;
	unsigned int code = T6963C_MAX_FONT_WIDTH - font_width, i;
	int ret = 0;

	for (i = 0; pins && i < pins->ndescs && !ret; i++)
		ret = gpiod_direction_output(pins->desc[i], code >> (1 - i) & 1);

	return ret;
}

static int idle_lines(struct t6963c *lcd)
{
	return t6963c_line_idle(&lcd->power.halt, lcd->chip.bus) ?:
	       t6963c_line_idle(&lcd->power.reset, lcd->chip.bus) ?:
	       t6963c_bus_set_lines(lcd->chip.bus, T6963C_LINES_IDLE);
}

static void lower_lines(struct t6963c *lcd)
{
	struct t6963c_power *power = &lcd->power;
	unsigned int i;

	gpiod_direction_output_raw(power->reset.desc, 0);
	gpiod_direction_output_raw(power->halt.desc, 0);
	for (i = 0; power->font_select && i < power->font_select->ndescs; i++)
		gpiod_direction_output_raw(power->font_select->desc[i], 0);
	t6963c_bus_set_lines(lcd->chip.bus, T6963C_LINES_LOW);
}

/*
 * Only the regulator knows when it really turns off. It may be shared or always
 * on, and lowering the lines of a chip that stays on would hold it in reset.
 */
static int t6963c_vdd_event(struct notifier_block *nb, unsigned long event, void *data)
{
	struct t6963c *lcd = container_of(nb, struct t6963c, power.vdd_notifier);

	if (event & REGULATOR_EVENT_PRE_DISABLE)
		lower_lines(lcd);
	else if (event & REGULATOR_EVENT_ABORT_DISABLE)
		idle_lines(lcd);

	return NOTIFY_OK;
}

/* Put all lines in a known state, and pulse RESET if it is wired. */
int t6963c_power_reset(struct t6963c *lcd)
{
	struct t6963c_line *reset = &lcd->power.reset;
	struct t6963c_bus *bus = lcd->chip.bus;
	int ret;

	ret = idle_lines(lcd);
	if (ret || !reset->desc)
		return ret;

	ret = t6963c_line_set(reset, bus, true);
	t6963c_line_wait(reset, bus, RESET_NS);
	ret = t6963c_line_set(reset, bus, false) ?: ret;
	t6963c_bus_wait(bus, bus->now, bus->busy_ns);

	return ret;
}

static int drive_contrast(struct pwm_device *pwm, bool on, unsigned int contrast)
{
	struct pwm_state state;

	if (!pwm)
		return 0;

	pwm_init_state(pwm, &state);
	state.enabled = on;

	/* The PWM core does nothing if the state is as it was. */
	return pwm_set_relative_duty_cycle(&state, contrast, T6963C_MAX_CONTRAST) ?:
	       pwm_apply_might_sleep(pwm, &state);
}

/* Switch the voltages on the glass, with the contrast of the last frame. */
int t6963c_power_glass(struct t6963c *lcd, bool on)
{
	struct t6963c_power *power = &lcd->power;
	int ret = 0, pwm_ret;

	pwm_ret = drive_contrast(power->pwm, on, lcd->frame.settings.contrast);

	if (power->vee && on != power->glass_on)
		ret = on ? regulator_enable(power->vee) : regulator_disable(power->vee);
	if (!ret)
		power->glass_on = on;

	return ret ?: pwm_ret;
}

void t6963c_power_backlight(struct t6963c *lcd, bool on)
{
	struct t6963c_power *power = &lcd->power;

	if (on == power->lit)
		return;

	if (!(on ? backlight_enable(power->backlight) : backlight_disable(power->backlight)))
		power->lit = on;
}

/* Start the chip. The glass stays off until the worker has something to show. */
int t6963c_power_on(struct t6963c *lcd)
{
	struct t6963c_power *power = &lcd->power;
	int ret;

	if (power->vdd) {
		ret = regulator_enable(power->vdd);
		if (ret)
			return ret;
	}
	power->on = true;

	/* A failure here will show again, and be retried, when the worker connects. */
	idle_lines(lcd);
	fsleep(START_UP_US);

	return 0;
}

/* Stop the panel, with the worker parked or gone. With @halt, stop its oscillator too. */
void t6963c_power_off(struct t6963c *lcd, bool halt)
{
	struct t6963c_power *power = &lcd->power;

	if (!power->on)
		return;

	t6963c_power_backlight(lcd, false);
	t6963c_power_glass(lcd, false);

	if (lcd->connected) {
		t6963c_chip_begin(&lcd->chip);
		t6963c_shadow_darken(&lcd->shadow, &lcd->chip);
		t6963c_chip_end(&lcd->chip);
		t6963c_bus_wait(lcd->chip.bus, ktime_get(), lcd->chip.bus->busy_ns);
	}
	lcd->connected = false;
	t6963c_frame_forget(lcd);

	/* Better a running chip than direct current on the glass. */
	if (power->vee && power->glass_on) {
		dev_err(lcd->dev, "cannot turn vee-supply off; leaving the chip running\n");
		return;
	}

	if (halt)
		gpiod_direction_output(power->halt.desc, 1);
	if (power->vdd)
		regulator_disable(power->vdd);
	power->on = false;
}

static int get_supply(struct device *dev, const char *name, struct regulator **supply)
{
	*supply = devm_regulator_get_optional(dev, name);
	if (PTR_ERR(*supply) == -ENODEV)
		*supply = NULL;
	if (IS_ERR(*supply))
		return dev_err_probe(dev, PTR_ERR(*supply), "%s-supply must give a regulator\n",
				     name);

	return 0;
}

static int get_font_pins(struct t6963c *lcd)
{
	unsigned int width = lcd->config.font_width, count;
	struct gpio_descs *pins;

	pins = devm_gpiod_get_array_optional(lcd->dev, "font-select", GPIOD_ASIS);
	if (IS_ERR(pins))
		return dev_err_probe(lcd->dev, PTR_ERR(pins),
				     "font-select-gpios must give lines that exist and are free\n");

	count = pins ? pins->ndescs : 0;
	if (count > 2)
		return dev_err_probe(lcd->dev, -EINVAL,
				     "font-select-gpios has %u lines; it must have 1 or 2\n",
				     count);

	lcd->power.font_select = pins;
	if (count == 2)
		lcd->fonts = GENMASK(T6963C_MAX_FONT_WIDTH, T6963C_MIN_FONT_WIDTH);
	else if (count == 1)
		lcd->fonts = width % 2 ? BIT(5) | BIT(7) : BIT(6) | BIT(8);
	else
		lcd->fonts = BIT(width);

	for (width = T6963C_MIN_FONT_WIDTH; width <= T6963C_MAX_FONT_WIDTH; width++)
		if (t6963c_layout_stride(&lcd->config.glass, width) > T6963C_MAX_COLUMNS)
			lcd->fonts &= ~BIT(width);

	return 0;
}

static int get_contrast_and_backlight(struct device *dev, struct t6963c_power *power)
{
	struct pwm_state state;

	power->backlight = devm_of_find_backlight(dev);
	if (IS_ERR(power->backlight))
		return dev_err_probe(dev, PTR_ERR(power->backlight),
				     "backlight must give a backlight device\n");

	if (!device_property_present(dev, "pwms"))
		return 0;

	power->pwm = devm_pwm_get(dev, NULL);
	if (IS_ERR(power->pwm))
		return dev_err_probe(dev, PTR_ERR(power->pwm),
				     "pwms must give a channel that exists and is free\n");

	pwm_init_state(power->pwm, &state);
	if (!state.period)
		return dev_err_probe(dev, -EINVAL, "pwms must give a period other than 0\n");

	return 0;
}

/* Claim all that the devicetree names, and switch nothing. Needs the bus. */
int t6963c_power_init(struct t6963c *lcd)
{
	struct t6963c_power *power = &lcd->power;
	struct device *dev = lcd->dev;
	int ret;

	ret = get_supply(dev, "power", &power->vdd) ?:
	      get_supply(dev, "vee", &power->vee) ?:
	      t6963c_line_get(&power->reset, dev, "reset") ?:
	      t6963c_line_get(&power->halt, dev, "halt") ?:
	      get_font_pins(lcd) ?:
	      get_contrast_and_backlight(dev, power);
	if (ret)
		return ret;

	if (power->halt.desc && !power->vee)
		return dev_err_probe(dev, -EINVAL,
				     "halt-gpios needs vee-supply: halting with it on ruins the glass\n");
	if (!power->vdd)
		return 0;

	power->vdd_notifier.notifier_call = t6963c_vdd_event;
	return devm_regulator_register_notifier(power->vdd, &power->vdd_notifier);
}
