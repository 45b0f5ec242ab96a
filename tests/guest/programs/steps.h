/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A program whose arguments are steps: words from a table, some with =VALUE.
 * The first that fails ends the program, with its errno as the exit status.
 */
#ifndef STEPS_H
#define STEPS_H

#include <err.h>
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>

struct step {
	const char *name;
	void (*run)(const char *value);
};

static void must(int ok, const char *what)
{
	if (!ok)
		err(errno ?: EIO, "%s", what);
}

static long long now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000000LL + now.tv_nsec;
}

static void on_alarm(int signal)
{
}

/* alarm=MS: interrupt whatever is waiting by then. */
static void set_alarm(const char *ms)
{
	struct itimerval timer = { .it_value = { atoi(ms) / 1000, atoi(ms) % 1000 * 1000 } };

	sigaction(SIGALRM, &(struct sigaction) { .sa_handler = on_alarm }, NULL);
	setitimer(ITIMER_REAL, &timer, NULL);
}

/* sh=COMMAND: run it, with the device still open and mapped. */
static void shell(const char *command)
{
	errno = ECHILD;
	must(!system(command), command);
}

/* time: print the monotonic clock, in nanoseconds. */
static void print_time(const char *unused)
{
	printf("%lld\n", now_ns());
}

static void take_steps(const struct step *steps, char **words)
{
	for (; *words; words++) {
		const char *name = strsep(words, "=");
		const struct step *step = steps;

		while (step->name && strcmp(step->name, name))
			step++;
		if (!step->name)
			errx(EINVAL, "there is no step '%s'", name);
		step->run(*words ?: "");
	}
}

#endif
