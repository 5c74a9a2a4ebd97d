// SPDX-License-Identifier: GPL-2.0
/*
 * flood FILE HEAD PATTERN MEGABYTES [TAIL]
 *
 * Makes one huge write from little memory, and prints its result. Without a
 * TAIL the write ends in a bad pointer.
 */
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/uio.h>

#define MEGABYTE 1000000
#define MOST 1000

int main(int argc, char **argv)
{
	static struct iovec parts[MOST + 2];
	static char block[MEGABYTE];
	int count, fd;
	ssize_t done;
	size_t len;

	if (argc < 5 || argc > 6)
		errx(2, "usage: flood FILE HEAD PATTERN MEGABYTES [TAIL]");
	len = strlen(argv[3]);
	count = atoi(argv[4]);
	if (!len || MEGABYTE % len || count < 0 || count > MOST)
		errx(2, "the pattern must divide a megabyte, of which there are at most %d", MOST);
	fd = open(argv[1], O_WRONLY);
	if (fd < 0)
		err(1, "%s", argv[1]);

	for (size_t i = 0; i < MEGABYTE; i += len)
		memcpy(block + i, argv[3], len);
	parts[0] = (struct iovec){ argv[2], strlen(argv[2]) };
	for (int i = 1; i <= count; i++)
		parts[i] = (struct iovec){ block, MEGABYTE };
	parts[count + 1] = argv[5] ? (struct iovec){ argv[5], strlen(argv[5]) } :
				     (struct iovec){ (void *)1, MEGABYTE };

	done = writev(fd, parts, count + 2);
	if (done < 0)
		err(1, "writev");
	printf("%zd\n", done);
	return 0;
}
