/* SPDX-License-Identifier: GPL-2.0-only */
/* What the tests of t6963ctl share. */
#ifndef SUPPORT_H
#define SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

/* t6963ctl has a fail() of its own. */
#undef fail

/* The last thing that t6963ctl told the user was wrong. */
extern char complaint[512];

void assert_contains(const char *text, const char *part);

#endif
