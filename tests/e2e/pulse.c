// SPDX-License-Identifier: GPL-2.0
/*
 * pulse CHIP COUNT: overlapping pulses on a chip's first two lines, with no pause.
 * gpioset toggles all its lines together, whereas this changes one in each call.
 */
#include <err.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <stdlib.h>
#include <sys/ioctl.h>

int main(int argc, char **argv)
{
	struct gpio_v2_line_request request = {
		.offsets = { 0, 1 },
		.num_lines = 2,
		.config.flags = GPIO_V2_LINE_FLAG_OUTPUT,
	};
	int chip, edge;

	if (argc != 3)
		errx(2, "usage: pulse CHIP COUNT");
	chip = open(argv[1], O_RDWR);
	if (chip < 0 || ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request))
		err(1, "%s", argv[1]);

	for (edge = 0; edge < 4 * atoi(argv[2]); edge++) {
		struct gpio_v2_line_values values = {
			.mask = 1 << edge % 2,
			.bits = edge % 4 < 2 ? 3 : 0,
		};

		if (ioctl(request.fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &values))
			err(1, "edge %d", edge);
	}
	return 0;
}
