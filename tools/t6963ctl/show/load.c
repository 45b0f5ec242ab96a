// SPDX-License-Identifier: GPL-2.0-only
/* Decoding a picture, turning it upright and scaling it to fit. */
#include "picture.h"

#define MAX_MEGAPIXELS	64
#define MAX_SIDE	32767

/* Small steps, so that a refusal comes before the decoding. */
#define FEED_SIZE	4096

/**
 * struct request - what the decoder is told once it knows the picture's size
 * @longest: the longer side of the panel
 * @format: of the file
 * @width: the width that the file declares
 * @height: the height that the file declares
 * @too_large: the picture was refused
 */
struct request {
	int longest;
	const struct format *format;
	int width;
	int height;
	bool too_large;
};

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

	while (request->format->shrinks && shrink < 8 &&
	       MIN(width, height) / shrink > 4 * request->longest)
		shrink *= 2;
	if (shrink > 1)
		gdk_pixbuf_loader_set_size(loader, (width + shrink - 1) / shrink,
					   (height + shrink - 1) / shrink);
}

/* Naming the decoder keeps all of gdk-pixbuf's other ones away from the file. */
static GdkPixbuf *decode(const uint8_t *bytes, size_t size, struct request *request, GError **error)
{
	const struct format *format = request->format;
	DECLARE_AUTO(GdkPixbufLoader, loader) = NULL;
	GdkPixbuf *picture;

	loader = gdk_pixbuf_loader_new_with_type(format->decoder, error);
	if (!loader)
		return NULL;

	g_signal_connect(loader, "size-prepared", G_CALLBACK(size_known), request);
	for (size_t at = 0; at < size && !request->too_large; at += FEED_SIZE)
		if (!gdk_pixbuf_loader_write(loader, bytes + at, MIN(FEED_SIZE, size - at), error))
			return NULL;

	if (!gdk_pixbuf_loader_close(loader, error) || request->too_large)
		return NULL;

	picture = gdk_pixbuf_loader_get_pixbuf(loader);
	if (!picture || (format->is_whole && !format->is_whole(bytes, size)))
		return NULL;

	if (format->orientation) {
		g_autofree char *text = g_strdup_printf("%d", format->orientation(bytes, size));

		gdk_pixbuf_set_option(picture, "orientation", text);
	}
	return gdk_pixbuf_apply_embedded_orientation(picture);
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
	struct request request = {
		.longest = MAX(width, height),
		.format = format_identify(bytes, size),
	};
	DECLARE_AUTO(GdkPixbuf, whole) = NULL;
	DECLARE_AUTO(GError, error) = NULL;

	if (!request.format)
		return fail(STATUS_BAD_INPUT,
			    "%s is not a PNG, JPEG, GIF or BMP picture; convert it to one", name);

	whole = decode(bytes, size, &request, &error);
	if (request.too_large)
		return fail(STATUS_BAD_INPUT,
			    "%s is too large at %dx%d: scale it to within %d megapixels and %d a side",
			    name, request.width, request.height, MAX_MEGAPIXELS, MAX_SIDE);

	if (!whole)
		return fail(STATUS_BAD_INPUT, "cannot decode %s: %s", name,
			    error ? error->message : "it is cut short; copy it again");

	*picture = fit(whole, width, height);
	return *picture ? STATUS_OK : fail(STATUS_BAD_INPUT, "memory ran out; scale %s down", name);
}
