// SPDX-License-Identifier: GPL-2.0
/*
 * meddle SEED PROCESSES TTYMO WIRED
 *
 * Starts so many processes, a few at a time, that make random calls on the port's two names,
 * and kills each at a random moment. It fails if one has read a key, since none is pressed.
 */
#define _GNU_SOURCE
#include <err.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#define AT_ONCE		4
#define CALLS		40
#define READ_A_KEY	3
#define PICK(...)	((__VA_ARGS__)[random() % (sizeof(__VA_ARGS__) / sizeof(*(__VA_ARGS__)))])

static const char *const texts[] = {
	"\376XABEabe", "\376G\1\2ABEabe", "\3767", "\376W\7\376V\7", "\376O", "\376A", "\376&",
};

static const int opens[] = {
	O_RDWR, O_RDWR | O_NOCTTY, O_RDWR | O_NONBLOCK, O_RDONLY, O_WRONLY, O_WRONLY | O_NONBLOCK,
};

/*
 * The wired tty gets no call that is meant to take it from the driver. Nor does a program end
 * a loop by itself, which is how the manual says that it could type.
 */
static const struct call {
	unsigned long request;
	int value;
	bool by_pointer;
	bool only_ttymo;
} calls[] = {
	{ TCFLSH, TCIFLUSH }, { TCFLSH, TCOFLUSH }, { TCFLSH, TCIOFLUSH },
	{ TCXONC, TCOOFF }, { TCXONC, TCOON }, { TCXONC, TCIOFF },
	{ TCSBRK, 1 }, { TIOCSBRK }, { TIOCCBRK }, { TIOCEXCL }, { TIOCNXCL }, { TIOCSCTTY },
	{ TIOCMBIS, 0x8000 /* TIOCM_LOOP */, true }, { TIOCMBIC, TIOCM_DTR | TIOCM_RTS, true },
	{ TIOCMBIS, TIOCM_DTR | TIOCM_RTS, true }, { TIOCMGET, 0, true },
	{ FIONREAD, 0, true }, { TIOCOUTQ, 0, true }, { FIONBIO, 0, true }, { FIONBIO, 1, true },
	{ FIOASYNC, 0, true }, { FIOASYNC, 1, true },
	{ TIOCSETD, 0, true, true }, { TIOCSETD, 27 /* N_NULL */, true, true },
	{ TIOCSETD, 29, true }, { TIOCVHANGUP, 0, false, true },
};

static void write_often(int fd, const char *text, int times)
{
	char bytes[4096];
	size_t len = 0;

	for (; times-- && len + strlen(text) <= sizeof(bytes); len += strlen(text))
		memcpy(bytes + len, text, strlen(text));
	/* Any call may fail here, or do only a part. */
	(void)!write(fd, bytes, len);
}

static void change_settings(int fd)
{
	static const int moments[] = { TCSANOW, TCSADRAIN, TCSAFLUSH };
	struct termios settings;

	if (tcgetattr(fd, &settings))
		return;
	settings.c_lflag ^= random() & (ICANON | ECHO | ISIG);
	settings.c_cflag ^= random() & (HUPCL | CLOCAL | CRTSCTS | PARENB);
	settings.c_cc[VMIN] = random() % 3;
	settings.c_cc[VTIME] = random() % 2;
	cfsetspeed(&settings, random() % 2 ? B0 : B9600);
	tcsetattr(fd, PICK(moments), &settings);
}

static void make_a_call(int fd, bool is_ttymo)
{
	struct pollfd events = { fd, random() % 2 ? POLLIN : POLLOUT };
	struct call call = PICK(calls);
	char byte;

	switch (random() % 8) {
	case 0 ... 1:
		write_often(fd, PICK(texts), random() % 8 ? 1 : random() % 700);
		break;
	case 2:
		change_settings(fd);
		break;
	case 3:
		if ((poll(&events, 1, 0) || random() % 8 == 0) && read(fd, &byte, 1) == 1 &&
		    byte >= 'A' && byte <= 'Y')
			_exit(READ_A_KEY);
		break;
	default:
		if (is_ttymo || !call.only_ttymo)
			ioctl(fd, call.request, call.by_pointer ? (long)&call.value : call.value);
	}
}

static void meddle(char **paths)
{
	int i, fd = -1, name = 0;

	if (random() % 2)
		setsid();
	signal(SIGIO, SIG_IGN);
	for (i = 0; i < CALLS; i++) {
		if (fd < 0 || random() % 8 == 0) {
			if (random() % 4)
				close(fd);
			name = random() % 2;
			fd = open(paths[name], PICK(opens));
		}
		make_a_call(fd, name == 0);
	}
	/* At an exit, a close would wait for its bytes, and no signal could end that. */
	for (;;)
		pause();
}

static void end(pid_t pid)
{
	int status;

	if (!pid)
		return;
	kill(pid, SIGKILL);
	if (waitpid(pid, &status, 0) < 0)
		err(2, "waitpid");
	if (WIFEXITED(status) && WEXITSTATUS(status) == READ_A_KEY)
		errx(1, "a key was read");
}

int main(int argc, char **argv)
{
	pid_t pids[AT_ONCE] = { };
	int i;

	if (argc != 5)
		errx(2, "usage: meddle SEED PROCESSES TTYMO WIRED");
	srandom(atoi(argv[1]));
	for (i = atoi(argv[2]); i; i--) {
		pid_t *pid = &PICK(pids);
		long seed = random();

		end(*pid);
		*pid = fork();
		if (*pid < 0)
			err(2, "fork");
		if (!*pid) {
			srandom(seed);
			meddle(argv + 3);
		}
		usleep(random() % 40000);
	}
	for (i = 0; i < AT_ONCE; i++)
		end(pids[i]);
	return 0;
}
