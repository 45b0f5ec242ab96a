/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The bench: every pin that a panel can be wired to, and the time.
 *
 * Pins 0 to 53 are the SoC's. An expander has eight from BENCH_EXPANDER_PINS
 * up, placed by its address. They are kept in banks of 32.
 */
#ifndef BENCH_H
#define BENCH_H

#include "exec/memory.h"
#include "hw/qdev-core.h"

#define BENCH_SOC_PINS		54
#define BENCH_EXPANDER_PINS	64
#define BENCH_PINS		128
#define BENCH_POSTED_WRITES	64
#define BENCH_PERIPHERALS	0x3f000000

struct bench_bank {
	uint32_t driven, latch;		/* the outputs, and their levels */
	uint32_t pull_up, pull_down;
};

/**
 * struct bench_part - something wired to the pins
 * @changed: an output, a direction or a pull has changed
 * @sense: the pins in @mask of @bank are being read; put right in @levels those
 *	that this part drives
 * @next: the next part on the bench
 */
struct bench_part {
	void (*changed)(struct bench_part *part);
	void (*sense)(struct bench_part *part, int bank, uint32_t mask, uint32_t *levels);
	struct bench_part *next;
};

struct bench_gpio {
	MemoryRegion registers;
	MemoryRegion *original;
	uint32_t function[6];
	uint32_t pull;
	struct {
		hwaddr offset;
		uint32_t value;
		int64_t due;
	} posted[BENCH_POSTED_WRITES];
	int posted_count;
	uint32_t random;
};

struct bench_pwm {
	MemoryRegion registers;
	uint32_t value[10];
};

struct bench {
	DeviceState parent;
	uint32_t cpu_speedup;
	uint32_t posted_ns, jitter_ns;
	uint32_t timer_second;		/* QEMU's nanoseconds in a second of the guest's timer */
	int64_t now;
	struct bench_bank bank[BENCH_PINS / 32];
	struct bench_part *parts;
	struct bench_gpio gpio;
	struct bench_pwm pwm;
};

/* The first call makes the bench. */
struct bench *bench_attach(struct bench_part *part, Error **errp);
void bench_map(MemoryRegion *region, hwaddr address);
/* Bring bench->now, and everything that waits for it, up to date. */
int64_t bench_sync(struct bench *bench);
void bench_stall(struct bench *bench, int64_t ns);
void bench_changed(struct bench *bench);
uint32_t bench_sense(struct bench *bench, int bank, uint32_t mask);

/* The levels that outputs and pulls alone would give. */
static inline uint32_t bench_bank_levels(const struct bench_bank *bank)
{
	return (bank->driven & bank->latch) | (~bank->driven & bank->pull_up);
}

void bench_gpio_init(struct bench *bench);
/* Apply the writes that are due by @now. */
void bench_gpio_deliver(struct bench *bench, int64_t now);
unsigned int bench_gpio_function(const struct bench *bench, unsigned int pin);

void bench_pwm_init(struct bench *bench);
/* The share of the time that a SoC pin is high, or -1 if no PWM runs on it. */
double bench_pwm_duty(const struct bench *bench, unsigned int pin);

#endif
