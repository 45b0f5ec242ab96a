// SPDX-License-Identifier: GPL-2.0-only
/* The BCM2835's PWM block, as far as its duty cycle: it makes no edges, and has no FIFO. */
#include "qemu/osdep.h"
#include "hw/arm/raspi_platform.h"

#include "bench.h"

/* Indices of 32-bit registers; the second channel's are four further on. */
enum { CONTROL = 0, RANGE = 4, DATA = 5 };
/* In CONTROL, a byte for each channel */
enum { ENABLE = 0x01, INVERT = 0x10 };
enum { ALT0 = 4, ALT5 = 2 };

static const struct {
	uint8_t pin, function, channel;
} outputs[] = {
	{ 12, ALT0, 0 }, { 13, ALT0, 1 }, { 18, ALT5, 0 }, { 19, ALT5, 1 },
	{ 40, ALT0, 0 }, { 41, ALT0, 1 }, { 45, ALT0, 1 },
};

static double channel_duty(const struct bench_pwm *pwm, unsigned int channel)
{
	uint32_t control = pwm->value[CONTROL] >> (8 * channel);
	uint32_t range = pwm->value[RANGE + 4 * channel];
	double duty;

	if (!(control & ENABLE) || !range)
		return -1;
	duty = (double)MIN(pwm->value[DATA + 4 * channel], range) / range;
	return control & INVERT ? 1 - duty : duty;
}

double bench_pwm_duty(const struct bench *bench, unsigned int pin)
{
	for (int i = 0; i < ARRAY_SIZE(outputs); i++)
		if (outputs[i].pin == pin && outputs[i].function == bench_gpio_function(bench, pin))
			return channel_duty(&bench->pwm, outputs[i].channel);
	return -1;
}

static uint64_t pwm_read(void *opaque, hwaddr offset, unsigned int size)
{
	struct bench_pwm *pwm = opaque;

	return pwm->value[offset / 4];
}

static void pwm_write(void *opaque, hwaddr offset, uint64_t value, unsigned int size)
{
	struct bench_pwm *pwm = opaque;

	pwm->value[offset / 4] = value;
}

static const MemoryRegionOps pwm_ops = {
	.read = pwm_read,
	.write = pwm_write,
	.endianness = DEVICE_LITTLE_ENDIAN,
	.valid = { .min_access_size = 4, .max_access_size = 4 },
};

void bench_pwm_init(struct bench *bench)
{
	struct bench_pwm *pwm = &bench->pwm;

	memory_region_init_io(&pwm->registers, OBJECT(bench), &pwm_ops, pwm, "t6963c-pwm",
			      sizeof(pwm->value));
	bench_map(&pwm->registers, BENCH_PERIPHERALS + PWM_OFFSET);
}
