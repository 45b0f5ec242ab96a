// SPDX-License-Identifier: GPL-2.0-only
/*
 * What fbtool is to a framebuffer, for a DRM card: drmtool DEVICE STEP...
 *
 * Steps build up one atomic request, which at first shows the newest buffer in
 * the card's mode.
 */

#include <drm/drm.h>
#include <drm/drm_fourcc.h>
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "steps.h"

#define CALL(fd, name, argument) must(!ioctl(fd, DRM_IOCTL_##name, argument), #name)
#define POINTER(to) ((uintptr_t)(to))
#define MAX_PROPERTIES 64

/* Newer than Debian 12's headers */
#ifndef DRM_IOCTL_MODE_CLOSEFB
#define DRM_IOCTL_MODE_CLOSEFB DRM_IOWR(0xD0, uint64_t)
#endif

static int card, maker;
static uint32_t plane, crtc, connector;
static struct drm_mode_modeinfo mode;

static struct buffer {
	uint32_t fb, pitch, row_bytes, height;
	uint8_t *pixels;
} newest, older;

static struct property {
	uint32_t object, id;
	char name[DRM_PROP_NAME_LEN];
	uint64_t value;
	int wanted;
} properties[MAX_PROPERTIES];
static unsigned int property_count;

static void find_properties(uint32_t object)
{
	uint32_t ids[MAX_PROPERTIES], i;
	uint64_t values[MAX_PROPERTIES];
	struct drm_mode_obj_get_properties list = {
		POINTER(ids), POINTER(values), MAX_PROPERTIES, object
	};

	CALL(card, MODE_OBJ_GETPROPERTIES, &list);
	for (i = 0; i < list.count_props && property_count < MAX_PROPERTIES; i++) {
		struct property *property = &properties[property_count++];
		struct drm_mode_get_property about = { .prop_id = ids[i] };

		CALL(card, MODE_GETPROPERTY, &about);
		*property = (struct property) { object, ids[i] };
		memcpy(property->name, about.name, sizeof(about.name));
	}
}

/* On every object that has it. */
static void want(const char *name, uint64_t value)
{
	unsigned int i, found = 0;

	for (i = 0; i < property_count; i++) {
		if (!strcmp(properties[i].name, name)) {
			properties[i].value = value;
			properties[i].wanted = 1;
			found++;
		}
	}
	errno = ENOENT;
	must(found, name);
}

static uint32_t blob(const void *data, size_t size)
{
	struct drm_mode_create_blob blob = { POINTER(data), size };

	CALL(card, MODE_CREATEPROPBLOB, &blob);
	return blob.blob_id;
}

static void want_mode(void)
{
	want("MODE_ID", blob(&mode, sizeof(mode)));
	want("SRC_W", mode.hdisplay << 16);
	want("SRC_H", mode.vdisplay << 16);
	want("CRTC_W", mode.hdisplay);
	want("CRTC_H", mode.vdisplay);
}

static void explore(void)
{
	struct drm_set_client_cap atomic = { DRM_CLIENT_CAP_ATOMIC, 1 };
	struct drm_mode_get_plane_res planes = { POINTER(&plane), 1 };
	struct drm_mode_card_res all = {
		.crtc_id_ptr = POINTER(&crtc), .count_crtcs = 1,
		.connector_id_ptr = POINTER(&connector), .count_connectors = 1,
	};
	struct drm_mode_get_connector modes;

	CALL(card, SET_CLIENT_CAP, &atomic);
	CALL(card, MODE_GETRESOURCES, &all);
	CALL(card, MODE_GETPLANERESOURCES, &planes);
	/* The first call has the kernel look for modes. */
	modes = (struct drm_mode_get_connector) { .connector_id = connector };
	CALL(card, MODE_GETCONNECTOR, &modes);
	modes = (struct drm_mode_get_connector) {
		.connector_id = connector, .modes_ptr = POINTER(&mode), .count_modes = 1
	};
	CALL(card, MODE_GETCONNECTOR, &modes);

	find_properties(plane);
	find_properties(crtc);
	find_properties(connector);
	want("CRTC_ID", crtc);
	want("ACTIVE", 1);
	want("SRC_X", 0);
	want("SRC_Y", 0);
	want_mode();
}

static int submit(uint32_t flags)
{
	uint32_t objects[MAX_PROPERTIES], ones[MAX_PROPERTIES], ids[MAX_PROPERTIES], i;
	uint64_t values[MAX_PROPERTIES];
	struct drm_mode_atomic request = {
		flags | DRM_MODE_ATOMIC_ALLOW_MODESET, 0,
		POINTER(objects), POINTER(ones), POINTER(ids), POINTER(values)
	};

	for (i = 0; i < property_count; i++) {
		if (properties[i].wanted) {
			objects[request.count_objs] = properties[i].object;
			ones[request.count_objs] = 1;
			ids[request.count_objs] = properties[i].id;
			values[request.count_objs++] = properties[i].value;
		}
	}
	want("FB_DAMAGE_CLIPS", 0);

	return ioctl(card, DRM_IOCTL_MODE_ATOMIC, &request);
}

/* from=DEVICE: have that card make the buffers, and pass them over by PRIME. */
static void from(const char *path)
{
	maker = open(path, O_RDWR | O_CLOEXEC);
	must(maker >= 0, path);
}

/* buffer, or buffer=FOURCC[,WIDTH,HEIGHT]: a new one, black and mapped. */
static void buffer(const char *how)
{
	struct drm_mode_fb_cmd2 fb = { .width = mode.hdisplay, .height = mode.vdisplay };
	struct drm_prime_handle prime = { .flags = DRM_CLOEXEC };
	struct drm_mode_create_dumb dumb;
	struct drm_mode_map_dumb map;
	char name[5] = "XR24";

	if (sscanf(how, "%4s,%u,%u", name, &fb.width, &fb.height) == 2)
		errx(EINVAL, "a width needs a height");
	fb.pixel_format = fourcc_code(name[0], name[1], name[2], name[3]);
	dumb = (struct drm_mode_create_dumb) { fb.height, fb.width, strstr(name, "16") ? 16 : 32 };
	CALL(maker, MODE_CREATE_DUMB, &dumb);
	map = (struct drm_mode_map_dumb) { dumb.handle };
	CALL(maker, MODE_MAP_DUMB, &map);

	prime.handle = dumb.handle;
	if (maker != card) {
		CALL(maker, PRIME_HANDLE_TO_FD, &prime);
		CALL(card, PRIME_FD_TO_HANDLE, &prime);
	}
	fb.handles[0] = prime.handle;
	fb.pitches[0] = dumb.pitch;
	CALL(card, MODE_ADDFB2, &fb);

	older = newest;
	newest = (struct buffer) { fb.fb_id, dumb.pitch, fb.width * dumb.bpp / 8, fb.height };
	newest.pixels = mmap(NULL, dumb.size, PROT_READ | PROT_WRITE, MAP_SHARED, maker,
			     map.offset);
	must(newest.pixels != MAP_FAILED, "mmap");
	want("FB_ID", newest.fb);
}

static void swap(void)
{
	struct buffer other = older;

	older = newest;
	newest = other;
	want("FB_ID", newest.fb);
}

/* draw: fill the buffer from standard input. */
static void draw(const char *unused)
{
	unsigned int y;

	for (y = 0; y < newest.height; y++)
		must(fread(newest.pixels + y * newest.pitch, newest.row_bytes, 1, stdin), "draw");
}

/* fill=BYTE */
static void fill(const char *byte)
{
	memset(newest.pixels, strtoul(byte, NULL, 0), newest.pitch * newest.height);
}

/* set=PROPERTY,VALUE */
static void set(const char *text)
{
	want(strndup(text, strcspn(text, ",")), strtoll(strchr(text, ',') + 1, NULL, 0));
}

/* width=PIXELS: ask for a mode of this width. */
static void width(const char *pixels)
{
	mode.hdisplay = atoi(pixels);
	want_mode();
}

/* clip=X1,Y1,X2,Y2: the next commit's damage */
static void clip(const char *text)
{
	struct drm_mode_rect rect;

	must(sscanf(text, "%d,%d,%d,%d", &rect.x1, &rect.y1, &rect.x2, &rect.y2) == 4, "clip");
	want("FB_DAMAGE_CLIPS", blob(&rect, sizeof(rect)));
}

static void commit(const char *unused)
{
	must(!submit(0), "commit");
}

/* try: commit, print the errno or 0, and go on. */
static void try(const char *unused)
{
	printf("%d\n", submit(0) ? errno : 0);
}

/* queue: commit without waiting, and ask for an event. */
static void queue(const char *unused)
{
	must(!submit(DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT), "queue");
}

static void event(const char *unused)
{
	struct drm_event_vblank event;

	must(read(card, &event, sizeof(event)) == sizeof(event) &&
	     event.base.type == DRM_EVENT_FLIP_COMPLETE, "event");
}

/* flips=COUNT: between the last two buffers, each as soon as the one before has had its event. */
static void flips(const char *count)
{
	int left;

	for (left = atoi(count); left > 0; left--) {
		swap();
		queue(NULL);
		event(NULL);
	}
}

/* dirty: say that the buffer on show has been drawn on. */
static void dirty(const char *unused)
{
	CALL(card, MODE_DIRTYFB, &(struct drm_mode_fb_dirty_cmd) { newest.fb });
}

/* play: flip through binary PBM frames from standard input, in two buffers of 32 bits a pixel. */
static void play(const char *unused)
{
	unsigned int width, height, x, y;
	int byte = 0;

	while (scanf("P4 %u %u%*c", &width, &height) == 2) {
		errno = EINVAL;
		must(4 * width == older.row_bytes && height == older.height, "play");
		for (y = 0; y < height; y++) {
			uint32_t *row = (uint32_t *)(older.pixels + y * older.pitch);

			for (x = 0; x < width; x++) {
				byte = x % 8 ? byte << 1 : getchar_unlocked();
				row[x] = byte & 0x80 ? 0xffffff : 0;
			}
		}
		flips("1");
	}
}

/* leave: give up the buffer, but leave it on show. */
static void leave(const char *unused)
{
	CALL(card, MODE_CLOSEFB, &(uint64_t) { newest.fb });
}

/* hold: say "held", and keep everything until killed. */
static void hold(const char *unused)
{
	puts("held");
	fclose(stdout);
	fclose(stderr);
	pause();
}

static void close_card(const char *unused)
{
	close(card);
}

static const struct step steps[] = {
	{ "alarm", set_alarm }, { "buffer", buffer }, { "clip", clip }, { "close", close_card },
	{ "commit", commit }, { "dirty", dirty }, { "draw", draw }, { "event", event },
	{ "fill", fill }, { "flips", flips }, { "from", from }, { "hold", hold },
	{ "leave", leave }, { "play", play }, { "queue", queue }, { "set", set }, { "sh", shell },
	{ "time", print_time }, { "try", try }, { "width", width }, { }
};

int main(int argc, char **argv)
{
	if (argc < 3)
		errx(EINVAL, "usage: drmtool DEVICE STEP...");

	from(argv[1]);
	card = maker;
	explore();
	take_steps(steps, argv + 2);

	return 0;
}
