/* SPDX-License-Identifier: GPL-2.0-only */
/* Random choices, seeded by srand48(). */
#ifndef DICE_H
#define DICE_H

#include <stdlib.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))

/* From 0 to @sides - 1 */
static inline unsigned int roll(unsigned int sides)
{
	return lrand48() % sides;
}

/* One of the arguments, all of which are evaluated */
#define PICK(first, ...) ({						\
	__auto_type head = (first);					\
	typeof(head) choices[] = { head, __VA_ARGS__ };			\
									\
	choices[roll(ARRAY_SIZE(choices))];				\
})

#endif
