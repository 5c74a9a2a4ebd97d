// SPDX-License-Identifier: GPL-2.0
/*
 * The guest's end of the command channel: it makes system calls for the host.
 * Starting a process under emulation is slow, and this way a test also sees
 * each errno and can keep files open. channel.py is the other end.
 */

#define _GNU_SOURCE
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/types.h>
#include <pthread.h>
#include <spawn.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <termios.h>
#include <unistd.h>

/* So many calls can block at once. */
#define THREADS 24
#define CHUNK 65536

/* A round trip costs far more than a system call, so the commonest sequences are one request. */
enum { SPAWN = -4, READ_FILE, LIST_FOLDER, WRITE_FILE };

/* In the order of CALLS in channel.py. */
static const long calls[] = {
	SPAWN, READ_FILE, LIST_FOLDER, WRITE_FILE,
	SYS_openat, SYS_close, SYS_read, SYS_write, SYS_pread64, SYS_lseek, SYS_fsync,
	SYS_ioctl, SYS_ppoll, SYS_mkdirat, SYS_readlinkat, SYS_faccessat, SYS_memfd_create,
	SYS_wait4, SYS_kill, SYS_syslog, SYS_init_module, SYS_delete_module, SYS_socket, SYS_bind,
	SYS_epoll_create1, SYS_epoll_ctl,
};

/* Followed by the first @sent bytes of a buffer of @size bytes. */
struct request {
	__u32 id, call;
	__u32 pointers;	/* bit n: argument n is an offset into the buffer */
	__u32 sent, size;
	__s32 wanted;		/* bytes of the buffer to return; -1: the call's result */
	__s64 args[6];
};

/* @data is the request's buffer, of which @size bytes go back. */
struct reply {
	__u32 id, size;
	__s64 result;
	char data[];
};

static pthread_mutex_t receiving = PTHREAD_MUTEX_INITIALIZER;
static pthread_mutex_t sending = PTHREAD_MUTEX_INITIALIZER;
static int port;

static void transfer(long call, void *data, size_t size)
{
	while (size) {
		long done = syscall(call, port, data, size);

		if (done <= 0) {
			/* A virtio port is disconnected while the guest suspends. */
			usleep(10000);
			continue;
		}
		data += done;
		size -= done;
	}
}

/* Run a shell command in a session of its own, and return its pid. */
static long spawn(char *command, int out, int error)
{
	char *const argv[] = { "sh", "-c", command, NULL };
	posix_spawn_file_actions_t actions;
	posix_spawnattr_t attributes;
	pid_t pid;
	int ret;

	posix_spawnattr_init(&attributes);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, out, STDOUT_FILENO);
	posix_spawn_file_actions_adddup2(&actions, error, STDERR_FILENO);
	ret = posix_spawn(&pid, "/bin/sh", &actions, &attributes, argv, environ);
	posix_spawn_file_actions_destroy(&actions);

	return ret ? -ret : pid;
}

/* Make room for @size bytes behind a reply, so that one write sends both. */
static struct reply *resize(struct reply *reply, size_t size)
{
	reply = realloc(reply, sizeof(*reply) + size + 1);
	if (!reply)
		err(1, "a buffer of %zu bytes", size);

	return reply;
}

/* Put all that @call reads from @path into the reply. @path may lie in the reply's buffer. */
static long read_all(long call, const char *path, struct reply **reply)
{
	int fd = open(path, O_RDONLY | O_NOCTTY | O_CLOEXEC);
	long size = 0, done;

	if (fd < 0)
		return -errno;

	do {
		*reply = resize(*reply, size + CHUNK);
		done = syscall(call, fd, (*reply)->data + size, CHUNK);
		size = done < 0 ? -errno : size + done;
	} while (done > 0);
	(*reply)->size = size;

	return close(fd) ? -errno : size;
}

/* Even empty data get one write(), since a device may act on that. */
static long write_all(const char *path, const char *data, long size, int flags, int mode)
{
	int fd = open(path, flags | O_WRONLY | O_NOCTTY | O_CLOEXEC, mode);
	long sent = 0, done;

	if (fd < 0)
		return -errno;

	do {
		done = write(fd, data + sent, size - sent);
		sent = done < 0 ? -errno : sent + done;
	} while (done >= 0 && sent < size);

	return close(fd) ? -errno : sent;
}

static long execute(struct request *request, struct reply **reply)
{
	__s64 *args = request->args;
	long result;

	for (int i = 0; i < 6; i++)
		if (request->pointers & 1 << i)
			args[i] += (intptr_t)(*reply)->data;

	(*reply)->size = 0;
	switch (calls[request->call]) {
	case SPAWN:
		return spawn((char *)args[0], args[1], args[2]);
	case READ_FILE:
		return read_all(SYS_read, (char *)args[0], reply);
	case LIST_FOLDER:
		return read_all(SYS_getdents64, (char *)args[0], reply);
	case WRITE_FILE:
		return write_all((char *)args[0], (char *)args[1], args[2], args[3], args[4]);
	}

	result = syscall(calls[request->call], args[0], args[1], args[2], args[3], args[4],
			 args[5]);
	(*reply)->size = request->wanted < 0 ? result : request->wanted;

	return result < 0 ? -errno : result;
}

static void *serve(void *unused)
{
	for (;;) {
		struct request request;
		struct reply *reply;
		long result;

		pthread_mutex_lock(&receiving);
		transfer(SYS_read, &request, sizeof(request));
		reply = resize(NULL, request.size);
		transfer(SYS_read, reply->data, request.sent);
		pthread_mutex_unlock(&receiving);

		result = execute(&request, &reply);
		reply->id = request.id;
		reply->result = result;
		if (result < 0)
			reply->size = 0;

		pthread_mutex_lock(&sending);
		transfer(SYS_write, reply, sizeof(*reply) + reply->size);
		pthread_mutex_unlock(&sending);
		free(reply);
	}
	return unused;
}

int main(int argc, char **argv)
{
	char greeting[] = "<agent ready>";
	struct termios termios;
	pthread_t thread;

	if (argc != 2)
		errx(2, "usage: agent PORT");

	port = open(argv[1], O_RDWR | O_NOCTTY | O_CLOEXEC);
	if (port < 0)
		err(1, "%s", argv[1]);

	if (!tcgetattr(port, &termios)) {
		cfmakeraw(&termios);
		tcsetattr(port, TCSADRAIN, &termios);
	}

	transfer(SYS_write, greeting, sizeof(greeting) - 1);
	for (int i = 1; i < THREADS; i++)
		pthread_create(&thread, NULL, serve, NULL);
	serve(NULL);
}
