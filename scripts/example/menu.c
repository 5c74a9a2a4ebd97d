// SPDX-License-Identifier: GPL-2.0
/*
 * A menu on an LK204-7T-1U: up and down choose, the centre key acts. It has a screen of its
 * own, so whatever the display showed comes back when it ends, even by a crash.
 * Compile it with -Iinclude, and run it as a user who may use the display's devices.
 */
#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <matrix-orbital.h>

#define LEVEL		5
#define LED		"/sys/class/leds/lcd:multicolor:indicator-1/"
#define THERMOMETERS	"/sys/bus/w1/devices/28-*/temperature"

enum { TEMPERATURE, LIGHT, QUIT, ITEMS };
enum { UP = 'B', DOWN = 'H', CENTRE = 'E' };

static const struct {
	const char *name, *red_green;
} colors[] = { { "off", "0 0" }, { "green", "0 1" }, { "yellow", "1 1" }, { "red", "1 0" } };

/* Wait for a press, which reads as the key's letter and a newline. */
static char read_key(int lcd)
{
	char line[2];

	if (read(lcd, line, sizeof(line)) != sizeof(line))
		err(1, "cannot read a key");
	return line[0];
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
	int lcd = open(MO_LCD_DEVICE, O_RDWR);
	unsigned int item = TEMPERATURE, color = 0;
	char temperature[16];

	if (lcd < 0 || dprintf(lcd, MO_LCD_OWN_SCREEN MO_LCD_KEYS_ON, LEVEL) < 0)
		err(1, MO_LCD_DEVICE);
	read_temperature(temperature, sizeof(temperature));

	for (;;) {
		char key;

		set(LED "multi_intensity", colors[color].red_green);
		set(LED "brightness", "1");
		/* Write the whole screen: the driver sends only what has changed. */
		if (dprintf(lcd, MO_LCD_CLEAR "  Temp %s\n  LED  %s\n  Quit" MO_LCD_GOTO "→",
			    temperature, colors[color].name, 0, item) < 0)
			err(1, MO_LCD_DEVICE);

		key = read_key(lcd);
		if (key == DOWN)
			item = (item + 1) % ITEMS;
		else if (key == UP)
			item = (item + ITEMS - 1) % ITEMS;
		else if (key == CENTRE && item == TEMPERATURE)
			read_temperature(temperature, sizeof(temperature));
		else if (key == CENTRE && item == LIGHT)
			color = (color + 1) % 4;
		else if (key == CENTRE)
			return 0;
	}
}
