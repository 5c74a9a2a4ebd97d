// SPDX-License-Identifier: GPL-2.0
/*
 * A thermostat: "thermostat 28-0316a2795cff 0 66" holds that thermometer at 66 degrees
 * with a heater on the display's line 0.
 *
 * It has no code that switches the heater off at the end. The line's safe value does that,
 * however the program ends, so on any trouble the program just exits.
 */
#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <libgen.h>
#include <linux/gpio.h>
#include <math.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#define DISPLAY		"/sys/class/misc/lcd/"
#define HYSTERESIS	0.5	/* degrees below the target at which heating starts */

static void require_safe_value(unsigned int line)
{
	FILE *file = fopen(DISPLAY "gpo_safe", "r");
	char word[8] = "";

	if (!file)
		err(1, DISPLAY "gpo_safe");
	for (unsigned int i = 0; i <= line; i++)
		if (fscanf(file, "%7s", word) != 1)
			errx(1, "the display has no line %u", line);
	if (strcmp(word, "0"))
		errx(1, "line %u would stay on after a crash; give it 0 in gpo_safe", line);
	fclose(file);
}

/* The line is ours, and off, until the descriptor that this returns is closed. */
static int hold_line(unsigned int line)
{
	struct gpio_v2_line_request request = {
		.offsets = { line }, .num_lines = 1, .consumer = "thermostat",
		.config.flags = GPIO_V2_LINE_FLAG_OUTPUT,
	};
	char path[64];
	glob_t chips;
	int chip;

	if (glob(DISPLAY "device/gpiochip*", 0, NULL, &chips))
		errx(1, "the display has no outputs");
	snprintf(path, sizeof(path), "/dev/%s", basename(chips.gl_pathv[0]));
	globfree(&chips);
	chip = open(path, O_RDWR);
	if (chip < 0 || ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request))
		err(1, "cannot hold line %u of %s", line, path);
	close(chip);
	return request.fd;
}

/* hwmon reports a lost thermometer as an error, where its file "temperature" is just empty. */
static double read_celsius(const char *thermometer)
{
	char pattern[128];
	long thousandths;
	glob_t inputs;
	FILE *file;

	snprintf(pattern, sizeof(pattern), "/sys/bus/w1/devices/%s/hwmon/*/temp1_input",
		 thermometer);
	if (glob(pattern, 0, NULL, &inputs))
		errx(1, "there is no thermometer %s", thermometer);
	file = fopen(inputs.gl_pathv[0], "r");
	if (!file || fscanf(file, "%ld", &thousandths) != 1)
		err(1, "cannot read %s", thermometer);
	fclose(file);
	globfree(&inputs);
	return thousandths / 1000.0;
}

/* If this stops coming, systemd kills the program. A leading @ names an abstract socket. */
static void feed_watchdog(void)
{
	struct sockaddr_un address = { AF_UNIX };
	const char *name = getenv("NOTIFY_SOCKET"), message[] = "WATCHDOG=1";
	int fd;

	if (!name || strlen(name) >= sizeof(address.sun_path))
		return;
	memcpy(address.sun_path, name, strlen(name));
	if (name[0] == '@')
		address.sun_path[0] = '\0';
	fd = socket(AF_UNIX, SOCK_DGRAM, 0);
	sendto(fd, message, strlen(message), MSG_DONTWAIT, (struct sockaddr *)&address,
	       offsetof(struct sockaddr_un, sun_path) + strlen(name));
	close(fd);
}

int main(int argc, char **argv)
{
	struct gpio_v2_line_values heater = { .mask = 1 };
	unsigned int line;
	double target;
	char junk;
	int fd;

	if (argc != 4 || sscanf(argv[2], "%u%c", &line, &junk) != 1 ||
	    sscanf(argv[3], "%lf%c", &target, &junk) != 1 || !isfinite(target))
		errx(2, "usage: thermostat THERMOMETER LINE CELSIUS");
	require_safe_value(line);
	fd = hold_line(line);

	for (;;) {
		double celsius = read_celsius(argv[1]);

		/* A short circuit on the bus reads as exactly 0, with a valid checksum. */
		heater.bits = celsius != 0 && celsius < target - (heater.bits ? 0 : HYSTERESIS);
		if (ioctl(fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &heater))
			err(1, "cannot switch line %u", line);
		feed_watchdog();
		sleep(1);
	}
}
