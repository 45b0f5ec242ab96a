// SPDX-License-Identifier: GPL-2.0-only
/*
 * t6963ctl check on every single wiring fault. Here a level shifter can hide the
 * fault from the board's own pins, which the guest's bare wires never do.
 */
#include "bench.h"
#include "support.h"

#define SMALL	"rd=16,width=128,height=64"

static const char * const names[] = {
	"D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7", "C/D", "WR", "RD", "CE", "RESET"
};

static const int gpios[] = { 20, 21, 22, 23, 24, 25, 26, 27, 17, 5, 16, 4, 6 };

/* The connector's order */
static const int neighbours[] = {
	LCM_WR, LCM_RD, LCM_CE, LCM_CD, LCM_RESET,
	LCM_D0, LCM_D1, LCM_D2, LCM_D3, LCM_D4, LCM_D5, LCM_D6, LCM_D7,
};

struct campaign {
	bool shifter;
	bool holds;
	bool no_reset;
	int tried;
	int exact;
	int silent;
};

/* A fault must fail the check, and be named: alone, or among others. */
static void try_fault(struct campaign *campaign, const struct lcm_cable *cable, const char *name)
{
	g_autofree char *alone = g_strdup_printf("FAULT: %s\n", name);
	g_autofree char *listed = g_strdup_printf("  - %s\n", name);
	struct lcm_config config = bench_small_panel();
	struct lines bench;

	config.seed = campaign->tried++;
	if (campaign->no_reset) {
		config.wired &= ~LCM_BIT(LCM_RESET);
		config.tied_high |= LCM_BIT(LCM_RESET);
	}
	bench_start(&bench, &config);
	bench.shifter = campaign->shifter;
	bench.holds = campaign->holds;
	lcm_set_cable(bench.lcm, bench.now, cable);

	assert_int_equal(bench_check(&bench, campaign->no_reset ? SMALL ",no_rst" : SMALL, ""),
			 STATUS_FAULT);
	if (strstr(bench.output, alone))
		campaign->exact++;
	else
		assert_contains(bench.output, listed);
	campaign->silent += !!strstr(bench.output, "FAULT: no answer");

	/* The search must do no harm that the fault does not do by itself. */
	lcm_advance(bench.lcm, bench.now + 1000 * MILLISECOND);
	if (!(cable->stuck_low & LCM_BIT(LCM_RESET)) && !cable->shorted[LCM_RESET])
		assert_int_equal(lcm_excused(bench.lcm)->count[LCM_RULE_RESET_HELD], 0);
	if (!(cable->stuck_low | cable->stuck_high) && !cable->shorted[LCM_D0])
		assert_int_equal(lcm_excused(bench.lcm)->count[LCM_RULE_CONTENTION], 0);
	lcm_free(bench.lcm);
}

static void try_stuck_lines(struct campaign *campaign)
{
	for (int i = 0; i < 2 * BUS_LINES; i++) {
		struct lcm_cable cable = lcm_good_cable();
		int line = i / 2, high = i % 2;
		char name[64];

		*(high ? &cable.stuck_high : &cable.stuck_low) = LCM_BIT(line);
		sprintf(name, "%s (GPIO %d) is stuck %s", names[line], gpios[line],
			high ? "high" : "low");
		try_fault(campaign, &cable, name);
	}
}

static void try_shorts(struct campaign *campaign)
{
	for (int i = 1; i < BUS_LINES; i++) {
		int a = MIN(neighbours[i - 1], neighbours[i]);
		int b = MAX(neighbours[i - 1], neighbours[i]);
		struct lcm_cable cable = lcm_good_cable();
		char name[64];

		lcm_cable_short(&cable, a, b);
		sprintf(name, "%s (GPIO %d) and %s (GPIO %d) are shorted together",
			names[a], gpios[a], names[b], gpios[b]);
		try_fault(campaign, &cable, name);
	}
}

static void try_swaps(struct campaign *campaign, int first, int last)
{
	for (int a = first; a <= last; a++) {
		for (int b = a + 1; b <= last; b++) {
			struct lcm_cable cable = lcm_good_cable();
			char name[64];

			lcm_cable_swap(&cable, a, b);
			sprintf(name, "%s and %s are swapped", names[a], names[b]);
			try_fault(campaign, &cable, name);
		}
	}
}

static void try_reversal(struct campaign *campaign)
{
	struct lcm_cable cable = lcm_good_cable();

	for (int pin = 0; pin < 8; pin++)
		cable.source[pin] = 7 - pin;
	try_fault(campaign, &cable, "D0 to D7 are in reverse order");
}

/* Nothing drives a control line from the module's end, so a broken one is just high. */
static void try_broken_wires(struct campaign *campaign)
{
	for (int line = 0; line < BUS_LINES; line++) {
		struct lcm_cable cable = lcm_good_cable();
		char name[64];

		cable.broken = LCM_BIT(line);
		sprintf(name, "%s (GPIO %d) is %s", names[line], gpios[line],
			line <= LCM_D7 ? "not connected" : "stuck high");
		try_fault(campaign, &cable, name);
	}
}

/* The figures are those in Documentation/testing.rst. */
static void try_all(struct campaign *campaign)
{
	try_stuck_lines(campaign);
	assert_int_equal(campaign->exact, 21);
	try_shorts(campaign);
	assert_int_equal(campaign->exact, 21 + 8);
	try_swaps(campaign, LCM_D0, LCM_D7);
	try_swaps(campaign, LCM_CD, LCM_RESET);
	try_reversal(campaign);
	assert_int_equal(campaign->tried, 77);
	assert_int_equal(campaign->exact, 68);
	assert_int_equal(campaign->silent, 7);
}

static void behind_a_level_shifter(void **state)
{
	try_all(&(struct campaign){ .shifter = true });
}

static void on_wires_that_keep_their_last_byte(void **state)
{
	try_all(&(struct campaign){ .shifter = true, .holds = true });
}

static void on_bare_wires(void **state)
{
	struct campaign campaign = { };

	try_stuck_lines(&campaign);
	try_shorts(&campaign);
	assert_int_equal(campaign.exact, campaign.tried);
}

static void swaps_without_a_reset_line(void **state)
{
	struct campaign campaign = { .no_reset = true };

	try_swaps(&campaign, LCM_D0, LCM_D7);
	try_swaps(&campaign, LCM_CD, LCM_CE);
	try_reversal(&campaign);
	assert_int_equal(campaign.exact, campaign.tried);
}

static void broken_wires(void **state)
{
	struct campaign campaign = { .shifter = true };

	try_broken_wires(&campaign);
	assert_int_equal(campaign.exact, 8);
	assert_int_equal(campaign.silent, 2);
}

/* No real chip has been seen to blink its status while the display is off. */
static void a_status_that_never_blinks_does_not_blame_d7_alone(void **state)
{
	static const struct {
		int broken;
		const char *verdict, *truth;
	} cases[] = {
		{ LCM_WR, "FAULT: one of these", "  - WR (GPIO 5) is stuck high\n" },
		{ LCM_D3, "If the wire is sound", "  - D3 (GPIO 23) is not connected\n" },
	};
	struct lcm_config config = bench_small_panel();
	struct lines bench;

	for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
		struct lcm_cable cable = lcm_good_cable();

		cable.broken = LCM_BIT(cases[i].broken);
		bench_start(&bench, &config);
		bench.never_blinks = true;
		lcm_set_cable(bench.lcm, bench.now, &cable);
		assert_int_equal(bench_check(&bench, SMALL, ""), STATUS_FAULT);
		assert_contains(bench.output, cases[i].verdict);
		assert_contains(bench.output, cases[i].truth);
		assert_contains(bench.output, "D7 (GPIO 27) is stuck low\n");
		lcm_free(bench.lcm);
	}
}

static void any_order_of_the_data_lines_gets_its_parameters(void **state)
{
	DECLARE_AUTO(GRand, random) = g_rand_new_with_seed(6963);
	struct lcm_config config = bench_small_panel();
	struct lines bench;

	for (int round = 0; round < 20; round++) {
		DECLARE_AUTO(GString, line) = g_string_new("dtoverlay=t6963c");
		struct lcm_cable cable = lcm_good_cable();

		for (int pin = 7; pin > 0; pin--)
			lcm_cable_swap(&cable, pin, g_rand_int_range(random, 0, pin + 1));
		for (int pin = 0; pin < 8; pin++)
			if (cable.source[pin] != pin)
				g_string_append_printf(line, ",d%d=%d", pin,
						       gpios[cable.source[pin]]);
		g_string_append(line, "," SMALL "\n");

		bench_start(&bench, &config);
		lcm_set_cable(bench.lcm, bench.now, &cable);
		assert_int_equal(bench_check(&bench, SMALL, ""), STATUS_FAULT);
		assert_contains(bench.output, line->str);
		lcm_free(bench.lcm);
	}
}

static void two_faults_at_once_never_pass(void **state)
{
	DECLARE_AUTO(GRand, random) = g_rand_new_with_seed(7);
	struct lcm_config config = bench_small_panel();
	struct lines bench;

	for (int round = 0; round < 20; round++) {
		int a = g_rand_int_range(random, 0, BUS_LINES - 1);
		struct lcm_cable cable = lcm_good_cable();

		lcm_cable_swap(&cable, a, g_rand_int_range(random, a + 1, BUS_LINES));
		*(round % 2 ? &cable.stuck_high : &cable.stuck_low) =
			LCM_BIT(g_rand_int_range(random, 0, BUS_LINES));

		bench_start(&bench, &config);
		bench.shifter = true;
		lcm_set_cable(bench.lcm, bench.now, &cable);
		assert_int_equal(bench_check(&bench, SMALL, ""), STATUS_FAULT);
		lcm_free(bench.lcm);
	}
}

static void no_panel_gives_no_answer(void **state)
{
	struct lcm_config config = bench_small_panel();
	struct lines bench;

	for (int floating = LCM_FLOATS_TO_PULLS; floating <= LCM_FLOATS_NOISE; floating++) {
		bench_start(&bench, &config);
		lcm_unplug(bench.lcm, bench.now, floating, false);
		assert_int_equal(bench_check(&bench, SMALL, ""), STATUS_FAULT);
		assert_contains(bench.output, "FAULT: no answer: check power, CE and RESET\n");
		lcm_free(bench.lcm);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(behind_a_level_shifter),
		cmocka_unit_test(on_wires_that_keep_their_last_byte),
		cmocka_unit_test(on_bare_wires),
		cmocka_unit_test(swaps_without_a_reset_line),
		cmocka_unit_test(broken_wires),
		cmocka_unit_test(a_status_that_never_blinks_does_not_blame_d7_alone),
		cmocka_unit_test(any_order_of_the_data_lines_gets_its_parameters),
		cmocka_unit_test(two_faults_at_once_never_pass),
		cmocka_unit_test(no_panel_gives_no_answer),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
