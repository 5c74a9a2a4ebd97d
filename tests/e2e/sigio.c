// SPDX-License-Identifier: GPL-2.0
/*
 * sigio TTY
 *
 * Prints a dot once it waits for SIGIO, and then each byte that the signal tells of.
 */
#include <err.h>
#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	int number, fd = argc == 2 ? open(argv[1], O_RDONLY | O_NOCTTY) : -1;
	char byte = '.';
	sigset_t set;

	sigemptyset(&set);
	sigaddset(&set, SIGIO);
	if (fd < 0 || sigprocmask(SIG_BLOCK, &set, NULL) || fcntl(fd, F_SETFL, O_ASYNC))
		err(1, "usage: sigio TTY");
	while (write(STDOUT_FILENO, &byte, 1) == 1 && !sigwait(&set, &number) &&
	       read(fd, &byte, 1) == 1)
		;
	return 1;
}
