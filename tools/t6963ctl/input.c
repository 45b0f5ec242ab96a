// SPDX-License-Identifier: GPL-2.0-only
/* What the user hands over: options, numbers and files. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "t6963ctl.h"

/**
 * parse_options() - parse one command's options, or print its help and exit
 * @argv: the command's name and arguments; on return, just the operands
 * @operands: how the help shows the operands, or NULL if there may be none
 * @summary: the help's opening text
 * @entries: the options
 */
int parse_options(char ***argv, const char *operands, const char *summary,
		  const GOptionEntry *entries)
{
	g_autofree char *name = g_strconcat("t6963ctl ", (*argv)[0], NULL);
	DECLARE_AUTO(GOptionContext, context) = g_option_context_new(operands);
	DECLARE_AUTO(GError, error) = NULL;
	int argc = g_strv_length(*argv);
	char **rest;

	g_set_prgname(name);
	g_option_context_set_summary(context, summary);
	g_option_context_add_main_entries(context, entries, NULL);
	if (!g_option_context_parse(context, &argc, argv, &error)) {
		bool operand = operands && error->code == G_OPTION_ERROR_UNKNOWN_OPTION;

		return fail(STATUS_USAGE, "%s; see '%s --help'%s", error->message, name,
			    operand ? ", or put '--' before it if it is no option" : "");
	}

	/* GLib leaves the "--" in place when an operand after it starts with a dash. */
	for (rest = ++*argv; *rest && strcmp(*rest, "--"); rest++)
		;
	for (; *rest; rest++)
		rest[0] = rest[1];

	if (!operands && **argv)
		return fail(STATUS_USAGE, "'%s' is not an option; see '%s --help'", **argv, name);

	return STATUS_OK;
}

/* Decimal, or hexadecimal after 0x. */
int parse_number(const char *name, const char *text, unsigned int min, unsigned int max,
		 unsigned int *value)
{
	bool hex = g_str_has_prefix(text, "0x");
	guint64 number;

	if (!g_ascii_string_to_unsigned(hex ? text + 2 : text, hex ? 16 : 10, min, max, &number,
					NULL))
		return fail(STATUS_USAGE, "%s must be a number from %u to %u, not '%s'",
			    name, min, max, text);

	*value = number;
	return STATUS_OK;
}

static int read_all(int fd, const char *name, size_t limit, GByteArray *bytes)
{
	uint8_t block[65536];
	ssize_t count;

	while ((count = read(fd, block, sizeof(block))) > 0) {
		if (bytes->len + (size_t)count > limit)
			return fail(STATUS_BAD_INPUT, "%s is too long: the limit is %zu %s", name,
				    limit >> (limit >> 20 ? 20 : 10), limit >> 20 ? "MiB" : "KiB");
		g_byte_array_append(bytes, block, count);
	}
	if (count < 0)
		return fail(STATUS_BAD_INPUT, "cannot read %s: %s", name, strerror(errno));

	return STATUS_OK;
}

/* Read a whole file, or standard input if @path is "-". */
int read_input(const char *path, size_t limit, GByteArray *bytes)
{
	int fd, status;

	if (!strcmp(path, "-"))
		return read_all(STDIN_FILENO, "the input", limit, bytes);

	fd = open(path, O_RDONLY);
	if (fd < 0)
		return fail(STATUS_BAD_INPUT, "cannot open %s: %s", path, strerror(errno));

	status = read_all(fd, path, limit, bytes);
	close(fd);
	return status;
}
