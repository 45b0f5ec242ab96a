// SPDX-License-Identifier: GPL-2.0-only
/* From bytes in any encoding to plain, composed UTF-8. */
#include <errno.h>
#include <iconv.h>
#include <string.h>

#include "text.h"

#define ZERO_WIDTH_NON_JOINER	0x200c
#define NEXT_LINE		0x85
#define DOS_END_OF_FILE		0x1a

#define MAX_RETURNS		3

/* Unicode's own limit for one letter. Sorting a longer run would take quadratic time. */
#define MAX_MARKS		30

#define CHUNK			4096

#if G_BYTE_ORDER == G_BIG_ENDIAN
#define NATIVE_UTF32		"UTF-32BE"
#else
#define NATIVE_UTF32		"UTF-32LE"
#endif

/* A byte-order mark outranks --encoding. UTF-32LE's begins with UTF-16LE's. */
static const char *marked_encoding(const uint8_t *bytes, size_t size)
{
	static const struct {
		const char *encoding;
		const char *mark;
		size_t size;
	} marks[] = {
		{ "UTF-8", "\xef\xbb\xbf", 3 },
		{ "UTF-32LE", "\xff\xfe\0\0", 4 },
		{ "UTF-32BE", "\0\0\xfe\xff", 4 },
		{ "UTF-16LE", "\xff\xfe", 2 },
		{ "UTF-16BE", "\xfe\xff", 2 },
		{ "GB18030", "\x84\x31\x95\x33", 4 },
	};

	for (size_t i = 0; i < G_N_ELEMENTS(marks); i++)
		if (size >= marks[i].size && !memcmp(bytes, marks[i].mark, marks[i].size))
			return marks[i].encoding;

	return NULL;
}

/* Append to @characters all that converts. Returns 0 or an errno, with @rest at the culprit. */
static int convert(iconv_t converter, char **rest, size_t size, GArray *characters)
{
	int error = E2BIG;

	while (error == E2BIG) {
		gunichar chunk[CHUNK];
		size_t room = sizeof(chunk);
		char *end = (char *)chunk;

		/* The second call fetches a letter held back in case an accent follows it. */
		if (iconv(converter, rest, &size, &end, &room) == (size_t)-1 ||
		    iconv(converter, NULL, NULL, &end, &room) == (size_t)-1)
			error = errno;
		else
			error = 0;
		g_array_append_vals(characters, chunk, (gunichar *)end - chunk);
	}
	return error;
}

/* Editors end lines with LF, CRLF or CR, and Unicode adds three more. */
static bool ends_line(gunichar character)
{
	GUnicodeType type = g_unichar_type(character);

	return character == '\n' || character == '\r' || character == NEXT_LINE ||
	       type == G_UNICODE_LINE_SEPARATOR || type == G_UNICODE_PARAGRAPH_SEPARATOR;
}

/* Variation selectors and most format characters have no shape of their own. */
static bool is_invisible(gunichar character)
{
	if (character == ZERO_WIDTH_NON_JOINER)
		return false;

	return g_unichar_type(character) == G_UNICODE_FORMAT ||
	       (character >= 0xfe00 && character <= 0xfe0f) ||
	       (character >= 0xe0100 && character <= 0xe01ef);
}

/* Each tool that takes a CRLF for an LF adds another CR, so CR CR LF is one line end too. */
static size_t line_end_length(const gunichar *at, size_t count)
{
	size_t length = 0;

	while (length < MIN(count - 1, MAX_RETURNS) && at[length] == '\r')
		length++;

	return at[length] == '\n' ? length + 1 : 1;
}

static char *tidy(const GArray *characters)
{
	const gunichar *at = (gunichar *)characters->data;
	DECLARE_AUTO(GString, text) = g_string_new(NULL);
	size_t count = characters->len;
	int marks = 0;

	if (count && at[count - 1] == DOS_END_OF_FILE)
		count--;

	for (size_t i = 0; i < count; i++) {
		if (is_invisible(at[i]))
			continue;

		marks = g_unichar_ismark(at[i]) ? marks + 1 : 0;
		if (ends_line(at[i])) {
			g_string_append_c(text, '\n');
			i += line_end_length(at + i, count - i) - 1;
		} else if (g_unichar_iscntrl(at[i]) && at[i] != '\t') {
			g_string_append_c(text, '?');
		} else if (g_unichar_type(at[i]) == G_UNICODE_SPACE_SEPARATOR &&
			   !g_unichar_iswide(at[i])) {
			g_string_append_c(text, ' ');
		} else if (marks <= MAX_MARKS) {
			g_string_append_unichar(text, at[i]);
		}
	}
	return g_utf8_normalize(text->str, text->len, G_NORMALIZE_NFC);
}

static int count_lines(const GArray *characters)
{
	g_autofree char *text = tidy(characters);
	int lines = 1;

	for (const char *at = text; *at; at++)
		lines += *at == '\n';

	return lines;
}

/**
 * text_decode() - make text fit to lay out
 * @bytes: the input
 * @size: its length
 * @encoding: what the user says it is, or NULL for UTF-8
 * @text: the result, for the caller to free
 */
int text_decode(const uint8_t *bytes, size_t size, const char *encoding, char **text)
{
	DECLARE_AUTO(GArray, characters) = g_array_new(false, false, sizeof(gunichar));
	const char *marked = marked_encoding(bytes, size);
	const char *name = marked ?: encoding ?: "UTF-8";
	const uint8_t *nul = size ? memchr(bytes, 0, size) : NULL;
	char *rest = (char *)bytes;
	iconv_t converter;
	int error;

	if (!marked && !encoding && nul)
		return fail(STATUS_BAD_INPUT,
			    "the text holds a NUL byte, so it is binary, or UTF-16 without a byte-order mark; if so, add --encoding %s",
			    (nul - bytes) % 2 ? "UTF-16LE" : "UTF-16BE");

	converter = iconv_open(NATIVE_UTF32, name);
	if (converter == (iconv_t)-1)
		return fail(STATUS_USAGE, "there is no encoding '%s'; 'iconv --list' names them",
			    name);

	error = convert(converter, &rest, size, characters);
	iconv_close(converter);
	if (error)
		return fail(STATUS_BAD_INPUT,
			    "the text is not valid %s: line %d %s 0x%02x, at offset %td; %s",
			    name, count_lines(characters),
			    error == EINVAL ? "ends within the character that starts with" :
					      "has the byte",
			    (uint8_t)*rest, rest - (char *)bytes,
			    marked ? "it has that encoding's byte-order mark, so it is damaged" :
				     "give its encoding with --encoding, such as GB18030 or CP1252");

	*text = tidy(characters);
	return STATUS_OK;
}
