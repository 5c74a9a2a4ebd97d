// SPDX-License-Identifier: GPL-2.0
/* reread FILE: read an attribute over and over, and end once its device has gone. */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	char text[128];
	int fd;

	if (argc != 2)
		errx(2, "usage: reread FILE");
	fd = open(argv[1], O_RDONLY);
	if (fd < 0 || pread(fd, text, sizeof(text), 0) < 0)
		err(1, "%s", argv[1]);

	puts("reading");
	fflush(stdout);
	while (pread(fd, text, sizeof(text), 0) >= 0)
		;
	if (errno != ENODEV)
		err(1, "%s", argv[1]);
	return 0;
}
