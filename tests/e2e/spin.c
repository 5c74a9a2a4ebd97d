// SPDX-License-Identifier: GPL-2.0
/*
 * spin FILE COUNT TEXT...
 *
 * Writes the texts in turn, COUNT times in all and as fast as it can. With a
 * COUNT of 0 it never ends.
 */
#include <err.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	long count;
	int fd;

	if (argc < 4)
		errx(2, "usage: spin FILE COUNT TEXT...");
	count = atol(argv[2]);
	fd = open(argv[1], O_WRONLY);
	if (fd < 0)
		err(1, "%s", argv[1]);

	for (long i = 0; !count || i < count; i++) {
		const char *text = argv[3 + i % (argc - 3)];

		if (write(fd, text, strlen(text)) < 0)
			err(1, "write");
	}
	return 0;
}
