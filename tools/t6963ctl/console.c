// SPDX-License-Identifier: GPL-2.0-only
/* t6963ctl console: move the Linux console to the panel and away from it. */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/vt.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "panel.h"

/* The file that binds and unbinds fbcon, or NULL if the kernel has no fbcon. */
static char *find_bind_file(void)
{
	char *file = NULL;
	glob_t found;

	if (glob("/sys/class/vtconsole/vtcon*", 0, NULL, &found))
		return NULL;

	for (size_t i = 0; i < found.gl_pathc && !file; i++) {
		g_autofree char *path = g_build_filename(found.gl_pathv[i], "name", NULL);
		g_autofree char *name = NULL;

		if (g_file_get_contents(path, &name, NULL, NULL) && strstr(name, "frame buffer"))
			file = g_build_filename(found.gl_pathv[i], "bind", NULL);
	}
	globfree(&found);
	return file;
}

static int refused(void)
{
	const char *advice = "";

	if (errno == EACCES || errno == EPERM)
		advice = "; use sudo";
	else if (errno == ENOTTY || errno == EINVAL)
		advice = "; the kernel needs CONFIG_FRAMEBUFFER_CONSOLE";

	return fail(STATUS_NO_ACCESS, "cannot move the console: %s%s", strerror(errno), advice);
}

static int bind_fbcon(bool bound)
{
	g_autofree char *path = find_bind_file();
	g_autofree char *state = NULL;
	char wanted = bound ? '1' : '0';
	int fd, status;

	/* An fbcon that has never been used is not listed; mapping a terminal starts it. */
	if (!path)
		return STATUS_OK;

	fd = open(path, O_WRONLY);
	if (fd < 0)
		return refused();

	status = write(fd, &wanted, 1) == 1 ? STATUS_OK : refused();
	close(fd);

	/* The kernel declines in silence. */
	if (!status && g_file_get_contents(path, &state, NULL, NULL) && *state != wanted)
		return fail(STATUS_BUSY,
			    "the kernel keeps the console as it is; stop the program that has a terminal in graphics mode");

	return status;
}

static int framebuffer_of(const struct panel *panel, int terminal)
{
	struct fb_con2fbmap map = { .console = terminal };

	return ioctl(panel->fd, FBIOGET_CON2FBMAP, &map) ? -1 : (int)map.framebuffer;
}

static int map_terminal(const struct panel *panel, int terminal, int framebuffer)
{
	struct fb_con2fbmap map = { .console = terminal, .framebuffer = framebuffer };

	return ioctl(panel->fd, FBIOPUT_CON2FBMAP, &map) ? refused() : STATUS_OK;
}

static int console_on(const struct panel *panel)
{
	int status = bind_fbcon(true);

	for (int terminal = 1; terminal <= MAX_NR_CONSOLES && !status; terminal++)
		status = map_terminal(panel, terminal, panel->index);

	return status;
}

/* Where other terminals are already, or else a screen such as HDMI; -1 if there is none. */
static int other_home(const struct panel *panel)
{
	struct panel other;

	for (int terminal = 1; terminal <= MAX_NR_CONSOLES; terminal++) {
		int index = framebuffer_of(panel, terminal);

		if (index >= 0 && index != panel->index)
			return index;
	}
	for (int index = 0; index < FB_MAX; index++) {
		g_autofree char *name = framebuffer_read(index, "name");

		if (name && !panel_probe(&other, index))
			return index;
	}
	return -1;
}

static int console_off(const struct panel *panel)
{
	int home = other_home(panel);
	int status = STATUS_OK;
	bool was_here = false;

	for (int terminal = 1; terminal <= MAX_NR_CONSOLES && !status; terminal++) {
		if (framebuffer_of(panel, terminal) != panel->index)
			continue;
		was_here = true;
		status = home < 0 ? bind_fbcon(false) : map_terminal(panel, terminal, home);
	}
	if (status || !was_here)
		return status;

	/* The console leaves its last screen behind. */
	return panel_clear(panel, LAYER_PICTURE);
}

int console_command(char **argv)
{
	g_autofree char *device = NULL;
	const GOptionEntry options[] = { PANEL_OPTION(&device), { } };
	struct panel panel;
	int status;
	bool on;

	status = parse_options(&argv, "on|off",
			       "Put the Linux console on the panel, or take it off.", options);
	if (status)
		return status;

	on = !g_strcmp0(argv[0], "on");
	if ((!on && g_strcmp0(argv[0], "off")) || argv[1])
		return fail(STATUS_USAGE, "say 't6963ctl console on' or 't6963ctl console off'");

	status = panel_open(&panel, device);
	if (status)
		return status;

	return (on ? console_on(&panel) : console_off(&panel)) ?: panel_wait(&panel);
}
