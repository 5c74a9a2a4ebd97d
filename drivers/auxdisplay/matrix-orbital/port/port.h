/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The port imitates a bare display on a serial line, for programs such as LCDd that speak
 * the displays' protocol themselves. Each of its files uses only those before it here:
 *
 *	decode.c	turns a program's bytes into commands
 *	bare.c		carries out the drawing commands on a copy of the screen
 *	keys.c		gives programs their keys and answers
 *	hints.c		logs what the port leaves undone
 *	port.c		takes programs' bytes, and carries out the commands
 *	tty-private.c	does what the tty core has no interface for
 *	ttymo.c		/dev/ttyMO<n>, which is made and removed with the port
 *	wired.c		the same service on the tty that the display is wired to
 */
#ifndef _MO_PORT_H
#define _MO_PORT_H

#include <linux/poll.h>

#include "keys.h"

#define MO_CHANNEL_SIZE		4096	/* as a UART's own buffer */

struct mo_port;
struct mo_wired;

/* A channel joins one tty to a port. Either of the two can go away first. */
struct mo_channel {
	struct mo_reader reader;
	bool in_use;			/* a program had the tty open before the driver came */
	struct work_struct work;	/* decodes */
	bool listening;			/* keys are polled for it; under the tty's lock */
	spinlock_t lock;		/* guards the rest */
	bool decoding;			/* bytes have been taken, but not carried out */
	bool discarded;			/* those that the worker has a copy of are gone */
	struct mo_port *port;		/* with a reference, or NULL */
	DECLARE_KFIFO_PTR(written, u8);	/* bytes that have not been decoded yet */
};

/* A poll that only asks whether it could write must not attract keys. */
static inline bool mo_polls_for_input(const struct file *file, const poll_table *wait)
{
	return file->f_mode & FMODE_READ && poll_requested_events(wait) & (EPOLLIN | EPOLLRDNORM);
}

/* port.c */
struct mo_port *mo_port_new(struct mo_display *mo);
struct mo_display *mo_port_display(const struct mo_port *port);
bool mo_port_first_open(struct mo_port *port);
bool mo_port_wants_keys(void *data);
void mo_port_key(void *data, u8 code);
void mo_port_stray(void *data, u8 byte);
void mo_port_stop(struct mo_port *port);
void mo_port_disconnect_all(struct mo_port *port);
void mo_port_put(struct mo_port *port);

int mo_channel_init(struct mo_channel *ch, struct tty_struct *tty, enum mo_side side);
void mo_channel_exit(struct mo_channel *ch);
int mo_channel_connect(struct mo_channel *ch, struct mo_port *port);
void mo_channel_disconnect(struct mo_channel *ch);
size_t mo_channel_write(struct mo_channel *ch, const u8 *bytes, size_t len);
size_t mo_channel_take(struct mo_channel *ch, u8 *bytes, size_t size);
size_t mo_channel_discard(struct mo_channel *ch);
size_t mo_channel_take_back(struct mo_channel *ch);
unsigned int mo_channel_waiting(struct mo_channel *ch);
bool mo_channel_idle(struct mo_channel *ch);
void mo_channel_drain(struct mo_channel *ch, long timeout);
void mo_channel_note_reader(struct mo_channel *ch);
void mo_channel_listen(struct mo_channel *ch);

/* ttymo.c */
extern const struct mo_part mo_port_part;
int mo_ttymo_init(void);
void mo_ttymo_exit(void);
bool mo_is_ttymo(const struct tty_struct *tty);

/* wired.c, for the line discipline */
struct mo_wired *mo_wired_new(struct mo_display *mo, struct tty_struct *tty);
void mo_wired_free(struct mo_wired *wired);
bool mo_wired_connected(const struct mo_wired *wired);
void mo_wired_finish(struct mo_wired *wired);
void mo_wired_hand_over(struct mo_wired *wired);
ssize_t mo_wired_read(struct mo_wired *wired, struct file *file, u8 *buf, size_t count,
		      void **cookie);
ssize_t mo_wired_write(struct mo_wired *wired, struct file *file, const u8 *bytes, size_t len);
__poll_t mo_wired_poll(struct mo_wired *wired, struct file *file, poll_table *wait);
int mo_wired_ioctl(struct mo_wired *wired, unsigned int cmd, unsigned long arg);

#endif
