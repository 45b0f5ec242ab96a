// SPDX-License-Identifier: GPL-2.0-only
#include "host.h"

struct lcm *lcm;
long long now;

static struct lcm_config module;
static struct lcm_drive outputs;
static unsigned int ready_bits;

struct lcm_config standard(void)
{
	return lcm_standard_config(240, 128, 8, false);
}

struct lcm_config write_only(void)
{
	struct lcm_config config = standard();

	config.polled = false;
	config.wired &= ~RD;
	config.tied_high |= RD;
	return config;
}

void wire(struct lcm_config *config, unsigned int lines)
{
	config->wired |= lines;
	config->tied_high &= ~lines;
	config->tied_low &= ~lines;
}

void make(struct lcm_config config)
{
	lcm_free(lcm);
	lcm = lcm_new(&config);
	assert_non_null(lcm);
	module = config;
	now = 0;
	outputs = (struct lcm_drive) {};
	ready_bits = 0x03;
}

void start(struct lcm_config config)
{
	make(config);
	drive(LCM_BIT(LCM_LINES) - 1 - DATA, WR | RD | CE | RESET | HALT | VDD);
	elapse(MS);
}

static void clear(unsigned int address, unsigned int count)
{
	set(0x24, address);
	command(0xb0);
	while (count--)
		put(0);
	command(0xb2);
}

void start_clear(struct lcm_config config)
{
	start(config);
	clear(0, config.ram_size >> config.dual_scan);
	if (config.dual_scan)
		clear(0x8000, config.ram_size / 2);
	set(0x40, TEXT_HOME);
	set(0x41, config.columns);
	set(0x42, GRAPHIC_HOME);
	set(0x43, config.columns);
	set(0x22, 3);
	command(0x80);
	command(0x9c);
	expect_clean();
	lcm_clear_counters(lcm);
}

void elapse(long long ns)
{
	now += ns;
	lcm_advance(lcm, now);
}

void drive(unsigned int lines, unsigned int high)
{
	outputs.driven |= lines;
	outputs.high = (outputs.high & ~lines) | (high & lines);
	lcm_set_lines(lcm, now, outputs);
}

void release(unsigned int lines)
{
	outputs.driven &= ~lines;
	lcm_set_lines(lcm, now, outputs);
}

void write_cycle(bool command, unsigned int byte)
{
	drive(CD, command ? CD : 0);
	elapse(100);
	drive(DATA | CE | WR, byte);
	elapse(80);
	drive(CE | WR, CE | WR);
	elapse(40);
	release(DATA);
}

unsigned int read_cycle(bool status)
{
	unsigned int byte;

	drive(CD, status ? CD : 0);
	elapse(100);
	drive(CE | RD, 0);
	elapse(150);
	byte = lcm_get_lines(lcm, now) & DATA;
	drive(CE | RD, CE | RD);
	elapse(50);
	return byte;
}

void await_ready(void)
{
	elapse(32000 * MS / module.clock_hz + 1);
	if (module.polled)
		assert_int_equal(read_cycle(true) & ready_bits, ready_bits);
}

void command(unsigned int code)
{
	await_ready();
	write_cycle(true, code);
	ready_bits = code == 0xb0 ? 0x08 : code == 0xb1 ? 0x04 : 0x03;
}

void put(unsigned int byte)
{
	await_ready();
	write_cycle(false, byte);
}

unsigned int get(void)
{
	await_ready();
	return read_cycle(false);
}

void set(unsigned int code, unsigned int word)
{
	put(word & 0xff);
	put(word >> 8);
	command(code);
}

void poke(unsigned int address, unsigned int byte)
{
	set(0x24, address);
	put(byte);
	command(0xc4);
}

unsigned int dots(unsigned int x, unsigned int y, unsigned int count, bool blink_shown)
{
	unsigned int bits = 0;

	while (count--)
		bits = bits << 1 | lcm_dot(lcm, x++, y, blink_shown);
	return bits;
}

void expect_clean(void)
{
	if (lcm_violations(lcm)->total)
		fail_msg("%s", lcm_violations(lcm)->first[0].text);
}

void expect_broken(enum lcm_rule rule)
{
	const struct lcm_log *log = lcm_violations(lcm);

	assert_int_not_equal(log->total, 0);
	for (unsigned int i = 0; i < log->total && i < LCM_LOG_SIZE; i++)
		assert_string_equal(lcm_rule_name(log->first[i].rule), lcm_rule_name(rule));
	assert_int_equal(log->total, 1);
	lcm_clear_logs(lcm);
}

void expect_excused(enum lcm_rule rule)
{
	expect_clean();
	assert_int_not_equal(lcm_excused(lcm)->count[rule], 0);
	lcm_clear_logs(lcm);
}
