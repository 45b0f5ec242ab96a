/* SPDX-License-Identifier: GPL-2.0-only */
/* A host that keeps every rule with nothing to spare, unless a test makes it slip. */
#ifndef HOST_H
#define HOST_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <cmocka.h>

#include "lcm.h"

#define MS	1000000LL
#define BUSY	8139		/* 32 clocks at 3.932 MHz, rounded up */

#define DATA	LCM_DATA_LINES
#define CD	LCM_BIT(LCM_CD)
#define WR	LCM_BIT(LCM_WR)
#define RD	LCM_BIT(LCM_RD)
#define CE	LCM_BIT(LCM_CE)
#define RESET	LCM_BIT(LCM_RESET)
#define HALT	LCM_BIT(LCM_HALT)
#define VDD	LCM_BIT(LCM_VDD)
#define VEE	LCM_BIT(LCM_VEE)

#define TEXT_HOME	0x0000
#define GRAPHIC_HOME	0x0400

extern struct lcm *lcm;
extern long long now;

struct lcm_config standard(void);
struct lcm_config write_only(void);
void wire(struct lcm_config *config, unsigned int lines);
/* Make a module at time 0, with none of its lines driven. */
void make(struct lcm_config config);
/* Make a module, idle its lines and wait until it has started. */
void start(struct lcm_config config);
/* Start a module with clear RAM, both areas as wide as its columns, and both layers on. */
void start_clear(struct lcm_config config);

void elapse(long long ns);
void drive(unsigned int lines, unsigned int high);
void release(unsigned int lines);

/* One cycle, whether the chip is ready or not */
void write_cycle(bool command, unsigned int byte);
unsigned int read_cycle(bool status);

/* These first wait for the chip, by its status if the bus can read. */
void await_ready(void);
void command(unsigned int code);
void put(unsigned int byte);
unsigned int get(void);
void set(unsigned int code, unsigned int word);
void poke(unsigned int address, unsigned int byte);

/* The @count dots from @x, @y, the leftmost highest */
unsigned int dots(unsigned int x, unsigned int y, unsigned int count, bool blink_shown);

void expect_clean(void);
/* Exactly one rule has been broken, once, since the last expectation. */
void expect_broken(enum lcm_rule rule);
void expect_excused(enum lcm_rule rule);

#endif
