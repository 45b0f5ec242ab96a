// SPDX-License-Identifier: GPL-2.0-only
/*
 * Makes seeded requests that are all invalid: hostile DEVICE SEED COUNT
 *
 * Fails, naming the request, if one is accepted.
 */

#define _FILE_OFFSET_BITS 64

#include <err.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "dice.h"

static int fb;
static struct fb_var_screeninfo current;

/* At least 4096, and often at the edge of an integer type. */
static uint32_t huge(void)
{
	return PICK(4096 + roll(4096), 0xffff, 0x10000, 0x7fffffff, 0x80000000, 0xffffffff,
		    -roll(300) - 1, (uint32_t)mrand48() | 0x1000);
}

static void *bad_pointer(void)
{
	return (void *)PICK(0L, 8L, -1L, -4096L);
}

static int bad_mode(void)
{
	struct fb_var_screeninfo var = current;
	uint32_t *words = (uint32_t *)&var;
	int spoilt;

	for (spoilt = roll(8); spoilt; spoilt--)
		words[roll(sizeof(var) / sizeof(*words))] = huge();
	/* The sizes, the offsets and the depth come first. */
	words[roll(7)] = huge();
	var.activate = PICK(FB_ACTIVATE_NOW, FB_ACTIVATE_FORCE, FB_ACTIVATE_ALL);

	return ioctl(fb, FBIOPUT_VSCREENINFO, &var);
}

static int bad_pan(void)
{
	struct fb_var_screeninfo var = current;

	*PICK(&var.xoffset, &var.yoffset) = huge();
	var.vmode = PICK(0, FB_VMODE_YWRAP);

	return ioctl(fb, FBIOPAN_DISPLAY, &var);
}

/* Only just out of bounds, or a wrap; as a pan, or as a part of the mode. */
static int bad_view(void)
{
	struct fb_var_screeninfo var = current;
	int which = roll(3);

	if (which == 0) {
		var.xoffset = 1;
	} else if (which == 1) {
		var.yoffset = var.yres_virtual - var.yres + 1;
	} else {
		var.yoffset++;
		var.vmode = FB_VMODE_YWRAP;
	}

	return ioctl(fb, PICK(FBIOPAN_DISPLAY, FBIOPUT_VSCREENINFO), &var);
}

static int bad_colours(void)
{
	static uint16_t white[512] = { [0 ... 511] = 0xffff };
	struct fb_cmap cmap = { roll(128), 1 + roll(128), white, white, white, NULL };
	int which = roll(4);

	if (which == 0)
		cmap.start = huge();
	else if (which == 1)
		cmap.len = huge();
	else if (which == 2)
		cmap.len = 257 - cmap.start;
	else
		return ioctl(fb, FBIOPUTCMAP, (cmap.blue = bad_pointer(), &cmap));

	return ioctl(fb, which ? FBIOPUTCMAP : PICK(FBIOPUTCMAP, FBIOGETCMAP), &cmap);
}

static int bad_argument(void)
{
	return ioctl(fb, PICK(FBIOGET_VSCREENINFO, FBIOPUT_VSCREENINFO, FBIOGET_FSCREENINFO,
			      FBIOGETCMAP, FBIOPUTCMAP, FBIOPAN_DISPLAY, FBIOGET_CON2FBMAP,
			      FBIOPUT_CON2FBMAP), bad_pointer());
}

static int bad_console(void)
{
	struct fb_con2fbmap map = { 1, 0 };

	*PICK(&map.console, &map.framebuffer) = huge();

	return ioctl(fb, FBIOPUT_CON2FBMAP, &map);
}

static int bad_request(void)
{
	static char room[1 << 14];

	return ioctl(fb, _IOC(roll(4), 'F', 0x21 + roll(0xdf), roll(sizeof(room))), room);
}

static int bad_offset(void)
{
	static const uint32_t white = -1;
	int64_t offset = PICK(1LL << 20, 1LL << 31, 1LL << 32, 1LL << 44, INT64_MAX - 4096,
			      -8192LL);

	return pwrite(fb, &white, sizeof(white), offset + roll(4096));
}

int main(int argc, char **argv)
{
	static int (*const requests[])(void) = {
		bad_mode, bad_pan, bad_view, bad_colours, bad_argument, bad_console, bad_request,
		bad_offset
	};
	int count;

	if (argc != 4)
		errx(2, "usage: hostile DEVICE SEED COUNT");

	fb = open(argv[1], O_RDWR);
	if (fb < 0 || ioctl(fb, FBIOGET_VSCREENINFO, &current))
		err(1, "%s", argv[1]);
	srand48(atol(argv[2]));

	for (count = 0; count < atoi(argv[3]); count++) {
		int kind = roll(ARRAY_SIZE(requests));

		if (requests[kind]() >= 0)
			errx(1, "request %d, of kind %d, was accepted", count, kind);
	}

	return 0;
}
