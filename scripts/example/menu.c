// SPDX-License-Identifier: GPL-2.0
/*
 * A menu on an LK204-7T-1U: up and down choose, the centre key acts.
 * Compile it with -Iinclude, and run it as a user who may use the display's devices.
 */
#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <linux/input.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <matrix-orbital.h>

#define KEYPAD		"Matrix Orbital"
#define LED		"/sys/class/leds/lcd:multicolor:indicator-1/"
#define THERMOMETERS	"/sys/bus/w1/devices/28-*/temperature"

enum { TEMPERATURE, LIGHT, QUIT, ITEMS };

static const struct {
	const char *name, *red_green;
} colors[] = { { "off", "0 0" }, { "green", "0 1" }, { "yellow", "1 1" }, { "red", "1 0" } };

static int open_keypad(void)
{
	glob_t nodes = { 0 };
	int fd = -1;

	glob("/dev/input/event*", 0, NULL, &nodes);
	for (size_t i = 0; fd < 0 && i < nodes.gl_pathc; i++) {
		char name[sizeof(KEYPAD)] = "";

		fd = open(nodes.gl_pathv[i], O_RDONLY);
		if (fd >= 0 && (ioctl(fd, EVIOCGNAME(strlen(KEYPAD)), name) < 0 ||
				strcmp(name, KEYPAD))) {
			close(fd);
			fd = -1;
		}
	}
	globfree(&nodes);
	if (fd < 0)
		errx(1, "no %s keypad that this user may read", KEYPAD);

	/* Otherwise the keys would also type into the console. */
	if (ioctl(fd, EVIOCGRAB, 1))
		err(1, "cannot grab the keypad");
	return fd;
}

/* The next key that is pressed, or repeats. */
static int read_key(int keypad)
{
	struct input_event event;

	do {
		if (read(keypad, &event, sizeof(event)) != sizeof(event))
			err(1, "cannot read the keypad");
	} while (event.type != EV_KEY || !event.value);
	return event.code;
}

static void read_temperature(char *text, size_t size)
{
	glob_t paths = { 0 };
	FILE *file = glob(THERMOMETERS, 0, NULL, &paths) ? NULL : fopen(paths.gl_pathv[0], "r");
	int millidegrees;

	if (file && fscanf(file, "%d", &millidegrees) == 1)
		snprintf(text, size, "%.1f°C", millidegrees / 1000.0);
	else
		snprintf(text, size, "no sensor");
	if (file)
		fclose(file);
	globfree(&paths);
}

static void set(const char *attribute, const char *value)
{
	int fd = open(attribute, O_WRONLY);

	if (fd < 0 || write(fd, value, strlen(value)) < 0)
		err(1, "%s", attribute);
	close(fd);
}

int main(void)
{
	int keypad, lcd = open(MO_LCD_DEVICE, O_WRONLY);
	unsigned int item = TEMPERATURE, color = 0;
	char temperature[16];

	if (lcd < 0)
		err(1, MO_LCD_DEVICE);
	keypad = open_keypad();
	read_temperature(temperature, sizeof(temperature));

	for (;;) {
		int key;

		set(LED "multi_intensity", colors[color].red_green);
		set(LED "brightness", "1");
		/* Write the whole screen: the driver sends only what has changed. */
		if (dprintf(lcd, MO_LCD_CLEAR "  Temp %s\n  LED  %s\n  Quit" MO_LCD_GOTO "→",
			    temperature, colors[color].name, 0, item) < 0)
			err(1, MO_LCD_DEVICE);

		key = read_key(keypad);
		if (key == KEY_DOWN)
			item = (item + 1) % ITEMS;
		else if (key == KEY_UP)
			item = (item + ITEMS - 1) % ITEMS;
		else if (key == KEY_ENTER && item == TEMPERATURE)
			read_temperature(temperature, sizeof(temperature));
		else if (key == KEY_ENTER && item == LIGHT)
			color = (color + 1) % 4;
		else if (key == KEY_ENTER)
			break;
	}

	if (dprintf(lcd, MO_LCD_CLEAR) < 0 || fsync(lcd))
		err(1, MO_LCD_DEVICE);
	return 0;
}
