// SPDX-License-Identifier: GPL-2.0-only
/* The kernel's small text files. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "t6963ctl.h"

/* The text of a file, less the blanks around it, or NULL. The caller frees it. */
char *file_text(const char *format, ...)
{
	g_autofree char *path = NULL;
	va_list arguments;
	char *text;

	va_start(arguments, format);
	path = g_strdup_vprintf(format, arguments);
	va_end(arguments);

	return g_file_get_contents(path, &text, NULL, NULL) ? g_strstrip(text) : NULL;
}

/* Returns 0 or an errno. */
int file_put(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY);
	int error;

	if (fd < 0)
		return errno;

	error = write(fd, text, strlen(text)) < 0 ? errno : 0;
	close(fd);
	return error;
}
