// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decide when to move the graphic home rather than the bytes. Pure: also built
 * on the host, for tests.
 *
 * Only the content is looked at, so this serves any program. Row hashes suggest
 * a distance, and the planner prices it. The shadow is moved with the home, so
 * a poor suggestion can cost time but never a wrong dot.
 *
 * Bytes that leave the glass are forgotten. Nothing checks them there, so they
 * could not be trusted if they came back.
 */

#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "scroll.h"

#define COST_HOME	3	/* two parameters and the command */
#define COST_ROWS	5	/* an address and an auto write, for the new rows */
#define HASH_FACTOR	0x9e3779b1	/* a prime near 2^32 over the golden ratio */

/* Fill in scroll->rows. Return: a guess at the cost of redrawing in place. */
static unsigned int survey_rows(struct t6963c_scroll *scroll, const struct t6963c_plane *picture,
				unsigned int stride, unsigned int count)
{
	const u16 *have = picture->have;
	const u8 *want = picture->want;
	unsigned int total = 0, x, y;

	for (y = 0; y < count; y++, want += stride, have += stride) {
		u32 want_hash = 0, have_hash = 0;
		unsigned int changed = 0;

		for (x = 0; x < stride; x++) {
			want_hash = want_hash * HASH_FACTOR + want[x];
			have_hash = have_hash * HASH_FACTOR + have[x];
			changed += want[x] != have[x];
		}

		/* A lone byte takes 4 or 5 writes, and a whole row one a byte. */
		changed = min(4 * changed, stride);
		total += changed;

		/* Moving would spoil a row that is right already. Guess at half. */
		scroll->rows[y] = (struct t6963c_scroll_row) {
			want_hash, have_hash, changed ?: DIV_ROUND_UP(stride, 2)
		};
	}

	return total;
}

/* Guess the cost of redrawing with the home @shift rows on. */
static unsigned int guess_cost(const struct t6963c_scroll *scroll, int shift, int height,
			       unsigned int stride, unsigned int halves)
{
	unsigned int cost = abs(shift) * stride * halves, half;
	int y;

	for (half = 0; half < halves; half++) {
		const struct t6963c_scroll_row *rows = scroll->rows + half * height;

		for (y = max(0, -shift); y < min(height, height - shift); y++)
			if (rows[y].want != rows[y + shift].have)
				cost += rows[y].cost;
	}

	return cost;
}

/*
 * Return: the bytes by which the home might best move, and in @cost a guess at
 * the writes that would be left; or 0. A half has at most 128 rows, so trying
 * every distance is a bounded effort for each row.
 */
static int suggest_move(struct t6963c_scroll *scroll, const struct t6963c_plane *picture,
			unsigned int stride, unsigned int halves, unsigned int *cost)
{
	int height = picture->len / stride, best = 0, shift;

	*cost = survey_rows(scroll, picture, stride, height * halves);

	/* 1, -1, 2, -2 and so on, while the new rows alone cost less than the best. */
	for (shift = 1; abs(shift) * stride * halves < *cost; shift = (shift < 0) - shift) {
		unsigned int guess = guess_cost(scroll, shift, height, stride, halves);

		if (guess < *cost) {
			*cost = guess;
			best = shift;
		}
	}

	return best * (int)stride;
}

/* What one half of the glass holds once the home has moved. @to may be @from. */
static void move_shadow(u16 *to, const u16 *from, unsigned int len, int move)
{
	unsigned int fresh = min_t(unsigned int, abs(move), len), kept = len - fresh;

	if (move > 0) {
		memmove(to, from + fresh, kept * sizeof(*to));
		memset16(to + kept, T6963C_UNKNOWN, fresh);
	} else {
		memmove(to + fresh, from, kept * sizeof(*to));
		memset16(to, T6963C_UNKNOWN, fresh);
	}
}

/* The exact number of writes for this frame if the home moves by @move bytes. */
static unsigned int price(struct t6963c_scroll *scroll, const struct t6963c_plane *picture,
			  unsigned int halves, int move)
{
	unsigned int cost = move ? scroll->word_cost : 0, len = picture->len, half;

	for (half = 0; half < halves; half++) {
		move_shadow(scroll->moved, picture->have + half * len, len, move);
		cost += t6963c_plan(picture->plan, picture->want + half * len, scroll->moved, len,
				    scroll->word_cost);
	}

	return cost;
}

/*
 * The home cannot move by @step, which would have saved @saving writes. Going
 * back to the far end of the RAM costs up to a whole frame and pays only if the
 * scrolling goes on, so do it once as much has been missed as it would cost.
 *
 * Return: the bytes by which to move the home, or 0.
 */
static int rewind_home(struct t6963c_scroll *scroll, const struct t6963c_plane *picture,
		       const struct t6963c_layout *layout, unsigned int halves, int step,
		       int in_place, int saving)
{
	int move = (step > 0 ? layout->first_home : layout->last_home) - picture->address;
	int steps = (layout->last_home - layout->first_home) / abs(step);
	int extra;

	if (!move || !steps || saving <= 0)
		return 0;

	scroll->missed += saving;
	extra = price(scroll, picture, halves, move) - in_place;

	return extra <= (int)scroll->missed && extra < steps * saving ? move : 0;
}

/**
 * t6963c_scroll() - move the picture's home, if that makes the update cheaper
 * @scroll: state and working room
 * @picture: its address and shadow are changed to match, and its plan is spoilt
 * @layout: the bounds for the home
 * @halves: 2 on a dual-scan panel, whose halves can only move together
 *
 * Return: whether the home has moved.
 */
bool t6963c_scroll(struct t6963c_scroll *scroll, struct t6963c_plane *picture,
		   const struct t6963c_layout *layout, unsigned int halves)
{
	unsigned int guess, in_place, half;
	int move, home;

	move = suggest_move(scroll, picture, layout->stride, halves, &guess);
	if (!move)
		return false;

	in_place = price(scroll, picture, halves, 0);
	home = picture->address + move;

	if (home < (int)layout->first_home || home > (int)layout->last_home)
		move = rewind_home(scroll, picture, layout, halves, move, in_place,
				   in_place - guess - COST_HOME - halves * COST_ROWS);
	else if (price(scroll, picture, halves, move) >= in_place)
		move = 0;

	if (!move)
		return false;

	for (half = 0; half < halves; half++) {
		u16 *have = picture->have + half * picture->len;

		move_shadow(have, have, picture->len, move);
	}
	picture->address += move;
	scroll->missed = 0;

	return true;
}
