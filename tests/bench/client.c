// SPDX-License-Identifier: GPL-2.0
/*
 * The benchmark's user, in the guest. It marks each moment of interest with a byte
 * to QEMU's debug port, so that the host times both ends of a delay on one clock.
 */
#include <arpa/inet.h>
#include <err.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/input.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/io.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#define MARK_PORT	0xe9
#define LCDD_PORT	13666
#define COLS		20
#define ROWS		4
#define CELLS		(COLS * ROWS)

static void mark(void)
{
	outb(0, MARK_PORT);
}

static int open_path(const char *path, int flags)
{
	int fd = open(path, flags | O_NOCTTY, 0644);

	if (fd < 0)
		err(1, "%s", path);
	return fd;
}

static void put(int fd, const char *bytes, size_t len)
{
	if (write(fd, bytes, len) != len)
		err(1, "write");
}

static int open_lcdd(void)
{
	struct sockaddr_in to = { AF_INET, htons(LCDD_PORT), { htonl(INADDR_LOOPBACK) } };
	int row, fd = socket(AF_INET, SOCK_STREAM, 0);

	if (connect(fd, (struct sockaddr *)&to, sizeof(to)))
		err(1, "LCDd");
	dprintf(fd, "hello\nscreen_add s\nscreen_set s -priority foreground\nclient_add_key Up\n");
	for (row = 0; row < ROWS; row++)
		dprintf(fd, "widget_add s r%d string\n", row);
	return fd;
}

static int format(char *out, const char *kind, const char *cells, int cols)
{
	char *p = out;
	int row;

	if (!strcmp(kind, "tty"))
		return sprintf(out, "\xfeH%.*s", CELLS, cells);
	if (!strcmp(kind, "node"))
		*p++ = '\f';
	for (row = 0; row < CELLS / cols; row++, cells += cols) {
		if (!strcmp(kind, "lcdd"))
			p += sprintf(p, "widget_set s r%d 1 %d {%.*s}\n", row, row + 1,
				     cols, cells);
		else
			p += sprintf(p, "%.*s\n", cols, cells);
	}
	return p - out;
}

/* Show each line of standard input as a frame. */
static void frames(const char *kind, const char *path, int cols)
{
	int fd = strcmp(kind, "lcdd") ? open_path(path, O_WRONLY | O_CREAT) : open_lcdd();
	char line[128], out[512];

	while (fgets(line, sizeof(line), stdin)) {
		int len = format(out, kind, line, cols);

		if (!strcmp(kind, "file"))
			lseek(fd, 0, SEEK_SET);
		/* Until the guest has finished with the request that brought the line. */
		usleep(10000);
		mark();
		put(fd, out, len);
	}
}

/* Of each three lines, show the first, cover it with the second, and uncover it. */
static void alerts(const char *kind, const char *path)
{
	int lcdd = !strcmp(kind, "lcdd"), fd = lcdd ? open_lcdd() : open_path(path, O_WRONLY);
	int turn, row, alert = fd;
	char line[128], out[1024];

	for (turn = 0; fgets(line, sizeof(line), stdin); turn = (turn + 1) % 3) {
		int len = 0;

		if (!turn) {
			len = format(out, kind, line, COLS);
		} else if (turn == 2) {
			len = lcdd ? sprintf(out, "screen_del a\n") : 0;
		} else if (lcdd) {
			len = sprintf(out, "screen_add a\nscreen_set a -priority alert\n");
			for (row = 0; row < ROWS; row++)
				len += sprintf(out + len,
					       "widget_add a r%d string\nwidget_set a r%d 1 %d {%.*s}\n",
					       row, row, row + 1, COLS, line + row * COLS);
		} else {
			alert = open_path(path, O_WRONLY);
			len = sprintf(out, "\033[LO9;");
			len += format(out + len, kind, line, COLS);
		}
		usleep(10000);
		mark();
		if (len)
			put(turn ? alert : fd, out, len);
		else
			close(alert);
	}
}

static long long now(clockid_t clock)
{
	struct timespec t;

	clock_gettime(clock, &t);
	return t.tv_sec * 1000000000LL + t.tv_nsec;
}

/* Write frames in which every cell changes, the last all '#'. Print each write's time. */
static void flood(const char *path, int count, int pause_us, int copies)
{
	long long *took = calloc(count, sizeof(*took));
	int i, fd = open_path(path, O_WRONLY);
	char cells[CELLS], out[4096];

	for (i = 0; i < count; i++) {
		int n, len = 0;

		memset(cells, i == count - 1 ? '#' : 'A' + i % 53, sizeof(cells));
		for (n = 0; n < copies; n++)
			len += format(out + len, "node", cells, COLS);
		if (i == count - 1)
			mark();
		took[i] = now(CLOCK_MONOTONIC);
		put(fd, out, len);
		took[i] = now(CLOCK_MONOTONIC) - took[i];
		usleep(pause_us);
	}
	for (i = 0; i < count; i++)
		printf("%lld\n", took[i]);
}

/* Switch an LED by its brightness file, or a chip's first output. */
static void toggle(const char *path, int count)
{
	struct gpio_v2_line_request line = {
		.num_lines = 1, .config.flags = GPIO_V2_LINE_FLAG_OUTPUT,
	};
	int i, fd = open_path(path, O_RDWR), chip = !!strstr(path, "gpiochip");

	if (chip && ioctl(fd, GPIO_V2_GET_LINE_IOCTL, &line))
		err(1, "%s", path);
	for (i = 1; i <= count; i++) {
		struct gpio_v2_line_values values = { i % 2, 1 };

		usleep(60000 + rand() % 20000);
		mark();
		if (!chip)
			put(fd, i % 2 ? "1" : "0", 1);
		else if (ioctl(line.fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &values))
			err(1, "%s", path);
	}
}

/* Mark once when ready, then each press. */
static void keys(const char *path)
{
	int lcdd = !strcmp(path, "lcdd");
	FILE *in = fdopen(lcdd ? open_lcdd() : open_path(path, O_RDONLY), "r");
	struct input_event event;
	char line[128];

	if (!lcdd && ioctl(fileno(in), EVIOCGRAB, 1))
		err(1, "%s", path);
	while (lcdd && fgets(line, sizeof(line), in))
		if (!strncmp(line, "listen ", 7) || !strncmp(line, "key ", 4))
			mark();

	mark();
	while (fread(&event, sizeof(event), 1, in))
		if (event.type == EV_KEY && event.value == 1)
			mark();
}

/* The same with a screen of one's own. */
static void own_keys(const char *path)
{
	int fd = open_path(path, O_RDWR);
	char line[8];

	dprintf(fd, "\033[LO5;\033[LE");
	do {
		mark();
	} while (read(fd, line, sizeof(line)) > 0);
}

int main(int argc, char **argv)
{
	if (ioperm(MARK_PORT, 1, 1))
		err(1, "ioperm");

	if (argc == 5 && !strcmp(argv[1], "frames"))
		frames(argv[2], argv[3], atoi(argv[4]));
	else if (argc == 6 && !strcmp(argv[1], "flood"))
		flood(argv[2], atoi(argv[3]), atoi(argv[4]), atoi(argv[5]));
	else if (argc == 4 && !strcmp(argv[1], "toggle"))
		toggle(argv[2], atoi(argv[3]));
	else if (argc == 4 && !strcmp(argv[1], "alerts"))
		alerts(argv[2], argv[3]);
	else if (argc == 3 && !strcmp(argv[1], "keys") && !strncmp(argv[2], "/dev/lcd", 8))
		own_keys(argv[2]);
	else if (argc == 3 && !strcmp(argv[1], "keys"))
		keys(argv[2]);
	else
		errx(2, "usage: frames|flood|toggle|alerts|keys ARGUMENT...");
	return 0;
}
