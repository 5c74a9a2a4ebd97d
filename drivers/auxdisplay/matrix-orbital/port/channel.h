/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A channel joins one tty to a display's port: /dev/ttyMO<n> while it is open, or the
 * tty that the display is wired to. What programs write waits in it until it is decoded.
 */
#ifndef _MO_CHANNEL_H
#define _MO_CHANNEL_H

#include <linux/kfifo.h>
#include <linux/poll.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#define MO_CHANNEL_SIZE		4096	/* as a UART's own buffer */

struct mo_port;
struct tty_struct;

enum mo_side { MO_SIDE_TTYMO, MO_SIDE_WIRED, MO_SIDES };

/**
 * struct mo_channel - the channel; only channel.c changes it
 * @tty: the tty
 * @side: which of a port's two ttys it is
 * @in_use: a program had it open already, and has set the display's modes unseen
 * @answer: gives bytes to the tty's readers, or drops what has no room; under @lock
 * @work: decodes where the writer does not
 * @lock: guards the rest
 * @port: the port, of which this holds a reference, or NULL
 * @written: bytes that have not been decoded yet
 */
struct mo_channel {
	struct tty_struct *tty;
	enum mo_side side;
	bool in_use;
	void (*answer)(struct mo_channel *ch, const u8 *bytes, size_t len);
	struct work_struct work;
	spinlock_t lock;	/* see above */
	struct mo_port *port;
	DECLARE_KFIFO_PTR(written, u8);
};

/**
 * mo_channel_init() - prepare a zeroed channel, which has no port yet
 * @ch: the channel
 * @tty: as in &struct mo_channel
 * @side: likewise
 * @answer: likewise
 *
 * Return: 0 or -ENOMEM.
 */
int mo_channel_init(struct mo_channel *ch, struct tty_struct *tty, enum mo_side side,
		    void (*answer)(struct mo_channel *ch, const u8 *bytes, size_t len));

/**
 * mo_channel_exit() - undo mo_channel_init()
 * @ch: the channel, which has no port any more
 */
void mo_channel_exit(struct mo_channel *ch);

/**
 * mo_channel_connect() - give a channel its port, which gets what has been written so far
 * @ch: the channel, which has none
 * @port: the port
 *
 * Return: 0, or -ENODEV if the port is being removed.
 */
int mo_channel_connect(struct mo_channel *ch, struct mo_port *port);

/**
 * mo_channel_disconnect() - undo mo_channel_connect(), and drop what has not been decoded
 * @ch: the channel
 */
void mo_channel_disconnect(struct mo_channel *ch);

/**
 * mo_channel_connected() - whether a channel has a port
 * @ch: the channel
 *
 * Return: true if so.
 */
static inline bool mo_channel_connected(const struct mo_channel *ch)
{
	return READ_ONCE(ch->port);
}

/**
 * mo_channel_write() - take a program's bytes, in any context
 * @ch: the channel
 * @bytes: the bytes
 * @len: their number
 *
 * mo_channel_decode() or mo_channel_decode_later() must follow.
 *
 * Return: how many there was room for.
 */
size_t mo_channel_write(struct mo_channel *ch, const u8 *bytes, size_t len);

/**
 * mo_channel_take() - remove the oldest bytes that wait, in any context
 * @ch: the channel
 * @bytes: the result
 * @size: room in it
 *
 * Return: their number.
 */
size_t mo_channel_take(struct mo_channel *ch, u8 *bytes, size_t size);

/**
 * mo_channel_discard() - drop all bytes that wait, in any context
 * @ch: the channel
 */
void mo_channel_discard(struct mo_channel *ch);

/**
 * mo_channel_waiting() - count the bytes that wait
 * @ch: the channel
 *
 * Return: at most MO_CHANNEL_SIZE.
 */
unsigned int mo_channel_waiting(struct mo_channel *ch);

/**
 * mo_channel_decode() - carry out the bytes that wait, if there is a port
 * @ch: the channel
 *
 * Only outputs and the buzzer wait for the wire. A signal leaves the rest to the worker.
 */
void mo_channel_decode(struct mo_channel *ch);

/**
 * mo_channel_decode_later() - have the worker do that, from any context
 * @ch: the channel
 */
void mo_channel_decode_later(struct mo_channel *ch);

/**
 * mo_channel_drain() - mo_channel_decode(), and wait until the display has been sent the result
 * @ch: the channel
 */
void mo_channel_drain(struct mo_channel *ch);

/**
 * mo_channel_note_reader() - note that a program has just looked for input, and so wants keys
 * @ch: the channel
 */
void mo_channel_note_reader(struct mo_channel *ch);

/**
 * mo_polls_for_input() - whether a poll is a reader's
 * @wait: the poll
 *
 * Return: false if it only asks whether it could write.
 */
static inline bool mo_polls_for_input(const poll_table *wait)
{
	return poll_requested_events(wait) & (EPOLLIN | EPOLLRDNORM);
}

#endif
