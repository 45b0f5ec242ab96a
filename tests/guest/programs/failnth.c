// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writes to a file with the kernel's Nth allocation made to fail: failnth N FILE TEXT
 *
 * Prints whether there was an Nth, and the write's errno.
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	int nth, file, error;
	char left[16] = "";

	if (argc != 4)
		errx(2, "usage: failnth N FILE TEXT");

	nth = open("/proc/self/fail-nth", O_RDWR);
	file = open(argv[2], O_WRONLY);
	if (nth < 0 || file < 0 || write(nth, argv[1], strlen(argv[1])) < 0)
		err(1, "cannot start");

	error = write(file, argv[3], strlen(argv[3])) < 0 ? errno : 0;
	/* If there was none, the Nth may be in one of these calls. That too ends the count. */
	if ((pread(nth, left, sizeof(left) - 1, 0) < 0 || write(nth, "0", 1) < 0) &&
	    errno != EFAULT)
		err(1, "fail-nth");
	printf("%d %d\n", !strcmp(left, "0\n"), error);

	return 0;
}
