// SPDX-License-Identifier: GPL-2.0-only
/* Decoding a picture, turning it upright and scaling it to fit. */
#include <string.h>

#include <libexif/exif-data.h>

#include "picture.h"

#define MAX_MEGAPIXELS	64
#define MAX_SIDE	32767

/* Small steps, so that a refusal comes before the decoding. */
#define FEED_SIZE	4096

#define PNG_SIGNATURE	"\x89PNG\r\n\x1a\n"
#define PNG_CHUNK_FRAME	12

/**
 * struct request - what the decoder is told once it knows the picture's size
 * @longest: the longer side of the panel
 * @jpeg: the decoder can shrink the picture as it goes
 * @width: the width that the file declares
 * @height: the height that the file declares
 * @too_large: the picture was refused
 */
struct request {
	int longest;
	bool jpeg;
	int width;
	int height;
	bool too_large;
};

/* Naming the decoder keeps all of gdk-pixbuf's other ones away from the file. */
static const char *identify(const uint8_t *bytes, size_t size)
{
	static const char * const formats[][2] = {
		{ PNG_SIGNATURE, "png" },
		{ "\xff\xd8\xff", "jpeg" },
		{ "GIF8", "gif" },
		{ "BM", "bmp" },
	};

	for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
		size_t length = strlen(formats[i][0]);

		if (size >= length && !memcmp(bytes, formats[i][0], length))
			return formats[i][1];
	}
	return NULL;
}

static void size_known(GdkPixbufLoader *loader, int width, int height, struct request *request)
{
	int shrink = 1;

	request->width = width;
	request->height = height;
	if (MAX(width, height) > MAX_SIDE || (int64_t)width * height > MAX_MEGAPIXELS * 1000000) {
		request->too_large = true;
		gdk_pixbuf_loader_set_size(loader, 0, 0);
		return;
	}

	/* libjpeg decodes at a half, a quarter or an eighth in as much less memory. */
	while (request->jpeg && shrink < 8 && MIN(width, height) / shrink > 4 * request->longest)
		shrink *= 2;
	if (shrink > 1)
		gdk_pixbuf_loader_set_size(loader, (width + shrink - 1) / shrink,
					   (height + shrink - 1) / shrink);
}

static int exif_orientation(const uint8_t *tiff, size_t size)
{
	g_autoptr(GString) block = g_string_new_len("Exif\0", 6);
	int orientation = 0;
	ExifEntry *entry;
	ExifData *exif;

	g_string_append_len(block, (const char *)tiff, size);
	exif = exif_data_new_from_data((uint8_t *)block->str, block->len);
	if (!exif)
		return 0;

	entry = exif_content_get_entry(exif->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION);
	if (entry && entry->format == EXIF_FORMAT_SHORT && entry->size >= 2)
		orientation = exif_get_short(entry->data, exif_data_get_byte_order(exif));
	exif_data_unref(exif);
	return orientation;
}

/* gdk-pixbuf finds the orientation of a JPEG, but passes over a PNG's eXIf chunk. */
static void note_png_orientation(GdkPixbuf *picture, const uint8_t *bytes, size_t size)
{
	size_t at = strlen(PNG_SIGNATURE);

	while (at + PNG_CHUNK_FRAME <= size) {
		size_t length = exif_get_long(bytes + at, EXIF_BYTE_ORDER_MOTOROLA);
		char text[8];

		if (length > size - at - PNG_CHUNK_FRAME)
			return;
		if (!memcmp(bytes + at + 4, "eXIf", 4)) {
			g_snprintf(text, sizeof(text), "%d",
				   exif_orientation(bytes + at + 8, length));
			gdk_pixbuf_set_option(picture, "orientation", text);
			return;
		}
		at += length + PNG_CHUNK_FRAME;
	}
}

static GdkPixbuf *decode(const char *format, const uint8_t *bytes, size_t size,
			 struct request *request, GError **error)
{
	g_autoptr(GdkPixbufLoader) loader = gdk_pixbuf_loader_new_with_type(format, error);
	GdkPixbuf *picture;

	if (!loader)
		return NULL;

	g_signal_connect(loader, "size-prepared", G_CALLBACK(size_known), request);
	for (size_t at = 0; at < size && !request->too_large; at += FEED_SIZE)
		if (!gdk_pixbuf_loader_write(loader, bytes + at, MIN(FEED_SIZE, size - at), error))
			return NULL;

	if (!gdk_pixbuf_loader_close(loader, error) || request->too_large)
		return NULL;

	picture = gdk_pixbuf_loader_get_pixbuf(loader);
	if (picture && !strcmp(format, "png"))
		note_png_orientation(picture, bytes, size);

	return picture ? gdk_pixbuf_apply_embedded_orientation(picture) : NULL;
}

static GdkPixbuf *fit(const GdkPixbuf *picture, int width, int height)
{
	double across = gdk_pixbuf_get_width(picture);
	double down = gdk_pixbuf_get_height(picture);
	double scale = MIN(width / across, height / down);

	/* Enlarging by repeating pixels keeps icons and bar codes sharp. */
	return gdk_pixbuf_scale_simple(picture, MAX(1, across * scale + 0.5),
				       MAX(1, down * scale + 0.5),
				       scale < 1 ? GDK_INTERP_BILINEAR : GDK_INTERP_NEAREST);
}

/**
 * picture_load() - decode a file to the largest upright picture that fits
 * @name: what to call the file in messages
 * @bytes: its contents
 * @size: their length
 * @width: of the panel
 * @height: of the panel
 * @picture: the result, for the caller to unref
 */
int picture_load(const char *name, const uint8_t *bytes, size_t size, int width, int height,
		 GdkPixbuf **picture)
{
	struct request request = { .longest = MAX(width, height) };
	const char *format = identify(bytes, size);
	g_autoptr(GdkPixbuf) whole = NULL;
	g_autoptr(GError) error = NULL;

	if (!format)
		return fail(STATUS_BAD_INPUT,
			    "%s is not a PNG, JPEG, GIF or BMP picture; convert it to one", name);

	request.jpeg = !strcmp(format, "jpeg");
	whole = decode(format, bytes, size, &request, &error);
	if (request.too_large)
		return fail(STATUS_BAD_INPUT,
			    "%s is too large at %dx%d: scale it to within %d megapixels and %d a side",
			    name, request.width, request.height, MAX_MEGAPIXELS, MAX_SIDE);

	*picture = whole ? fit(whole, width, height) : NULL;
	if (!*picture)
		return fail(STATUS_BAD_INPUT, "cannot decode %s: %s", name,
			    error ? error->message : "it is cut short, or memory ran out");

	return STATUS_OK;
}
